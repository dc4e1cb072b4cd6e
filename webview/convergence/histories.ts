/** Which of a trace's series is worth showing, and how. */
import { extent } from "d3";
import type { Series } from "../../src/jobs/result";

/** These say most about their method, though others follow them. */
const SIGNATURES = ["profile-size", "crawford-chase", "crawford-factorizations", "polar-defect"];
/** Values that span this factor are hard to tell apart on a linear axis. */
const WIDE_RANGE = 1e3;

/** The series to open with once a job has ended: one that broke down, the method's own, or the last. */
export function principalSeries(all: readonly Series[], method: string): Series | undefined {
  // Many methods end in divide and conquer, whose history says little of them.
  const incidental = ({ id }: Series): boolean =>
    id === "secular-residual" && method !== "divide-conquer";
  return (
    all.findLast(({ events }) => events.some(({ kind }) => kind === "breakdown")) ??
    all.findLast(({ id, steps }) => SIGNATURES.includes(id) && steps.length > 1) ??
    all.findLast((series) => !incidental(series)) ??
    all.at(-1)
  );
}

/** Estimates of the wanted values, step by step. */
export function isRitzValues({ id, step }: Series): boolean {
  return id.endsWith("-values") && step !== "Index";
}

/** The lowest Ritz values may fall through many decades. */
export function scaleOf(series: Series): Series["scale"] {
  if (!isRitzValues(series)) return series.scale;
  const [least = 0, most = 0] = extent(series.curves.flat(), (value) => value);
  return least > 0 && most > WIDE_RANGE * least ? "log" : series.scale;
}

/** A named curve that never moves, beside others, is a limit or a bound. */
export function levelsOf({ curves, legend, steps }: Series): number[] {
  if (!legend || steps.length < 3) return [];
  return [...curves.keys()].filter(
    (at) => at > 0 && curves[at].every((value) => value !== null && value === curves[at][0]),
  );
}
