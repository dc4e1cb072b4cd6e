import type { FullMatrix, SparseMatrix } from "../matrix/matrix";
import { bandFrom, fullFrom, square, TRIDIAGONAL } from "./assemble";

/** aᵢⱼ = 1 / (i + j − 1): positive definite, with a condition number near e^(3.5n). */
export function hilbert(order: number): FullMatrix {
  return fullFrom(square(order), (row, col) => 1 / (row + col + 1));
}

/** Upper triangular, with row i equal to sinⁱθ · (1, −cos θ, …, −cos θ) from the diagonal on. */
export function kahan(order: number, angle: number): FullMatrix {
  const scales = Float64Array.from({ length: order }, (_, row) => Math.sin(angle) ** row);
  const cosine = Math.cos(angle);
  return fullFrom(square(order), (row, col) =>
    row > col ? 0 : scales[row] * (row === col ? 1 : -cosine),
  );
}

/** Upper Hessenberg, aᵢⱼ = n + 1 − max(i, j), with determinant 1. */
export function frank(order: number): FullMatrix {
  return fullFrom(square(order), (row, col) => (row > col + 1 ? 0 : order - Math.max(row, col)));
}

/** Row i holds the ith powers, from the 0th, of n evenly spaced points of [0, 1]. */
export function vandermonde(order: number): FullMatrix {
  return fullFrom(square(order), (row, col) => (col / Math.max(1, order - 1)) ** row);
}

/** Ones on the diagonal and in the last column, −c below: partial pivoting grows by (1 + c)ⁿ⁻¹. */
export function pivotGrowth(order: number, multiplier: number): FullMatrix {
  return fullFrom(square(order), (row, col) => {
    if (row === col || col === order - 1) return 1;
    return row > col ? -multiplier : 0;
  });
}

/** W⁺: ones beside a diagonal that falls by steps of 1 to its middle, and rises again. */
export function wilkinson(order: number): SparseMatrix {
  return gluedWilkinson(order, order, 0);
}

/** Copies of W⁺ of order `block`, each coupled to the next by `glue`. The last may be cut short. */
export function gluedWilkinson(order: number, block: number, glue: number): SparseMatrix {
  return bandFrom(square(order), TRIDIAGONAL, (row, col) => {
    if (row === col) return Math.abs((row % block) - (block - 1) / 2);
    return Math.max(row, col) % block === 0 ? glue : 1;
  });
}

/** Tridiagonal with a zero diagonal and eigenvalues 1 − n, 3 − n, …, n − 1. */
export function clement(order: number, symmetric: boolean): SparseMatrix {
  return bandFrom(square(order), TRIDIAGONAL, (row, col) => {
    if (row === col) return 0;
    const k = Math.max(row, col);
    if (symmetric) return Math.sqrt(k * (order - k));
    return row < col ? k : order - k;
  });
}

/** Constant diagonals, listed from the lowest to the highest; `lower` of them are subdiagonals. */
export function toeplitz(order: number, diagonals: readonly number[], lower: number): SparseMatrix {
  const upper = diagonals.length - 1 - lower;
  return bandFrom(square(order), { lower, upper }, (row, col) => diagonals[lower + col - row]);
}

/** −1 on the subdiagonal, and 1 on the diagonal and the `upper` diagonals above it. */
export function grcar(order: number, upper: number): SparseMatrix {
  return bandFrom(square(order), { lower: 1, upper }, (row, col) => (row > col ? -1 : 1));
}
