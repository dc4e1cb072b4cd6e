import { fieldOf, forEachNonzero, type Matrix, zeroMatrix } from "../matrix/matrix";
import { Triplets } from "../matrix/sparse";

/** Entry (i, j) of the reordered matrix is entry (rows[i], cols[j]) of the original. */
export interface Ordering {
  readonly rows: Int32Array;
  readonly cols: Int32Array;
}

export function invertPermutation(permutation: Int32Array): Int32Array {
  const inverse = new Int32Array(permutation.length);
  for (let i = 0; i < permutation.length; i++) inverse[permutation[i]] = i;
  return inverse;
}

/** Visits each nonzero at its place in the reordered matrix, in no particular order. */
export function forEachReordered(
  matrix: Matrix,
  ordering: Ordering | undefined,
  visit: (row: number, col: number, re: number, im: number) => void,
): void {
  if (!ordering) return forEachNonzero(matrix, visit);
  const [newRow, newCol] = [ordering.rows, ordering.cols].map(invertPermutation);
  forEachNonzero(matrix, (row, col, re, im) => visit(newRow[row], newCol[col], re, im));
}

/** The reordered matrix, in the same storage. */
export function permute<M extends Matrix>(matrix: M, ordering: Ordering): M {
  const { rows, cols } = matrix;
  if (matrix.storage === "sparse") {
    const triplets = new Triplets(rows, cols, fieldOf(matrix), matrix.re.length);
    forEachReordered(matrix, ordering, (row, col, re, im) => triplets.add(row, col, re, im));
    return triplets.toSparse() as M;
  }
  const full = zeroMatrix(rows, cols, fieldOf(matrix));
  forEachReordered(matrix, ordering, (row, col, re, im) => {
    full.re[row + col * rows] = re;
    if (full.im) full.im[row + col * rows] = im;
  });
  return full as M;
}
