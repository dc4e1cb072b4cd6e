import {
  type Field,
  type FullMatrix,
  type Shape,
  type SparseMatrix,
  zeroMatrix,
} from "../matrix/matrix";
import { Triplets } from "../matrix/sparse";
import { imaginaryPart, realPart, type Scalar } from "../scalar";

/** The entry at (row, col), counted from 0. It is asked for column by column. */
export type Formula = (row: number, col: number) => Scalar;

export interface Bandwidths {
  readonly lower: number;
  readonly upper: number;
}

export const TRIDIAGONAL: Bandwidths = { lower: 1, upper: 1 };

export function square(order: number): Shape {
  return { rows: order, cols: order };
}

export function fullFrom({ rows, cols }: Shape, formula: Formula, field?: Field): FullMatrix {
  const matrix = zeroMatrix(rows, cols, field);
  for (let col = 0, at = 0; col < cols; col++) {
    for (let row = 0; row < rows; row++, at++) {
      const entry = formula(row, col);
      matrix.re[at] = realPart(entry);
      if (matrix.im) matrix.im[at] = imaginaryPart(entry);
    }
  }
  return matrix;
}

/** Evaluates the formula within the band only. */
export function bandFrom(
  { rows, cols }: Shape,
  { lower, upper }: Bandwidths,
  formula: Formula,
  field?: Field,
): SparseMatrix {
  const triplets = new Triplets(rows, cols, field, cols * Math.min(rows, lower + upper + 1));
  for (let col = 0; col < cols; col++) {
    for (let row = Math.max(0, col - upper); row < Math.min(rows, col + lower + 1); row++) {
      const entry = formula(row, col);
      triplets.add(row, col, realPart(entry), imaginaryPart(entry));
    }
  }
  return triplets.toSparse();
}
