/** From a refined solution, by any factorization, to an answer or a refusal. */
import { EPSILON } from "../../../../engine/scalar";
import type { SquareSolution } from "../../../../engine/solve/square";
import type { ScaledSystem } from "../../../../engine/solve/system";
import { Misfit } from "../../../failure";
import { figure } from "../../../wording";
import type { Answer, Option, Problem } from "../../types";
import { passesOption, solutionAnswer } from "./sides";

export const refinementOptions: readonly Option[] = [
  passesOption,
  {
    name: "force",
    type: "boolean",
    default: false,
    description:
      "Answer even if the matrix is singular to working precision, when no digit is sure.",
  },
];

export const LEAST_SQUARES_ADVICE =
  "lstsq gives the solution of least norm, and svd shows the rank.";

/** Above this, half the digits of the data are lost. */
const ILL_CONDITIONED = 1 / Math.sqrt(EPSILON);

export function zeroPivotFinding(step: number): string {
  return `The matrix is singular: pivot ${step + 1} is zero.`;
}

/** Refuses a matrix that is singular to working precision, unless the option `force` is set. */
export function refinedAnswer(
  { options }: Problem,
  system: ScaledSystem,
  solution: SquareSolution,
  pivots: Float64Array,
): Answer {
  const { condition, forwardError, passes } = solution;
  const warnings: string[] = [];
  if (solution.singular) {
    const least = pivots.reduce((best, pivot, i) => (pivot < pivots[best] ? i : best), 0);
    const finding =
      `The matrix is singular to working precision: pivot ${least + 1} is ${figure(pivots[least])}, ` +
      `and the condition number is ${condition < Infinity ? "about " : ""}${figure(condition)}.`;
    if (!options.force)
      throw new Misfit(finding, `${LEAST_SQUARES_ADVICE} force=true answers regardless.`);
    warnings.push(finding);
  } else if (condition > ILL_CONDITIONED) {
    warnings.push(
      `The matrix is ill conditioned: errors in A or B may be magnified up to ${figure(Math.min(condition, Number.MAX_VALUE))} times in the solution.`,
    );
  }
  return {
    ...solutionAnswer(system.toSolution(solution.x)),
    condition,
    pivots,
    facts: [
      { name: "forward-error", label: "Relative error, at most", value: forwardError },
      {
        name: "backward-error",
        label: "Componentwise backward error",
        value: solution.backwardError,
      },
      { name: "refinement-passes", label: "Passes of refinement", value: passes },
    ],
    warnings,
  };
}
