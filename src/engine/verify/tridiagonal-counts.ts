import type { Tridiagonal } from "../reduce/tridiagonal";

/**
 * How many eigenvalues lie below x: by Sylvester's law of inertia, as many as T − xI = LDLᵀ has
 * negative pivots. Those within a few ε‖T‖ of x may fall on either side.
 */
export function countEigenvaluesBelow({ diagonal, offDiagonal }: Tridiagonal, x: number): number {
  let count = 0;
  let pivot = 1;
  for (let i = 0; i < diagonal.length; i++) {
    const entry = i === 0 ? 0 : offDiagonal[i - 1];
    pivot = diagonal[i] - x - entry * (entry / pivot) || Number.MIN_VALUE;
    if (pivot < 0) count++;
  }
  return count;
}
