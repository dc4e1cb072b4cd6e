import { balancingScale } from "../../../../engine/factor/scaling";
import { EPSILON } from "../../../../engine/scalar";
import { backwardErrors, normsOf } from "../../../../engine/solve/square";
import { ScaledSystem } from "../../../../engine/solve/system";
import { check } from "../../../checks";
import type { Check } from "../../../result";
import { figure, upperFigure } from "../../../wording";
import { factValue } from "../../common/answers";
import { requireSquare } from "../../common/operands";
import type { Answer, Problem, Task } from "../../types";
import { refuseMismatchedSides, rightHandSide, solutionOf } from "./sides";

export const solveTask: Task = {
  id: "solve",
  title: "Solve",
  summary:
    "The solution of AX = B, refined to full accuracy, with a condition estimate and an error bound.",
  inputs: ["matrix A", "right-hand side B"],
  values: { label: "Solution", scale: "linear", meaning: "solution" },
  refuses: (problem) =>
    requireSquare(problem.a, "Solving AX = B", "lstsq takes any shape.") ??
    refuseMismatchedSides(problem),
  verify: verifySolution,
  trust(_, answer, checks) {
    const residual = checks.find(({ name }) => name === "relative-residual");
    if (residual) {
      const estimate =
        answer.condition === undefined ? "" : `, which is at least ${figure(answer.condition)}`;
      return `Verified: the residual is ${figure(residual.value)} of the right-hand side; the error may be that times the condition number${estimate}.`;
    }
    const verified = "Verified: the solution satisfies every equation to rounding error";
    const bound = factValue(answer, "forward-error");
    if (typeof bound !== "number" || answer.condition === undefined) return `${verified}.`;
    const condition = `the condition number is about ${figure(answer.condition)}`;
    if (bound >= 1) return `${verified}, but ${condition}, and none of its digits is sure.`;
    return `${verified}; ${condition}, and the error is at most ${upperFigure(bound)} of the largest entry.`;
  },
};

/** The problem in the scaling that its solvers and checks use. A sparse matrix stays sparse. */
export function scaledSystem(problem: Problem): ScaledSystem {
  const { matrix, structure } = problem.a;
  return new ScaledSystem(matrix, rightHandSide(problem), balancingScale(structure));
}

/** Judges each equation by its own size, so that a small row cannot hide behind a large one. */
function verifySolution(problem: Problem, answer: Answer): Check[] {
  const system = scaledSystem(problem);
  const norms = normsOf(system);
  const x = system.fromSolution(solutionOf(problem, answer));
  const { rowwise } = backwardErrors(norms, system.b, x, system.residualOf(system.b, x));
  const measures = "max |b − Ax|ᵢ / ((‖row i‖₁ ‖x‖∞ + |bᵢ|) k ε), for k terms in the longest row";
  return [check("backward-error", measures, rowwise / (norms.longestRow * EPSILON))];
}
