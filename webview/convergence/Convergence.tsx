import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Select } from "../controls/controls";
import { Panel, Placeholder } from "../controls/Panel";
import { progressStore } from "../host/connection";
import { useInspection } from "../host/inspection";
import { useStore } from "../host/store";
import "./convergence.css";
import { SeriesPlot } from "./SeriesPlot";
import { Stages } from "./Stages";

/** The solver's own history, live while it runs. The latest series shows unless one is chosen. */
export function Convergence(): VNode {
  const { result } = useInspection();
  const progress = useStore(progressStore);
  const { series = [], stages = [] } = (result ?? progress)?.trace ?? {};
  const [chosen, choose] = useState<string>();
  const shown = series.find(({ id }) => id === chosen) ?? series.at(-1);
  const choices = series.map(({ id, title }) => ({ value: id, label: title }));
  const actions =
    shown && series.length > 1 ? (
      <Select label="History shown" value={shown.id} choices={choices} onChange={choose} />
    ) : (
      <span class="subtitle muted">{shown?.title}</span>
    );
  return (
    <Panel name="convergence" title="Convergence" actions={actions}>
      {shown ? (
        <SeriesPlot series={shown} />
      ) : (
        <Placeholder>{result ? "No iteration was needed." : "No iteration yet."}</Placeholder>
      )}
      {stages.length > 0 && <Stages stages={stages} />}
    </Panel>
  );
}
