import { addScaled, norm } from "../../../../engine/kernels/entrywise";
import type { Dense } from "../../../../engine/matrix/dense";
import { toOperator } from "../../../../engine/matrix/operator";
import { toDense } from "../../../../engine/matrix/transfer";
import { EPSILON } from "../../../../engine/scalar";
import { frobeniusNorm } from "../../../../engine/structure/analyse";
import { adjointImageOf } from "../../../../engine/verify/norms";
import { check, ratio } from "../../../checks";
import type { Check } from "../../../result";
import { figure, upperFigure } from "../../../wording";
import { factValue } from "../../common/answers";
import type { Answer, Problem, Task } from "../../types";
import { refuseMismatchedSides, solutionOf } from "../solve/sides";
import { constraintsOf } from "./constraints";
import { dampingOf, leastSquaresSystem, worstColumn } from "./system";

export const leastSquaresTask: Task = {
  id: "lstsq",
  title: "Least Squares",
  summary: "The X of least norm that minimizes ‖AX − B‖, with the residual and the rank.",
  inputs: ["matrix A", "right-hand side B"],
  values: { label: "Solution", scale: "linear", meaning: "solution" },
  refuses: refuseMismatchedSides,
  verify: verifyLeastSquares,

  present(problem, answer) {
    const system = leastSquaresSystem(problem, 0);
    const x = system.fromSolution(solutionOf(problem, answer));
    const value = system.unscaledNorm(system.residualOf(system.b, x).values);
    const residual = { name: "residual-norm", label: "Residual norm ‖B − AX‖", value };
    return { ...answer, facts: [residual, ...(answer.facts ?? [])] };
  },

  trust(problem, answer, checks) {
    if (checks.some(({ name }) => name === "stopping-rule"))
      return "Verified: the solution minimizes the residual to the tolerance; its digits depend on the condition number as well.";
    if (problem.options.total)
      return "Verified: no smaller change to A and B together makes the equations consistent.";
    if (constraintsOf(problem) > 0)
      return "Verified: the solution meets the constraints, and minimizes the other equations' residual, to rounding error.";
    const { rank, condition } = answer;
    const objective = dampingOf(problem) > 0 ? "the damped residual" : "the residual";
    const verified = `Verified: the solution minimizes ${objective}`;
    if (rank === undefined || condition === undefined) return `${verified} to rounding error.`;
    const conditioned = `the condition number is about ${figure(condition)}`;
    if (rank < problem.a.matrix.cols) {
      return `${verified} with the matrix taken at rank ${rank}, and is the shortest that does; at that rank ${conditioned}.`;
    }
    const bound = factValue(answer, "forward-error");
    if (typeof bound !== "number" || bound >= 1)
      return `${verified} to rounding error, but ${conditioned}, and its digits are not assured.`;
    return `${verified}; ${conditioned}, and the error is at most ${upperFigure(bound)} of the largest entry.`;
  },
};

/**
 * A minimizer's residual is orthogonal to A's range, but for the directions that the method
 * dropped. The shortest minimizer is AᴴY for some Y, which the method offers as its witness.
 */
export function verifyLeastSquares(problem: Problem, answer: Answer): Check[] {
  const system = leastSquaresSystem(problem);
  const { matrix, factor, b } = system;
  const operator = toOperator(matrix, factor);
  const size = frobeniusNorm(matrix, factor);
  const unit = Math.max(matrix.rows, matrix.cols) * EPSILON * size;
  const x = system.fromSolution(solutionOf(problem, answer));
  const r = system.residualOf(b, x).values;
  const gradient = adjointImageOf(operator, r);
  const droppedColumns = matrix.cols - (answer.rank ?? matrix.cols);
  const dropped =
    Math.sqrt(droppedColumns) * Number(factValue(answer, "rank-threshold") ?? 0) * factor;
  const length = (m: Dense, j: number): number => norm(m.column(j));
  const noise = size * ((problem.options.noise as number | undefined) ?? 0);

  const tilt = worstColumn(x, (j) =>
    ratio(
      Math.max(0, length(gradient, j) - dropped * length(r, j) - noise * system.sideScales[j]),
      unit * (size * length(x, j) + length(b, j)),
    ),
  );
  const checks = [check("optimality", "‖Aᴴ(b − Ax)‖ / (‖A‖ (‖A‖ ‖x‖ + ‖b‖) max(m, n) ε)", tilt)];
  if (!answer.witnesses) return checks;
  const y = toDense(answer.witnesses);
  const outside = adjointImageOf(operator, y);
  addScaled(outside, x, -1);
  const stray = worstColumn(x, (j) => ratio(length(outside, j), unit * length(y, j)));
  return [...checks, check("least-norm", "‖x − Aᴴy‖ / (‖A‖ ‖y‖ max(m, n) ε)", stray)];
}
