import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Trace } from "../../src/jobs/result";
import { Select } from "../controls/controls";
import { Panel, Placeholder } from "../controls/Panel";
import { progressStore } from "../host/connection";
import { useInspection } from "../host/inspection";
import { useStore } from "../host/store";
import "./convergence.css";
import { Forms } from "./Forms";
import { principalSeries } from "./histories";
import { SeriesPlot } from "./SeriesPlot";
import { StageBar, StageTable } from "./Stages";

const STAGES = { value: "", label: "Stages and forms" };
const NO_TRACE: Trace = { stages: [], series: [], counts: {}, forms: [] };

/** The solver's own history, live while it runs. */
export function Convergence(): VNode {
  const { result, inputs, run, phase, task } = useInspection();
  const progress = useStore(progressStore);
  const running = phase === "solving" ? progress : undefined;
  const trace = (result ?? progress)?.trace ?? NO_TRACE;
  const { stages } = trace;
  // A factorization's pivots are its values, which have a plot already.
  const repeated = result?.pivots && !task?.values.meaning;
  const series = trace.series.filter(({ id }) => !(repeated && id === "pivots"));
  const [chosen, choose] = useState<string>();
  // A new run is there to be watched.
  useEffect(() => choose((id) => (id === STAGES.value ? undefined : id)), [run]);
  const usual = result ? principalSeries(series, result.method) : series.at(-1);
  const shown =
    chosen === STAGES.value ? undefined : (series.find(({ id }) => id === chosen) ?? usual);
  const choices = [...series.map(({ id, title }) => ({ value: id, label: title })), STAGES];
  const actions = series.length > 0 && (
    <Select
      label="History shown"
      value={shown?.id ?? STAGES.value}
      choices={choices}
      onChange={choose}
    />
  );
  const forms = trace.forms.length > 0 && <Forms input={inputs[0]} forms={trace.forms} />;
  return (
    <Panel
      name="convergence"
      title={result && !usual ? "Stages" : "Convergence"}
      actions={actions}
      expandable
    >
      {stages.length === 0 && !shown ? (
        <Placeholder>{result ? "No history was kept." : "Starting…"}</Placeholder>
      ) : shown ? (
        <>
          <SeriesPlot key={`${run} ${shown.id}`} series={shown} trace={trace} />
          <div class="history-foot" title={STAGES.label} onClick={() => choose(STAGES.value)}>
            {stages.length > 0 && <StageBar stages={stages} running={running} />}
            {forms}
          </div>
        </>
      ) : (
        <div class="stage-view" role="group" aria-label={STAGES.label} tabIndex={0}>
          {forms}
          <StageTable stages={stages} running={running} />
        </div>
      )}
    </Panel>
  );
}
