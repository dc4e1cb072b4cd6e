import { copy } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import {
  applyBlockReflector,
  applyReflector,
  makeBlockReflector,
  makeReflector,
  type Reflectors,
} from "../kernels/reflectors";
import { Dense } from "../matrix/dense";
import { type Observer, unobserved } from "../observer";
import { conjugate } from "../scalar";

/** Panels within panels, so that even a panel's own work is mostly matrix products. */
const PANEL_WIDTHS = [64, 16, 4];

/**
 * A = QR by blocked Householder reflections, in 2mn² − 2n³/3 flops for m ≥ n.
 * R, whose diagonal is real, overwrites the upper triangle of A; Q's reflectors go below it.
 */
export function householderQr(a: Dense, observer: Observer = unobserved): Reflectors {
  const count = Math.min(a.rows, a.cols);
  const tau = Dense.zeros(count, 1, a.field);
  factorPanels(a, tau, 0, observer);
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

function factorPanels(a: Dense, tau: Dense, level: number, observer: Observer): void {
  if (level === PANEL_WIDTHS.length) return factorColumns(a, tau);
  for (let start = 0; start < tau.rows; start += PANEL_WIDTHS[level]) {
    const end = Math.min(tau.rows, start + PANEL_WIDTHS[level]);
    const panel = a.block(start, start, a.rows - start, end - start);
    const panelTau = tau.rowRange(start, end);
    factorPanels(panel, panelTau, level + 1, unobserved);
    if (end === a.cols) return;
    scoped(() => {
      const block = makeBlockReflector({ vectors: panel, tau: panelTau });
      applyBlockReflector(a.block(start, end), block, true);
    });
    observer.progress(1 - (1 - end / tau.rows) ** 2);
  }
}

function factorColumns(a: Dense, tau: Dense): void {
  for (let k = 0; k < tau.rows; k++) {
    const column = a.column(k, k);
    const reflector = makeReflector(column);
    applyReflector(a.block(k, k + 1), column, conjugate(reflector.tau));
    tau.set(k, 0, reflector.tau);
    a.set(k, k, reflector.beta);
  }
}
