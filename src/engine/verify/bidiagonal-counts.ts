/**
 * How many of a bidiagonal matrix's singular values exceed x > 0, given its chain of entries.
 *
 * The tridiagonal with a zero diagonal and that chain beside it has the eigenvalues ±σ, and the
 * positive pivots of T − xI count those above x. Rounding amounts to tiny relative changes in the
 * entries, so the count holds to high relative accuracy (Demmel and Kahan, 1990).
 */
export function countSingularValuesAbove(chain: Float64Array, x: number): number {
  let count = 0;
  let pivot = -x;
  for (const entry of chain) {
    pivot = entry === 0 ? -x : -x - entry * (entry / pivot);
    if (pivot === 0) pivot = -Number.MIN_VALUE;
    if (pivot > 0) count++;
  }
  return count;
}
