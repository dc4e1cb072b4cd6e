import { forEachNonzero, type Matrix } from "../matrix/matrix";
import { hypot } from "../scalar";

/** A real symmetric tridiagonal matrix of order n. */
export interface Tridiagonal {
  readonly diagonal: Float64Array;
  /** n − 1 entries. */
  readonly offDiagonal: Float64Array;
}

export function zeroTridiagonal(order: number): Tridiagonal {
  return {
    diagonal: new Float64Array(order),
    offDiagonal: new Float64Array(Math.max(0, order - 1)),
  };
}

/**
 * factor·matrix for a Hermitian tridiagonal matrix, from its lower triangle. Complex entries
 * give their moduli, which is a similarity by a diagonal of phases.
 */
export function readTridiagonal(matrix: Matrix, factor = 1): Tridiagonal {
  const result = zeroTridiagonal(matrix.rows);
  forEachNonzero(matrix, (row, col, re, im) => {
    if (row === col) result.diagonal[col] = factor * re;
    if (row !== col + 1) return;
    result.offDiagonal[col] = matrix.im ? hypot(factor * re, factor * im) : factor * re;
  });
  return result;
}

/** The largest absolute row sum, which bounds every eigenvalue. */
export function tridiagonalNorm({ diagonal, offDiagonal }: Tridiagonal): number {
  let largest = 0;
  let above = 0;
  for (let i = 0; i < diagonal.length; i++) {
    const below = i < offDiagonal.length ? Math.abs(offDiagonal[i]) : 0;
    largest = Math.max(largest, above + Math.abs(diagonal[i]) + below);
    above = below;
  }
  return largest;
}
