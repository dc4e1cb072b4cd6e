/** Total least squares: the least change to A and b together that makes Ax = b solvable. */
import { addScaled, norm } from "../../../engine/kernels/entrywise";
import { productOf } from "../../../engine/kernels/product";
import { Dense } from "../../../engine/matrix/dense";
import { load, toMatrix } from "../../../engine/matrix/transfer";
import type { Observer } from "../../../engine/observer";
import { EPSILON, scaleToward } from "../../../engine/scalar";
import type { SingularVectors } from "../../../engine/svd/bidiagonal-solver";
import { decomposeDense } from "../../../engine/svd/decompose";
import { check, ratio } from "../../checks";
import { Refusal } from "../../failure";
import type { Check } from "../../result";
import { factValue } from "../factor/shared";
import { rightHandSide, solutionAnswer, solutionOf } from "../solve/sides";
import type { Answer, Operand, Option, Problem } from "../types";
import { dampingOf } from "./system";

export const totalOption: Option = {
  name: "total",
  decisive: true,
  type: "boolean",
  default: false,
  description: "Total least squares, for errors in A as well as in b.",
};

export function refuseTotal(problem: Problem): string | undefined {
  const { a, options } = problem;
  if (rightHandSide(problem).cols !== 1) return "total least squares takes one right-hand side";
  if (a.matrix.rows <= a.matrix.cols) return "total least squares needs more rows than columns";
  const regularized = dampingOf(problem) > 0 || (options.rank ?? options.noise) !== undefined;
  return regularized
    ? "total least squares does not combine with damping, rank or noise"
    : undefined;
}

/** (x, −1) lies along the last right singular vector of [A b] (Golub and Van Loan, 1980). */
export function runTotal(problem: Problem, observer: Observer): Answer {
  const { augmented, factor } = loadAugmented(problem);
  const n = augmented.cols - 1;
  const { values, vectors } = decomposeDense(augmented, { vectors: true }, observer);
  const rounding = augmented.rows * EPSILON;
  // Where the least value is multiple, the projection of the last axis gives the shortest x.
  const first = values.findIndex((value) => value <= values[n] + rounding * values[0]);
  const space = (vectors as SingularVectors).right.block(0, first);
  const w = productOf(space, space.row(n).adjoint());
  if (!(Math.sqrt(w.re(n)) > rounding)) {
    throw new Refusal(
      "Total least squares has no solution: the least change to [A b] leaves b out. Ordinary least squares has one.",
    );
  }
  return {
    ...solutionAnswer(toMatrix(w.rowRange(0, n), -1 / w.re(n))),
    facts: [{ name: "correction-norm", label: "Least change to [A b]", value: values[n] / factor }],
  };
}

export function verifyTotal(problem: Problem, answer: Answer): Check[] {
  const { augmented, factor } = loadAugmented(problem);
  const n = augmented.cols - 1;
  const z = Dense.allocate(n + 1, 1, augmented.field);
  load(z.rowRange(0, n), solutionOf(problem, answer));
  z.set(n, 0, -1);
  const change = Number(factValue(answer, "correction-norm")) * factor;
  const gradient = productOf(augmented.adjoint(), productOf(augmented, z));
  addScaled(gradient, z, -change * change);
  const unit = norm(augmented) ** 2 * norm(z) * augmented.rows * EPSILON;
  const measures = "‖CᴴCz − σ²z‖ / (‖C‖² ‖z‖ m ε), for C = [A b] and z = (x, −1)";
  return [check("stationarity", measures, ratio(norm(gradient), unit))];
}

function loadAugmented(problem: Problem): { augmented: Dense; factor: number } {
  const { matrix, structure } = problem.a;
  const sides = rightHandSide(problem);
  const factor = scaleToward(Math.max(structure.largest, (problem.b as Operand).structure.largest));
  const augmented = Dense.allocate(
    matrix.rows,
    matrix.cols + 1,
    (matrix.im ?? sides.im) ? "complex" : "real",
  );
  load(augmented.columnRange(0, matrix.cols), matrix, factor);
  load(augmented.column(matrix.cols), sides, factor);
  return { augmented, factor };
}
