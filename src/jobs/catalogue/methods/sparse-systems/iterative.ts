/** What conjugate gradients and relaxation share: their tolerance, their answer and its check. */
import { norm } from "../../../../engine/kernels/entrywise";
import type { Ending, Outcome } from "../../../../engine/iterative/iteration";
import type { Dense } from "../../../../engine/matrix/dense";
import { EPSILON } from "../../../../engine/scalar";
import type { ScaledSystem } from "../../../../engine/solve/system";
import { check, ratio } from "../../../checks";
import { Misfit } from "../../../failure";
import type { Check, Fact } from "../../../result";
import { figure } from "../../../wording";
import { leastSquaresSystem, worstColumn } from "../../tasks/lstsq/system";
import { solutionAnswer, solutionOf } from "../../tasks/solve/sides";
import { toleranceOf, toleranceOption } from "../few-values/problem";
import type { Answer, Option, Problem } from "../../types";

export const residualOption: Option = {
  ...toleranceOption,
  description: "The residual ‖b − Ax‖ to reach, relative to ‖b‖.",
};

export function limitOption(fallback: string): Option {
  const description = `The most steps for each right-hand side: by default ${fallback}.`;
  return { name: "steps", type: "integer", minimum: 1, description };
}

/** The problem with A's largest entry near 1. */
export function iterativeSystem(problem: Problem): ScaledSystem {
  return leastSquaresSystem(problem, 0);
}

const DIRECT_ADVICE = "The method sparse takes any nonsingular matrix.";

/** The latest iterate, marked if it has not converged. `remedy` says what might speed it up. */
export function iterativeAnswer(
  system: ScaledSystem,
  { x, ending, steps }: Outcome & { x: Dense },
  facts: readonly Fact[],
  remedy: string,
): Answer {
  if (ending === "indefinite") {
    const finding = `The matrix is not positive definite: direction ${steps} has no positive curvature.`;
    throw new Misfit(finding, DIRECT_ADVICE);
  }
  if (ending === "diverged") {
    const finding =
      "The iteration diverges: it needs a definite matrix, or a dominant diagonal and ω near 1.";
    throw new Misfit(finding, DIRECT_ADVICE);
  }
  const residual = relativeResidual(system, x);
  const reached = `a relative residual of ${figure(residual)}`;
  const warnings: Partial<Record<Ending, string>> = {
    limit: `After ${steps} steps it had reached only ${reached}. ${remedy} ${DIRECT_ADVICE}`,
    stopped: `It was stopped at ${reached}.`,
    stalled: `Rounding error stops it at ${reached}. Ask for a larger tolerance, or use the method sparse.`,
  };
  return {
    ...solutionAnswer(system.toSolution(x)),
    converged: ending === "converged",
    facts: [
      { name: "steps", label: "Steps", value: steps },
      { name: "relative-residual", label: "True residual, relative to B", value: residual },
      ...facts,
    ],
    warnings: warnings[ending] ? [warnings[ending]] : [],
  };
}

export function verifyResidual(problem: Problem, answer: Answer): Check[] {
  const system = iterativeSystem(problem);
  const residual = relativeResidual(system, system.fromSolution(solutionOf(problem, answer)));
  const bound = toleranceOf(problem) * (1 + system.b.rows * EPSILON);
  return [check("relative-residual", "the largest ‖b − Ax‖ / ‖b‖", residual, bound)];
}

function relativeResidual(system: ScaledSystem, x: Dense): number {
  const { values } = system.residualOf(system.b, x);
  return worstColumn(x, (j) => ratio(norm(values.column(j)), norm(system.b.column(j))));
}
