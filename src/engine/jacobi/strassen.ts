import { addScaled, fill } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { multiply, multiplyAdd } from "../kernels/product";
import { Dense } from "../matrix/dense";

/** Below this, a side is not halved again. */
const SMALLEST_SIDE = 16;

/** For each of the seven products: the weights of the quarters 11, 12, 21, 22 of A, B and C. */
// prettier-ignore
const PRODUCTS = [
  [[1, 0, 0, 1], [1, 0, 0, 1], [1, 0, 0, 1]],
  [[0, 0, 1, 1], [1, 0, 0, 0], [0, 0, 1, -1]],
  [[1, 0, 0, 0], [0, 1, 0, -1], [0, 1, 0, 1]],
  [[0, 0, 0, 1], [-1, 0, 1, 0], [1, 0, 1, 0]],
  [[1, 1, 0, 0], [0, 0, 0, 1], [-1, 1, 0, 0]],
  [[-1, 0, 1, 0], [1, 1, 0, 0], [0, 0, 0, 1]],
  [[0, 1, 0, -1], [0, 0, 1, 1], [1, 0, 0, 0]],
];

/**
 * C = A·B by seven products of half the size (Strassen, 1969). The error is small beside
 * ‖A‖·‖B‖, but not entry by entry.
 */
export function multiplyStrassen(c: Dense, a: Dense, b: Dense): void {
  if (Math.min(c.rows, c.cols, a.cols) < SMALLEST_SIDE) return multiply(c, a, b);
  const [rows, cols, depth] = [c.rows >> 1, c.cols >> 1, a.cols >> 1];
  fill(c, 0);
  for (const [ofA, ofB, ofC] of PRODUCTS) {
    scoped(() => {
      const term = Dense.allocate(rows, cols, c.field);
      multiplyStrassen(term, sumOfQuarters(a, ofA), sumOfQuarters(b, ofB));
      ofC.forEach((weight, which) => weight && addScaled(quarter(c, which), term, weight));
    });
  }
  // An odd side leaves one line outside the quarters.
  const [top, even] = [a.rowRange(0, 2 * rows), c.block(0, 0, 2 * rows, 2 * cols)];
  multiplyAdd(even, top.block(0, 2 * depth), b.block(2 * depth, 0).columnRange(0, 2 * cols));
  multiply(c.block(0, 2 * cols, 2 * rows), top, b.block(0, 2 * cols));
  multiply(c.block(2 * rows, 0), a.block(2 * rows, 0), b);
}

function quarter(a: Dense, which: number): Dense {
  const [rows, cols] = [a.rows >> 1, a.cols >> 1];
  return a.block((which >> 1) * rows, (which & 1) * cols, rows, cols);
}

function sumOfQuarters(a: Dense, weights: readonly number[]): Dense {
  const sum = Dense.zeros(a.rows >> 1, a.cols >> 1, a.field);
  weights.forEach((weight, which) => weight && addScaled(sum, quarter(a, which), weight));
  return sum;
}
