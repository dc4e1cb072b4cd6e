/** What the methods that find only a few values have in common. */
import type { ScaledOperator } from "../../../../engine/krylov/pencil";
import { toOperator } from "../../../../engine/matrix/operator";
import { EPSILON, scaleToward } from "../../../../engine/scalar";
import { absoluteSums, largestSum } from "../../../../engine/structure/sums";
import { RATIO_BOUND } from "../../../checks";
import type { Operand, Option, Problem } from "../../types";

const DEFAULT_COUNT = 10;
const DEFAULT_TOLERANCE = 1e-10;

export const toleranceOption: Option = {
  name: "tolerance",
  type: "number",
  default: DEFAULT_TOLERANCE,
  minimum: 1e-15,
  maximum: 1e-2,
  description: "The residual at which a value is accepted, relative to the matrix's norm.",
};

export const seedOption: Option = {
  name: "seed",
  type: "integer",
  default: 1,
  minimum: 0,
  description: "The seed of the random starting vectors.",
};

export type { ScaledOperator };

export function scaledOperator({ matrix, structure }: Operand): ScaledOperator {
  const factor = scaleToward(structure.largest);
  const { rows, cols } = absoluteSums(matrix, factor);
  const norm = Math.sqrt(largestSum(rows) * largestSum(cols));
  return { matrix, operator: toOperator(matrix, factor, structure.hermitian), factor, norm };
}

export function totalCount({ a }: Problem): number {
  return Math.min(a.matrix.rows, a.matrix.cols);
}

/** How many values to find. */
export function wantedCount(problem: Problem): number {
  return Math.min(problem.k ?? DEFAULT_COUNT, totalCount(problem));
}

export function toleranceOf({ options }: Problem): number {
  return Number(options.tolerance ?? DEFAULT_TOLERANCE);
}

/** The relative residual that the checks allow: the tolerance, and the rounding of long sums. */
export function residualBound(problem: Problem): number {
  const { rows, cols } = problem.a.matrix;
  return toleranceOf(problem) + RATIO_BOUND * Math.sqrt(Math.max(rows, cols)) * EPSILON;
}

/** A method's clause of refusal. */
export function refuseInterval({ options }: Problem): string | undefined {
  if (options.interval === undefined) return undefined;
  return "it finds k values at an end or near a target, not those in an interval";
}

/** Says that an answer is partial where the user did not ask for that, or it was cut short. */
export function partialWarnings(problem: Problem, found: number, converged: boolean): string[] {
  const [wanted, total] = [wantedCount(problem), totalCount(problem)];
  if (!converged && found === 0) return [`None of the ${wanted} wanted values had converged.`];
  if (!converged) {
    return [
      `Only the values that had converged are shown, ${found} of the ${wanted} wanted. ` +
        "Others may lie between or beyond them.",
    ];
  }
  if (problem.k !== undefined || wanted === total) return [];
  const kind = problem.near ? "nearest the target" : (problem.which ?? "largest");
  return [
    `These are only the ${found} ${kind} of ${total.toLocaleString("en-US")} values. ` +
      "Ask for more with --k, for the other end with --which, or for those near a target with --near.",
  ];
}
