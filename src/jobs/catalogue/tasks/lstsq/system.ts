import {
  fieldOf,
  forEachNonzero,
  type Matrix,
  type Shape,
  zeroMatrix,
} from "../../../../engine/matrix/matrix";
import { EPSILON, scaleToward } from "../../../../engine/scalar";
import { ScaledSystem } from "../../../../engine/solve/system";
import { denseMemory } from "../../common/memory";
import type { Method, Option, Problem } from "../../types";
import { rightHandSide, sidesMemory } from "../solve/sides";

export const dampingOption: Option = {
  name: "damping",
  decisive: true,
  type: "number",
  default: 0,
  minimum: 0,
  description: "Tikhonov's λ: minimize ‖Ax − b‖² + λ²‖x‖².",
};

export const toleranceOption: Option = {
  name: "tolerance",
  type: "number",
  minimum: 0,
  maximum: 1,
  description:
    "Pivots or singular values up to this share of the largest count as zero: by default max(m, n)·ε.",
};

export function toleranceOf({ a: { matrix }, options }: Problem): number {
  return (options.tolerance as number | undefined) ?? Math.max(matrix.rows, matrix.cols) * EPSILON;
}

/** Refinement keeps A and its adjoint beside the factors, and damping adds n rows to each. */
export function memoryFor(copies: number): Method["memory"] {
  return (problem) => {
    const { rows, cols } = problem.a.matrix;
    const height = dampingOf(problem) > 0 ? 1 + cols / Math.max(1, rows) : 1;
    return height * (denseMemory(problem.a, copies + 2) + sidesMemory(problem));
  };
}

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

/** The largest of a figure over the right-hand sides; NaN if any is. */
export function worstColumn({ cols }: Shape, figureOf: (col: number) => number): number {
  let worst = 0;
  for (let j = 0; j < cols; j++) worst = Math.max(worst, figureOf(j));
  return worst;
}
