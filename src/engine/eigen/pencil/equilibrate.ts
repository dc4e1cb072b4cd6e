import { norm, scale } from "../../kernels/entrywise";
import type { Dense } from "../../matrix/dense";
import { modulus, scaleToward } from "../../scalar";

/**
 * Scales the rows and columns of a Hermitian pencil by powers of two, which it returns, so that
 * decisions on rank do not depend on units. B's diagonal comes near 1. A row where that diagonal
 * is zero is scaled until its entries in A rival the others.
 */
export function equilibrate(a: Dense, b: Dense): Float64Array {
  const indices = Array.from({ length: a.rows }, (_, i) => i);
  const weights = Float64Array.from(indices, (i) => scaleToward(Math.sqrt(Math.abs(b.re(i, i)))));
  const massless = indices.filter((i) => b.re(i, i) === 0 && norm(b.column(i)) === 0);
  for (const matrix of [a, b]) scaleBothSides(matrix, weights);
  if (massless.length === 0) return weights;

  const isMassless = new Uint8Array(a.rows);
  for (const i of massless) isMassless[i] = 1;
  const massive = indices.filter((i) => !isMassless[i]);
  const largestIn = (col: number, rows: readonly number[]): number =>
    rows.reduce((most, row) => Math.max(most, modulus(a.get(row, col))), 0);
  const target = massive.reduce((most, col) => Math.max(most, largestIn(col, massive)), 0) || 1;
  const further = new Float64Array(a.rows).fill(1);
  for (const i of massless) {
    const size = Math.max(
      largestIn(i, massive) / target,
      Math.sqrt(largestIn(i, massless) / target),
    );
    weights[i] = further[i] = scaleToward(size);
  }
  scaleBothSides(a, further);
  return weights;
}

/** X = diag(weights)·X for a column-major X. */
export function scaleRows(x: Dense, weights: Float64Array): void {
  const { data, rows, cols } = x;
  for (const plane of x.planes()) {
    for (let j = 0; j < cols; j++) {
      for (let i = 0, at = plane.index(0, j); i < rows; i++, at++) data[at] *= weights[i];
    }
  }
}

function scaleBothSides(a: Dense, weights: Float64Array): void {
  scaleRows(a, weights);
  weights.forEach((weight, j) => scale(a.column(j), weight));
}
