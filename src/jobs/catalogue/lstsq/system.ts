import { forEachNonzero, fieldOf, type Matrix, zeroMatrix } from "../../../engine/matrix/matrix";
import { scaleToward } from "../../../engine/scalar";
import { ScaledSystem } from "../../../engine/solve/system";
import { rightHandSide } from "../solve/sides";
import type { Option, Problem } from "../types";

export const dampingOption: Option = {
  name: "damping",
  type: "number",
  default: 0,
  minimum: 0,
  description: "Tikhonov's λ: minimize ‖Ax − b‖² + λ²‖x‖².",
};

/** The problem with A's entries near 1. Damping by λ appends λI to A and zeros to B. */
export function leastSquaresSystem(problem: Problem, damping = dampingOf(problem)): ScaledSystem {
  const { matrix, structure } = problem.a;
  const sides = rightHandSide(problem);
  const factor = scaleToward(Math.max(structure.largest, damping));
  if (damping === 0) return new ScaledSystem(matrix, sides, factor);
  return new ScaledSystem(
    withRows(matrix, matrix.cols, damping),
    withRows(sides, matrix.cols, 0),
    factor,
  );
}

export function dampingOf({ options }: Problem): number {
  return (options.damping as number | undefined) ?? 0;
}

/** Appends `count` rows with the given value on their diagonal. */
function withRows(matrix: Matrix, count: number, diagonal: number): Matrix {
  const result = zeroMatrix(matrix.rows + count, matrix.cols, fieldOf(matrix));
  forEachNonzero(matrix, (row, col, re, im) => {
    result.re[row + col * result.rows] = re;
    if (result.im) result.im[row + col * result.rows] = im;
  });
  for (let k = 0; k < Math.min(count, matrix.cols); k++)
    result.re[matrix.rows + k + k * result.rows] = diagonal;
  return result;
}
