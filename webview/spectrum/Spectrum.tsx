import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { TaskDescription } from "../../src/jobs/catalogue/types";
import type { ResultSummary } from "../../src/jobs/worker/protocol";
import { outOf } from "../chart/format";
import { KeptZoom } from "../chart/zoom";
import { Button, Select } from "../controls/controls";
import { Panel, Placeholder } from "../controls/Panel";
import { Popover } from "../controls/Popover";
import { isRitzValues } from "../convergence/histories";
import { SeriesPlot } from "../convergence/SeriesPlot";
import { progressStore } from "../host/connection";
import { useInspection } from "../host/inspection";
import { useRemembered } from "../host/remembered";
import { useStore } from "../host/store";
import { type Annotations, useAnnotations } from "./annotations";
import { ColumnsPlot, MOST_COLUMNS } from "./ColumnsPlot";
import { DensityPlot } from "./DensityPlot";
import { Detail } from "./Detail";
import { EnergyPlot } from "./EnergyPlot";
import { IndexPlot } from "./IndexPlot";
import { OverlayForm } from "./OverlayForm";
import { PartsPlot } from "./PartsPlot";
import { PlanePlot } from "./plane/PlanePlot";
import {
  defaultKind,
  isComplex,
  isEigenvalues,
  isSpectrum,
  type Kind,
  type Settings,
  VIEW_TITLES,
  type ViewId,
  viewsOf,
} from "./settings";
import "./spectrum.css";

/** The result's values. Each task keeps its own settings from run to run. */
export function Spectrum({ task }: { task: TaskDescription }): VNode {
  const { result } = useInspection();
  const [byTask, setByTask] = useRemembered<Record<string, Settings>>("spectrum", {});
  const settings = byTask[task.id] ?? {};
  const change = (changed: Settings): void =>
    setByTask({ ...byTask, [task.id]: { ...settings, ...changed } });
  if (result && result.values.re.length > 0) {
    return <Solved key={result.run} {...{ task, result, settings, change }} />;
  }
  return (
    <Panel name={panelName(settings.view, settings)} title={task.values.label}>
      <Estimates />
    </Panel>
  );
}

/** Until there are values, the Ritz values of a method that has some stand in for them. */
function Estimates(): VNode {
  const { result, run } = useInspection();
  const progress = useStore(progressStore);
  const trace = (result ?? progress)?.trace;
  const series = trace?.series.findLast(isRitzValues);
  if (trace && series) return <SeriesPlot key={`${run} ${series.id}`} {...{ series, trace }} />;
  return <Placeholder>{result ? "There are none." : "Computing…"}</Placeholder>;
}

function panelName(view: ViewId | undefined, settings: Settings): string {
  if (view !== "plane") return "spectrum";
  const overlaid = settings.discs || settings.pseudospectra || settings.integrator;
  return overlaid ? "spectrum planar overlaid" : "spectrum planar";
}

interface Props {
  readonly task: TaskDescription;
  readonly result: ResultSummary;
  readonly settings: Settings;
}

function Solved(props: Props & { change: (change: Settings) => void }): VNode {
  const { task, result, settings, change } = props;
  const { label, meaning } = task.values;
  const { inputs } = useInspection();
  const views = useMemo(() => viewsOf(result, task), []);
  const view = views.find((id) => id === settings.view) ?? views[0];
  const kind = settings.kinds?.[view] ?? defaultKind(view, result, task);
  const annotations = useAnnotations(result, settings);
  const { index } = annotations.selection;
  // Runs are numbered afresh in a reloaded window, but no two take the very same time.
  const subject = [result.seconds.solve, view, view === "density" && kind].join();
  const offers = {
    modes: isEigenvalues(meaning),
    matrix: meaning === "eigenvalues" && !inputs[0]?.absent,
  };
  const actions = (
    <div class="spectrum-controls">
      {views.length > 1 && (
        <Select
          label="Spectrum view"
          value={view}
          choices={views.map((id) => ({ value: id, label: VIEW_TITLES[id] }))}
          onChange={(id) => change({ view: id as ViewId })}
        />
      )}
      {view !== "plane" && (
        <Button
          kind="quiet"
          title="Logarithmic Axis"
          pressed={kind === "log"}
          onClick={() =>
            change({ kinds: { ...settings.kinds, [view]: kind === "log" ? "linear" : "log" } })
          }
        >
          Log
        </Button>
      )}
      {isSpectrum(task, result) && (
        <Popover icon="layers" title="Overlays">
          <OverlayForm {...{ settings, change, offers }} hasErrors={!!result.errorBounds} />
        </Popover>
      )}
    </div>
  );
  return (
    <Panel name={panelName(view, settings)} title={label} actions={actions} expandable>
      <div class="spectrum-body">
        <div class="spectrum-plot" key={view}>
          <KeptZoom name="spectrum" subject={subject}>
            <View {...{ task, result, settings, view, kind, annotations }} />
          </KeptZoom>
        </div>
        {index !== undefined && meaning && meaning !== "solution" && (
          <Detail {...{ index, annotations }} />
        )}
      </div>
    </Panel>
  );
}

function View(props: Props & { view: ViewId; kind: Kind; annotations: Annotations }): VNode {
  const { task, result, settings, view, kind, annotations } = props;
  const { values, totalValues, conditionNumbers, pivots } = result;
  const title = task.values.label;
  const children = totalValues !== undefined && (
    <span class="subset">{outOf(values.re.length, totalValues)} values</span>
  );
  const common = { title, kind, children };
  if (view === "plane")
    return <PlanePlot {...{ title, values, settings, annotations, children }} />;
  if (view === "density") return <DensityPlot {...common} values={values.re} />;
  if (view === "energy") return <EnergyPlot {...common} />;
  if (view === "pivots" && pivots) {
    return <IndexPlot title="Pivots" xLabel="Step" yLabel="|Pivot|" values={pivots} kind={kind} />;
  }
  if (view === "conditions" && conditionNumbers) {
    const unbarred = { ...annotations, bounds: undefined };
    return (
      <IndexPlot
        {...common}
        yLabel="Condition number"
        values={conditionNumbers}
        annotations={unbarred}
      />
    );
  }
  if (isComplex(result)) return <PartsPlot {...common} {...values} yLabel="Value" />;
  const { meaning } = task.values;
  const sides = meaning === "solution" ? (result.secondMatrix?.cols ?? 1) : 1;
  if (sides > 1 && sides <= MOST_COLUMNS)
    return <ColumnsPlot {...common} values={values.re} cols={sides} />;
  const rounding = meaning === "eigenvalues" ? Number.EPSILON * result.matrix.frobenius : 0;
  const threshold = meaning === "solution" ? undefined : result.rankThreshold;
  return (
    <IndexPlot
      {...common}
      {...{ threshold, rounding, annotations }}
      yLabel="Value"
      values={values.re}
    />
  );
}
