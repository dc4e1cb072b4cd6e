/** How far a column-major square matrix is from diagonal. A Hermitian one is read from above. */
import { modulusAt } from "../factor/pivoting";
import { norm } from "../kernels/entrywise";
import { mirrorLower } from "../kernels/hermitian";
import type { Dense } from "../matrix/dense";
import { hypot, ROUNDOFF } from "../scalar";

/**
 * The Frobenius norm of all outside the diagonal blocks of this width. It is summed directly,
 * since taking the diagonal from ‖A‖² would cancel.
 */
export function offNorm(a: Dense, width = 1): number {
  let total = 0;
  for (let start = 0; start < a.cols; start += width) {
    const end = Math.min(a.cols, start + width);
    const columns = a.columnRange(start, end);
    const outside = hypot(norm(columns.rowRange(0, start)), norm(columns.rowRange(end, a.rows)));
    total = hypot(total, outside);
  }
  return total;
}

export function largestOffDiagonal(a: Dense): number {
  let largest = 0;
  for (let j = 1; j < a.cols; j++) {
    for (let i = 0; i < j; i++) {
      const size = modulusAt(a, i, j);
      if (size > largest) largest = size;
    }
  }
  return largest;
}

/** The largest |aᵢⱼ| / √|aᵢᵢaⱼⱼ|, among diagonal entries of at least `floor`. */
export function largestCosine(a: Dense, floor: number): number {
  const weights: number[] = [];
  let largest = 0;
  for (let j = 0; j < a.cols; j++) {
    const size = Math.abs(a.re(j, j));
    weights.push(size < floor ? 0 : 1 / Math.sqrt(size));
    for (let i = 0; i < j; i++) {
      const cosine = modulusAt(a, i, j) * weights[i] * weights[j];
      if (cosine > largest) largest = cosine;
    }
  }
  return largest;
}

/** The real parts of the diagonal. */
export function diagonalOf(a: Dense): Float64Array {
  const diagonal = new Float64Array(a.cols);
  for (let j = 0; j < a.cols; j++) diagonal[j] = a.re(j, j);
  return diagonal;
}

/** Makes the matrix exactly Hermitian, from its upper triangle. */
export function mirrorUpper(a: Dense): void {
  mirrorLower(a.transpose());
}

export function largestEntry(a: Dense): number {
  return diagonalOf(a).reduce((most, d) => Math.max(most, Math.abs(d)), largestOffDiagonal(a));
}

/** The share of the sweeps that is done, guessed from off(A) / ‖A‖: digits come slowly at first. */
export function progressOf(relativeOff: number): number {
  return Math.cbrt(Math.min(1, Math.log(relativeOff) / Math.log(ROUNDOFF)));
}
