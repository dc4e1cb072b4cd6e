/** Scalings that make a pivot's size comparable with its column's. Powers of two round nothing. */
import { fieldOf, forEachNonzero, type Matrix, type SparseMatrix } from "../matrix/matrix";
import { toSparse, Triplets } from "../matrix/sparse";
import { imaginaryPart, powerOfTwo, realPart, type Scalar } from "../scalar";

const MOST_SWEEPS = 12;
const WIDEST_EXPONENT = 1000;
const POWERS = Float64Array.from({ length: 2 * WIDEST_EXPONENT + 1 }, (_, at) =>
  powerOfTwo(at - WIDEST_EXPONENT),
);

/** The power of two nearest to 2^exponent, within the range of doubles. */
export function nearestPower(exponent: number): number {
  const bounded = Math.max(-WIDEST_EXPONENT, Math.min(WIDEST_EXPONENT, Math.round(exponent)));
  return POWERS[bounded + WIDEST_EXPONENT];
}

/** S for which each column of the Hermitian S·A·S has its largest entry near 1 (Ruiz, 2001). */
export function symmetricScales({ cols, colStart, rowIndex, re, im }: SparseMatrix): Float64Array {
  let scales = new Float64Array(cols).fill(1);
  for (let sweep = 0, settled = false; sweep < MOST_SWEEPS && !settled; sweep++) {
    const next = scales.slice();
    settled = true;
    for (let col = 0; col < cols; col++) {
      let largest = 0;
      for (let at = colStart[col]; at < colStart[col + 1]; at++) {
        const size = Math.max(Math.abs(re[at]), im ? Math.abs(im[at]) : 0);
        largest = Math.max(largest, size * scales[rowIndex[at]]);
      }
      largest *= scales[col];
      if (largest === 0 || (largest >= 0.25 && largest <= 4)) continue;
      next[col] = nearestPower(Math.log2(scales[col]) - Math.log2(largest) / 2);
      settled = false;
    }
    scales = next;
  }
  return scales;
}

/** diag(rows)·A·diag(cols), sharing A's pattern. */
export function scaled(matrix: SparseMatrix, rows: Float64Array, cols: Float64Array): SparseMatrix {
  const { colStart, rowIndex } = matrix;
  const scale = (parts: Float64Array): Float64Array => {
    const result = new Float64Array(parts.length);
    for (let col = 0; col < matrix.cols; col++) {
      for (let at = colStart[col]; at < colStart[col + 1]; at++) {
        result[at] = parts[at] * rows[rowIndex[at]] * cols[col];
      }
    }
    return result;
  };
  return { ...matrix, re: scale(matrix.re), ...(matrix.im && { im: scale(matrix.im) }) };
}

/** A − σB, where B is the identity unless it is given. */
export function shifted(a: Matrix, shift: Scalar, b?: Matrix): SparseMatrix {
  const [p, q] = [realPart(shift), imaginaryPart(shift)];
  if (p === 0 && q === 0 && !b?.im) return toSparse(a);
  const sum = new Triplets(a.rows, a.cols, q !== 0 || b?.im ? "complex" : fieldOf(a));
  forEachNonzero(a, (row, col, re, im) => sum.add(row, col, re, im));
  if (b)
    forEachNonzero(b, (row, col, re, im) => sum.add(row, col, q * im - p * re, -p * im - q * re));
  else for (let i = 0; i < a.rows; i++) sum.add(i, i, -p, -q);
  return sum.toSparse();
}
