import type { Matrix, Numbers } from "../matrix/matrix";
import { outlineOf } from "./outline";
import { forEachReordered, type Ordering } from "./permute";

/** Rows of the strict lower triangle, each from its first nonzero on. Cholesky fills no more. */
export interface EnvelopeLayout {
  readonly ordering?: Ordering;
  readonly first: Int32Array;
  /** Entry (i, j) is at origin[i] + j. */
  readonly origin: Int32Array;
  readonly entries: number;
  readonly bandwidth: number;
  /** A bound on the multiplications of a real factorization. */
  readonly work: number;
}

/** The matrix with sign · aᵢⱼ / (roots[i] · roots[j]) off a constant diagonal. */
export interface Scaling {
  readonly sign: number;
  readonly roots: Float64Array;
  readonly diagonal: number;
}

export function envelopeLayout(matrix: Matrix, ordering?: Ordering): EnvelopeLayout {
  const first = outlineOf(matrix, ordering).rows.first.map((col, row) => Math.min(col, row));
  const origin = new Int32Array(first.length);
  let [entries, bandwidth, work] = [0, 0, 0];
  for (let row = 0; row < first.length; row++) {
    const width = row - first[row];
    origin[row] = entries - first[row];
    entries += width;
    bandwidth = Math.max(bandwidth, width);
    work += (width * width) / 2;
  }
  return { ordering, first, origin, entries, bandwidth, work };
}

/** Whether every pivot of LLᴴ is positive, for the scaled Hermitian matrix. L is built by rows. */
export function hasCholeskyFactor(
  matrix: Matrix,
  layout: EnvelopeLayout,
  scaling: Scaling,
): boolean {
  const { first, origin } = layout;
  const { re, im } = scaledEnvelope(matrix, layout, scaling);
  const pivots = new Float64Array(matrix.rows);
  for (let i = 0; i < matrix.rows; i++) {
    let remainder = scaling.diagonal;
    for (let j = first[i]; j < i; j++) {
      const from = Math.max(first[i], first[j]);
      const [x, y, at, length] = [origin[i] + from, origin[j] + from, origin[i] + j, j - from];
      re[at] -= dot(re, x, re, y, length);
      if (im) {
        re[at] -= dot(im, x, im, y, length);
        im[at] = (im[at] - dot(im, x, re, y, length) + dot(re, x, im, y, length)) / pivots[j];
        remainder -= im[at] * im[at];
      }
      re[at] /= pivots[j];
      remainder -= re[at] * re[at];
    }
    if (!(remainder > 0)) return false;
    pivots[i] = Math.sqrt(remainder);
  }
  return true;
}

function scaledEnvelope(matrix: Matrix, layout: EnvelopeLayout, { sign, roots }: Scaling): Numbers {
  const { ordering, origin, entries } = layout;
  const root = ordering ? roots.map((_, i) => roots[ordering.rows[i]]) : roots;
  const lower = { re: new Float64Array(entries), im: matrix.im && new Float64Array(entries) };
  forEachReordered(matrix, ordering, (row, col, re, im) => {
    if (row <= col) return;
    lower.re[origin[row] + col] = (sign * re) / root[row] / root[col];
    if (lower.im) lower.im[origin[row] + col] = (sign * im) / root[row] / root[col];
  });
  return lower;
}

function dot(x: Float64Array, xAt: number, y: Float64Array, yAt: number, length: number): number {
  let sum = 0;
  for (let k = 0; k < length; k++) sum += x[xAt + k] * y[yAt + k];
  return sum;
}
