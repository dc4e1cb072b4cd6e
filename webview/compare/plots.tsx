import { max, min } from "d3";
import type { VNode } from "preact";
import type { TaskDescription } from "../../src/jobs/catalogue/types";
import { formatExact, formatNumber, plural } from "../chart/format";
import { type AxisSpec, fitAxis, fitDomain, indexDomain } from "../chart/scale";
import { Placeholder } from "../controls/Panel";
import { defaultKind, isComplex } from "../spectrum/settings";
import { type Entrant, historyOf } from "./entrants";
import { type Layer, Overlay } from "./Overlay";

interface Props {
  readonly entrants: readonly Entrant[];
}

/** Histories whose lengths differ by more than this factor go on a log axis of steps. */
const STEP_RATIO = 20;

const indices = (count: number): Float64Array => new Float64Array(count).map((_, at) => at + 1);
const gather = (layers: readonly Layer[], part: "x" | "y"): (number | null)[] =>
  layers.flatMap((layer) => Array.from(layer[part]));

function indexAxis(layers: readonly Layer[], label: string): AxisSpec {
  const last = max(layers, ({ x }) => x[x.length - 1]) ?? 0;
  return { kind: "index", domain: indexDomain(last), label };
}

export function Spectra({ entrants, task }: Props & { task: TaskDescription }): VNode {
  const results = entrants.flatMap(({ result }) => result ?? []);
  const inPlane = results.some(isComplex);
  const layers = entrants.flatMap(({ place, label, result }): Layer[] => {
    if (!result) return [];
    const { re, im = re.map(() => 0) } = result.values;
    const [x, y] = inPlane ? [re, im] : [indices(re.length), re];
    return [{ place, label, x, y, describe: (at) => formatExact(re[at], im[at]) }];
  });
  const description = `${task.values.label} of ${plural(layers.length, "result")}`;
  if (inPlane) {
    const x = fitAxis(gather(layers, "x"), "linear", "Real part");
    const y = fitAxis(gather(layers, "y"), "linear", "Imaginary part");
    return <Overlay {...{ description, x, y, layers }} style="plane" coincident />;
  }
  const logarithmic = results.every((result) => defaultKind("index", result, task) === "log");
  const y = fitAxis(gather(layers, "y"), logarithmic ? "log" : "linear", "Value");
  const x = indexAxis(layers, "Index");
  return <Overlay {...{ description, x, y, layers }} style="lines" coincident />;
}

export function RelativeDifferences({ entrants }: Props): VNode {
  const layers = entrants.flatMap(({ place, label, differences }): Layer[] => {
    if (differences?.largest === undefined) return [];
    const y = differences.relative;
    return [{ place, label, x: indices(y.length), y, describe: (at) => formatNumber(y[at], 3) }];
  });
  if (layers.length === 0) return <Placeholder>There is nothing to compare yet.</Placeholder>;
  const values = gather(layers, "y");
  if (!values.some(Boolean)) return <Placeholder>The values agree in every digit.</Placeholder>;
  return (
    <Overlay
      description={`The relative difference of each value from that of ${entrants[0].label}`}
      x={indexAxis(layers, "Index")}
      y={fitAxis(values, "log", "|a − b| / max(|a|, |b|)")}
      layers={layers}
      style="dots"
    />
  );
}

/** Methods measure their progress in their own ways. Where those differ, the legend names them. */
export function Histories({ entrants }: Props): VNode {
  const histories = entrants.flatMap(({ place, label, result }) => {
    const series = result && historyOf(result);
    return series ? [{ place, label, series }] : [];
  });
  if (histories.length === 0) return <Placeholder>No iteration was needed.</Placeholder>;
  const shared = (part: "step" | "value"): string | undefined => {
    const names = new Set(histories.map(({ series }) => series[part]));
    return names.size === 1 ? histories[0].series[part] : undefined;
  };
  const layers = histories.map(({ place, label, series }): Layer => {
    const [y] = series.curves;
    const named = shared("value") ? label : `${label} (${series.value})`;
    return {
      place,
      label: named,
      x: series.steps,
      y,
      describe: (at) => formatNumber(y[at] ?? NaN),
    };
  });
  const lengths = histories.map(({ series }) => series.steps.at(-1) ?? 1);
  const uneven = (max(lengths) ?? 1) > STEP_RATIO * (min(lengths) ?? 1);
  const label = shared("step") ?? "Step";
  const kind = histories.some(({ series }) => series.scale === "log") ? "log" : "linear";
  return (
    <Overlay
      description={`The convergence of ${plural(layers.length, "result")}`}
      x={
        uneven
          ? { kind: "log", domain: fitDomain([1, ...lengths], "log"), label }
          : indexAxis(layers, label)
      }
      y={fitAxis(gather(layers, "y"), kind, shared("value") ?? "Each method's measure")}
      layers={layers}
      style="lines"
    />
  );
}
