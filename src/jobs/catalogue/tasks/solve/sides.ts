/** The right-hand side and the solution, as the solve and lstsq tasks see them. */
import { entryBytes, type FullMatrix, type Matrix } from "../../../../engine/matrix/matrix";
import { transpose } from "../../../../engine/matrix/sparse";
import { MOST_PASSES } from "../../../../engine/solve/refinement";
import { commonField, secondOperand } from "../../common/operands";
import type { Answer, Operand, Option, Problem } from "../../types";

export const passesOption: Option = {
  name: "passes",
  type: "integer",
  default: MOST_PASSES,
  minimum: 0,
  maximum: 100,
  description:
    "The most passes of refinement with doubled-precision residuals; 0 keeps the first solution.",
};

/** B, with a row vector of the right length taken as a column. */
export function rightHandSide({ a, b }: Problem): Matrix {
  const { matrix } = b as Operand;
  return matrix.rows !== a.matrix.rows && matrix.rows === 1 ? transpose(matrix) : matrix;
}

export function refuseMismatchedSides(problem: Problem): string | undefined {
  const [a, b] = [problem.a.matrix, secondOperand(problem).matrix];
  if (rightHandSide(problem).rows === a.rows) return undefined;
  return `The right-hand side needs ${a.rows} rows to match the ${a.rows} × ${a.cols} matrix, but it is ${b.rows} × ${b.cols}.`;
}

/** `values` holds the solution column by column, and the factor X holds it in its shape. */
export function solutionAnswer(x: FullMatrix): Answer {
  const re = x.re.slice();
  return { values: x.im ? { re, im: x.im.slice() } : { re }, factors: { X: x } };
}

/** The solution in its shape, from `values`. */
export function solutionOf(problem: Problem, { values }: Answer): FullMatrix {
  const cols = rightHandSide(problem).cols;
  return { storage: "full", rows: problem.a.matrix.cols, cols, ...values };
}

/** Bytes for the sides, solutions, residuals and corrections that refinement holds. */
export function sidesMemory(problem: Problem): number {
  const { matrix } = problem.a;
  const sides = rightHandSide(problem);
  const entry = entryBytes(commonField(problem));
  return 8 * entry * Math.max(matrix.rows, matrix.cols) * (sides.cols + 1);
}
