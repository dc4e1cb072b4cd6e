import { scale } from "../kernels/entrywise";
import type { Dense } from "../matrix/dense";
import { forEachNonzero, type Matrix, positionOf } from "../matrix/matrix";
import { divide, hypot, modulus, type Scalar, times } from "../scalar";

/** A real symmetric tridiagonal matrix of order n. */
export interface Tridiagonal {
  readonly diagonal: Float64Array;
  /** n − 1 entries. */
  readonly offDiagonal: Float64Array;
}

/** A = Q·T·Qᴴ */
export interface TridiagonalReduction extends Tridiagonal {
  /** target = Q·target, which turns T's eigenvectors into A's. */
  transformBack(target: Dense, onProgress?: (fraction: number) => void): void;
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

/** The reduction of a matrix that is tridiagonal already, for which Q is that diagonal of phases. */
export function adoptTridiagonal(matrix: Matrix, factor: number): TridiagonalReduction {
  const transformBack = (target: Dense): void => {
    if (!matrix.im) return;
    let phase: Scalar = 1;
    for (let row = 1; row < matrix.rows; row++) {
      const at = positionOf(matrix, row, row - 1);
      const [re, im] = at < 0 ? [0, 0] : [matrix.re[at], matrix.im[at]];
      const size = Math.max(Math.abs(re), Math.abs(im));
      if (size > 0) phase = times(phase, { re: re / size, im: im / size });
      phase = divide(phase, modulus(phase));
      scale(target.row(row), phase);
    }
  };
  return { ...readTridiagonal(matrix, factor), transformBack };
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
