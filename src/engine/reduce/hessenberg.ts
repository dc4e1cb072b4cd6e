/** A = Q·H·Qᴴ with H upper Hessenberg, by blocked Householder reflections in 10n³/3 flops. */
import { copy, fill, scale } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { multiply, multiplyAdd } from "../kernels/product";
import {
  applyBlockReflector,
  applyReflectors,
  type BlockReflector,
  extendTriangle,
  formReflectors,
  makeReflector,
  type Reflectors,
} from "../kernels/reflectors";
import { Dense } from "../matrix/dense";
import { type Observer, unobserved } from "../observer";

/**
 * Overwrites the square, column-major A with H, zeros included. Allocates and returns the
 * reflectors of Q, which act on every coordinate but the first.
 */
export function reduceToHessenberg(a: Dense, observer: Observer = unobserved): Reflectors {
  const order = a.rows;
  const count = Math.max(0, order - 2);
  const first = firstUnreducedColumn(a);
  const used = first < count ? count : 0;
  const vectors = Dense.zeros(Math.max(0, order - 1), used, a.field);
  const tau = Dense.zeros(used, 1, a.field);
  for (let start = first, end; start < count; start = end) {
    end = Math.min(count, start + panelWidth(order - start));
    const v = vectors.block(start, start, order - start - 1, end - start);
    scoped(() => {
      const block = { v, t: Dense.zeros(v.cols, v.cols, a.field) };
      const below = a.block(start + 1, start);
      const y = reducePanel(below, block);
      const trailing = below.block(0, v.cols);
      multiplyAdd(trailing, y, v.block(v.cols - 1, 0).adjoint(), -1);
      applyBlockReflector(trailing, block, true);
      applyBlockReflector(a.block(0, start + 1, start + 1).adjoint(), block, true);
      copy(tau.block(start, 0, v.cols), block.t.diagonal());
    });
    observer.progress(1 - (1 - end / count) ** 2);
  }
  return { vectors, tau };
}

/** C = Q·C, or Qᴴ·C. For C·Q, pass C's adjoint and ask for Qᴴ. */
export function applyHessenbergBasis(c: Dense, q: Reflectors, adjoint = false): void {
  if (c.rows > 0 && c.cols > 0) applyReflectors(c.block(1, 0), q, { adjoint });
}

/** Overwrites the square `target` with Q. */
export function formHessenbergBasis(target: Dense, q: Reflectors): void {
  if (target.rows === 0) return;
  fill(target, 0);
  target.set(0, 0, 1);
  scoped(() => copy(target.block(1, 1), formReflectors(q, target.rows - 1)));
}

/** Wide panels make for faster products, narrow ones for less work within the panel. */
function panelWidth(remaining: number): number {
  return remaining > 800 ? 48 : remaining > 200 ? 32 : 12;
}

function firstUnreducedColumn(a: Dense): number {
  for (let col = 0; col < a.cols; col++) {
    for (let row = col + 2; row < a.rows; row++) {
      if (a.re(row, col) !== 0 || a.im(row, col) !== 0) return col;
    }
  }
  return a.cols;
}

/**
 * Reduces the leading columns of `a`, whose first row is that of the first subdiagonal entry.
 * Fills in the block reflector and allocates Y = A·V·T, so that A·Q = A − Y·Vᴴ. Each column is
 * brought up to date only when its turn comes (Quintana-Ortí and van de Geijn, 2006).
 */
function reducePanel(a: Dense, { v, t }: BlockReflector): Dense {
  const y = Dense.allocate(v.rows, v.cols, a.field);
  const overlaps = Dense.allocate(v.cols, 1, a.field);
  for (let j = 0; j < v.cols; j++) {
    const column = a.column(j);
    const earlier = { v: v.columnRange(0, j), t: t.block(0, 0, j, j) };
    if (j > 0) {
      multiplyAdd(column, y.columnRange(0, j), earlier.v.row(j - 1).adjoint(), -1);
      applyBlockReflector(column, earlier, true);
    }
    const vector = v.column(j, j);
    copy(vector, a.column(j, j));
    const { tau, beta } = makeReflector(vector);
    fill(a.column(j, j), 0);
    a.set(j, j, beta);

    const overlap = overlaps.rowRange(0, j);
    multiply(overlap, earlier.v.block(j, 0).adjoint(), vector);
    multiply(y.column(j), a.block(0, j + 1), vector);
    multiplyAdd(y.column(j), y.columnRange(0, j), overlap, -1);
    scale(y.column(j), tau);
    extendTriangle(t, overlap, tau);
  }
  return y;
}
