/** The catalogue's side of shift-and-invert: targets, refusals and the inertia check. */
import { miscount } from "../../../../engine/krylov/inertia";
import { HermitianPencil, isAffordable, TooMuchFill } from "../../../../engine/krylov/pencil";
import type { Complex } from "../../../../engine/scalar";
import { frobeniusNorm } from "../../../../engine/structure/analyse";
import { check } from "../../../checks";
import { Misfit } from "../../../failure";
import type { Check, Fact } from "../../../result";
import { figure, formatBytes } from "../../../wording";
import { factValue } from "../../common/answers";
import type { Answer, Option, Problem } from "../../types";
import { type ScaledOperator, toleranceOf } from "./problem";

/** Unless the solver has factored already, the check does so only where that is quick. */
const MOST_COUNTED_ENTRIES = 300_000;
const MOST_COUNTED_FLOPS = 5e9;
/** The cut's distance from the values, in error bounds: room for the factorization's own rounding. */
const CLEARANCE = 200;

export const transformOption: Option = {
  name: "transform",
  type: "choice",
  default: "auto",
  choices: ["auto", "none", "shift-invert"],
  description: "Whether to iterate on a factored inverse; auto does where products alone are slow.",
};

const pencils = new WeakMap<Problem, HermitianPencil>();

/** A run and its check share the fill-reducing ordering. */
export function pencilOf(problem: Problem, a: ScaledOperator, b?: ScaledOperator): HermitianPencil {
  const pencil = pencils.get(problem) ?? new HermitianPencil(a, b);
  pencils.set(problem, pencil);
  return pencil;
}

/** In the scaled problem's units. A target beyond `bound` on the eigenvalues stands for an end. */
export function targetOf(
  { near, which = "largest" }: Problem,
  factor: number,
  bound = Number.MAX_VALUE,
): "largest" | "smallest" | number {
  if (!near) return which;
  if (Math.abs(near.re * factor) <= bound) return near.re * factor;
  return near.re > 0 ? "largest" : "smallest";
}

export function refuseNearWithoutShift({ near, options }: Problem): string | undefined {
  if (!near || options.transform !== "none") return undefined;
  return "values near a target need shift-and-invert, and transform is none";
}

/** Runs a solver that may find its factorization too large. */
export function ifAffordable<Value>(work: () => Value): Value {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof TooMuchFill)) throw error;
    const { bytes, flops } = error.cost;
    throw new Misfit(
      `These values need a sparse factorization, which would take ${formatBytes(bytes)} and ` +
        `${figure(flops, 1)} operations.`,
      "Values at an end of one matrix's spectrum can be had from products alone.",
    );
  }
}

/** For a shift in the scaled problem's units. */
export function shiftFacts(shift: number | Complex | undefined, factor: number): Fact[] {
  if (shift === undefined) return [];
  const { re, im } = typeof shift === "number" ? { re: shift, im: 0 } : shift;
  const value = im === 0 ? re / factor : `${re / factor}${im < 0 ? "" : "+"}${im / factor}i`;
  return [{ name: "shift", label: "Inverted about the shift", value }];
}

/** Counts the eigenvalues that an answer should hold, where a factorization is affordable. */
export function inertiaChecks(
  problem: Problem,
  answer: Answer,
  a: ScaledOperator,
  b?: ScaledOperator,
): Check[] {
  const pencil = pencilOf(problem, a, b);
  const shift = factValue(answer, "shift") as number | undefined;
  const factor = a.factor / (b?.factor ?? 1);
  const values = answer.values.re.map((value) => value * factor);
  const entries = Math.max(problem.a.structure.nonzeros, a.matrix.rows);
  if (answer.converged === false || !answer.errorBounds || !values.every(Number.isFinite))
    return [];
  if (values.length === 0 || a.norm === 0 || (entries > MOST_COUNTED_ENTRIES && !pencil.isPlanned))
    return [];
  const mostFlops = shift === undefined && !b ? MOST_COUNTED_FLOPS : Infinity;
  if (!isAffordable(pencil.cost) || pencil.cost.flops > mostFlops) return [];

  // Values that differ by less than the tolerance are ties, and either may be listed.
  const reach = Math.max(...values.map((value) => Math.abs(value - (shift ?? 0) * factor)));
  const tie =
    toleranceOf(problem) * Math.max(reach, shift === undefined ? a.norm / (b?.norm ?? 1) : 0);
  const error = frobeniusNorm({ re: answer.errorBounds }, factor) + Number.MIN_VALUE * factor;
  const clearance = Math.min(CLEARANCE * error, 2 * error + (1e-9 * a.norm) / (b?.norm ?? 1));
  const target = targetOf(problem, factor, b ? undefined : a.norm);
  const missed = miscount(pencil, values, target, clearance + tie);
  return [
    check("inertia", "values that the inertia of A − σB finds missing or spurious", missed, 0),
  ];
}
