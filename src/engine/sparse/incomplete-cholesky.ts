/** A ≈ L·D·Lᴴ with no entry outside A's pattern (Meijerink and van der Vorst, 1977). */
import { Unsuitable } from "../errors";
import type { Action } from "../factor/norm-estimate";
import { allocateDoubles } from "../kernels/heap";
import { Dense } from "../matrix/dense";
import { fieldOf, type Matrix, positionOf, type SparseMatrix } from "../matrix/matrix";
import { toSparse } from "../matrix/sparse";
import { columnTriangle } from "./panels";
import { scaled } from "./scaling";
import { solveFactored } from "./substitution";

export interface IncompleteInverse extends Action {
  /** The share by which the diagonal had to grow to keep the pivots positive (Manteuffel, 1980). */
  readonly shift: number;
}

const FIRST_SHIFT = 1e-3;
/** A smaller pivot, against a diagonal of ones, would spoil the preconditioner. */
const LEAST_PIVOT = 1e-8;

/** The approximate inverse of factor·A, for a Hermitian A with a positive diagonal. */
export function incompleteCholesky(matrix: Matrix, factor = 1): IncompleteInverse {
  const a = toSparse(matrix);
  const n = a.cols;
  const scales = allocateDoubles(n);
  for (let j = 0; j < n; j++) scales[j] = 1 / Math.sqrt(a.re[positionOf(a, j, j)]);
  const unit = scaled(a, scales, scales);
  for (let j = 0; j < n; j++) scales[j] /= Math.sqrt(factor);
  // A definite matrix with ones on its diagonal has no larger entry, so n makes it dominant.
  for (let shift = 0; shift <= 4 * n; shift = Math.max(FIRST_SHIFT, 2 * shift)) {
    const lower = lowerTriangle(unit, shift);
    if (!eliminate(lower)) continue;
    const both = Dense.zeros(n, 2, fieldOf(a));
    const pivots = { diagonal: both.column(0), below: both.column(1) };
    for (let j = 0; j < n; j++) both.set(j, 0, 1 / lower.re[lower.colStart[j]]);
    const l = { ...columnTriangle(lower), scales };
    const apply = (x: Dense): void => solveFactored(l, pivots, l, x);
    return { order: n, field: both.field, shift, apply, applyAdjoint: apply };
  }
  throw new Unsuitable("not-definite", 0);
}

function lowerTriangle(a: SparseMatrix, shift: number): SparseMatrix {
  const count = (a.re.length + a.cols) / 2;
  const colStart = new Int32Array(a.cols + 1);
  const rowIndex = new Int32Array(count);
  const [re, im] = [new Float64Array(count), a.im && new Float64Array(count)];
  for (let col = 0, to = 0; col < a.cols; colStart[++col] = to) {
    for (let at = positionOf(a, col, col); at < a.colStart[col + 1]; at++, to++) {
      rowIndex[to] = a.rowIndex[at];
      re[to] = a.re[at];
      if (im && a.im) im[to] = a.im[at];
    }
    re[colStart[col]] += shift;
  }
  return { ...a, colStart, rowIndex, re, im };
}

/** Leaves D on the diagonal and L below it, or returns false at a pivot that is too small. */
function eliminate({ cols, colStart, rowIndex, re, im }: SparseMatrix): boolean {
  /** Where a row's entry lies in the pivot's column; stale if that is before the column. */
  const place = new Int32Array(cols).fill(-1);
  for (let k = 0; k < cols; k++) {
    const [first, end] = [colStart[k], colStart[k + 1]];
    const pivot = re[first];
    if (!(pivot > LEAST_PIVOT)) return false;
    for (let at = first + 1; at < end; at++) place[rowIndex[at]] = at;
    for (let at = first + 1; at < end; at++) {
      const col = rowIndex[at];
      const p = re[at] / pivot;
      const q = im ? im[at] / pivot : 0;
      for (let to = colStart[col]; to < colStart[col + 1]; to++) {
        const from = place[rowIndex[to]];
        if (from < first) continue;
        re[to] -= re[from] * p + (im ? im[from] * q : 0);
        if (im) im[to] -= im[from] * p - re[from] * q;
      }
      re[at] = p;
      if (im) im[at] = q;
    }
  }
  return true;
}
