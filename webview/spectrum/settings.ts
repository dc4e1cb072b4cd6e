/** What the user has chosen to see of a spectrum, and what there is to choose from. */
import { extent } from "d3";
import type { TaskDescription } from "../../src/jobs/catalogue/types";
import type { ResultSummary } from "../../src/jobs/worker/protocol";
import type { StabilityRequest } from "../../src/jobs/worker/queries/spectrum-types";

export const VIEW_TITLES = {
  index: "By index",
  plane: "Complex plane",
  density: "Density",
  energy: "Cumulative energy",
  conditions: "Condition numbers",
  pivots: "Pivots",
};
export type ViewId = keyof typeof VIEW_TITLES;
export type Kind = "log" | "linear";
type Meaning = TaskDescription["values"]["meaning"];

export interface Settings extends Partial<StabilityRequest> {
  readonly view?: ViewId;
  readonly kinds?: Partial<Record<ViewId, Kind>>;
  readonly hideErrors?: boolean;
  /** The digits to which values in a cluster agree. */
  readonly digits?: number;
  readonly discs?: "rows" | "cols";
  readonly pseudospectra?: boolean;
}

/** Sizes that span this factor are hard to tell apart on a linear axis. */
const WIDE_RANGE = 1e4;

export function isComplex({ values }: ResultSummary): boolean {
  return values.im?.some((part) => part !== 0) ?? false;
}

export function isEigenvalues(meaning: Meaning): boolean {
  return meaning === "eigenvalues" || meaning === "pencil-eigenvalues";
}

/** Its value is a figure, and no plot. */
export function hasOneValue({ id }: TaskDescription): boolean {
  return id === "procrustes";
}

/** As against entries, pivots or a diagonal, whose order matters and whose clusters mean nothing. */
export function isSpectrum(
  { id, values: { meaning } }: TaskDescription,
  { pivots }: ResultSummary,
): boolean {
  return meaning ? meaning !== "solution" : id !== "reduce" && !pivots;
}

/** The views that suit a result, the best first. */
export function viewsOf(result: ResultSummary, task: TaskDescription): ViewId[] {
  const { meaning, scale } = task.values;
  const { values, pivots, conditionNumbers, totalValues } = result;
  const complex = isComplex(result);
  const spectral = isSpectrum(task, result);
  const hermitian = meaning === "eigenvalues" && result.matrix.hermitian;
  const suits: Record<ViewId, boolean> = {
    index: true,
    plane: complex || isEigenvalues(meaning) || meaning === "zeros",
    density: !complex && values.re.length > 1,
    // The squares of all the values sum to ‖A‖², which a subset needs, only in these cases.
    energy:
      meaning === "singular-values" ||
      hermitian ||
      (spectral && !totalValues && (scale === "log" || isEigenvalues(meaning))),
    conditions: conditionNumbers !== undefined,
    pivots: pivots !== undefined && meaning === "solution",
  };
  const views = (Object.keys(suits) as ViewId[]).filter((view) => suits[view]);
  return complex && spectral ? ["plane", ...views.filter((view) => view !== "plane")] : views;
}

export function defaultKind(view: ViewId, result: ResultSummary, task: TaskDescription): Kind {
  if (view === "conditions" || view === "pivots") return "log";
  const { re } = result.values;
  const { scale, meaning } = task.values;
  if (view === "energy" || meaning === "solution" || isComplex(result)) return "linear";
  // Of pivots, the sizes matter more than the signs.
  if (!result.pivots && re.some((value) => value < 0)) return "linear";
  const [least = 0, most = 0] = extent(re, Math.abs);
  const wide = least > 0 && most > WIDE_RANGE * least;
  return most > 0 && (scale === "log" || wide) ? "log" : "linear";
}
