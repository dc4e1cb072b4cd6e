import { copy } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { multiply, productOf } from "../kernels/product";
import {
  applyBlockReflector,
  type BlockReflector,
  extendTriangle,
  makeReflector,
  type Reflectors,
} from "../kernels/reflectors";
import { Dense } from "../matrix/dense";
import { type Observer, unobserved } from "../observer";

const PANEL_WIDTH = 64;
/** Up to this many columns go one at a time. */
const NARROWEST = 8;

/**
 * A = QR by blocked Householder reflections, in 2mn² − 2n³/3 flops for m ≥ n.
 * R, whose diagonal is real, overwrites the upper triangle of A; Q's reflectors go below it.
 */
export function householderQr(a: Dense, observer: Observer = unobserved): Reflectors {
  const count = Math.min(a.rows, a.cols);
  const tau = Dense.zeros(count, 1, a.field);
  for (let start = 0; start < count; start += PANEL_WIDTH) {
    const end = Math.min(count, start + PANEL_WIDTH);
    scoped(() => {
      const block = factorPanel(a.block(start, start, a.rows - start, end - start));
      copy(tau.rowRange(start, end), block.t.diagonal());
      applyBlockReflector(a.block(start, end), block, true);
    });
    if (end < a.cols) observer.progress(1 - (1 - end / count) ** 2);
  }
  return { vectors: a.columnRange(0, count), tau };
}

/** Allocates a copy of the first min(m, n) rows, with zeros below the diagonal. */
export function upperTriangle(a: Dense): Dense {
  const r = Dense.zeros(Math.min(a.rows, a.cols), a.cols, a.field);
  for (let j = 0; j < a.cols; j++) {
    const height = Math.min(j + 1, r.rows);
    copy(r.block(0, j, height, 1), a.block(0, j, height, 1));
  }
  return r;
}

/**
 * The same for a panel, with its Q allocated in block form; τ is T's diagonal. It is cut in halves,
 * so that even a panel's own work is mostly matrix products (Elmroth and Gustavson, 2000).
 */
export function factorPanel(a: Dense): BlockReflector {
  const count = Math.min(a.rows, a.cols);
  const block = { v: Dense.zeros(a.rows, count, a.field), t: Dense.zeros(count, count, a.field) };
  factorHalves(a.columnRange(0, count), block);
  applyBlockReflector(a.block(0, count), block, true);
  return block;
}

function factorHalves(a: Dense, { v, t }: BlockReflector): void {
  if (a.cols <= NARROWEST) return factorColumns(a, { v, t });
  const half = 4 * Math.ceil(a.cols / 8);
  const first = { v: v.columnRange(0, half), t: t.block(0, 0, half, half) };
  const second = { v: v.block(half, half), t: t.block(half, half) };
  factorHalves(a.columnRange(0, half), first);
  applyBlockReflector(a.block(0, half), first, true);
  factorHalves(a.block(half, half), second);
  scoped(() => {
    const overlap = productOf(first.v.block(half, 0).adjoint(), second.v);
    multiply(t.block(0, half, half), productOf(first.t, overlap), second.t, -1);
  });
}

/** Each column is brought up to date only when its turn comes. */
function factorColumns(a: Dense, { v, t }: BlockReflector): void {
  for (let k = 0; k < a.cols; k++) {
    const earlier = { v: v.columnRange(0, k), t: t.block(0, 0, k, k) };
    if (k > 0) applyBlockReflector(a.column(k), earlier, true);
    const { tau, beta } = makeReflector(a.column(k, k));
    copy(v.column(k, k), a.column(k, k));
    a.set(k, k, beta);
    scoped(() =>
      extendTriangle(t, productOf(earlier.v.block(k, 0).adjoint(), v.column(k, k)), tau),
    );
  }
}
