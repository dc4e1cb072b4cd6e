/**
 * Householder QR that takes several reflectors from one Gram matrix (Auckenthaler, Huckle and
 * Wittmann, 2014). Cholesky's factor of PᴴP is the panel's R up to phases, and with R known the
 * reflectors follow without another inner product of long vectors.
 */
import { addScaled, copy, norm } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { multiplyAdd, productOf } from "../kernels/product";
import {
  applyBlockReflector,
  makeBlockReflector,
  makeReflector,
  type Reflectors,
} from "../kernels/reflectors";
import { Dense } from "../matrix/dense";
import { type Observer, unobserved } from "../observer";
import { divide, modulus, negate } from "../scalar";
import { divideEntries } from "./lu";
import { solveLower } from "./triangular";

export interface GramBlocking {
  /** The most reflectors from one Gram matrix. */
  readonly largestBlock: number;
  /** A column joins a block if at most this multiple of its pivot has cancelled. */
  readonly threshold: number;
}

/** A squared length below this may have lost digits to underflow. */
const TINY = 1e-270;

/** Overwrites A, whose entries must be at most near 1, as `householderQr` does. R's diagonal may be complex. */
export function choleskyQr(
  a: Dense,
  blocking: GramBlocking,
  observer: Observer = unobserved,
): Reflectors {
  const count = Math.min(a.rows, a.cols);
  const tau = Dense.zeros(count, 1, a.field);
  for (let start = 0; start < count;) {
    scoped(() => {
      const width = Math.min(blocking.largestBlock, count - start);
      const accepted = factorPanel(
        a.block(start, start, a.rows - start, width),
        tau.column(0, start),
        blocking,
        observer,
      );
      const vectors = a.block(start, start, a.rows - start, accepted);
      const block = makeBlockReflector({ vectors, tau: tau.rowRange(start, start + accepted) });
      applyBlockReflector(a.block(start, start + accepted), block, true);
      observer.step("gram-block", accepted);
      start += accepted;
    });
    observer.progress(1 - (1 - start / count) ** 2);
  }
  return { vectors: a.columnRange(0, count), tau };
}

/** Factors as many of the panel's columns as are safe, and says how many. */
function factorPanel(
  panel: Dense,
  tau: Dense,
  { threshold }: GramBlocking,
  observer: Observer,
): number {
  const gram = productOf(panel.adjoint(), panel);
  const accepted = factorGram(gram, threshold, observer);
  if (accepted > 0) {
    reflectFromFactor(panel.columnRange(0, accepted), gram.block(0, 0, accepted, accepted), tau);
    return accepted;
  }
  const reflector = makeReflector(panel.column(0));
  tau.set(0, 0, reflector.tau);
  panel.set(0, 0, reflector.beta);
  return 1;
}

/** Cholesky's upper factor, a column at a time, up to the first in which too much cancels. */
function factorGram(gram: Dense, threshold: number, observer: Observer): number {
  for (let i = 0; i < gram.cols; i++) {
    const above = gram.block(0, i, i, 1);
    solveLower(gram.block(0, 0, i, i).adjoint(), above);
    const cancelled = norm(above) ** 2;
    const pivot = gram.re(i, i) - cancelled;
    if (i > 0) observer.step("gram-cancellation", [cancelled / Math.abs(pivot), threshold]);
    if (!(pivot > TINY && cancelled <= threshold * pivot)) {
      observer.event("rejection");
      return i;
    }
    gram.set(i, i, Math.sqrt(pivot));
  }
  return gram.cols;
}

/**
 * The steps act on the top square alone. They write each column of the panel as a combination W
 * of the reflectors, so the long rows take one triangular solve at the end.
 */
function reflectFromFactor(panel: Dense, factor: Dense, tau: Dense): void {
  const k = panel.cols;
  const top = panel.rowRange(0, k);
  const weights = Dense.zeros(k, k, panel.field);
  for (let i = 0; i < k; i++) {
    const [lead, length] = [top.get(i, i), factor.re(i, i)];
    const phase = modulus(lead) === 0 ? 1 : divide(lead, modulus(lead));
    const own = weights.row(i, i);
    copy(own, top.row(i, i));
    addScaled(own, factor.row(i, i), phase);
    tau.set(i, 0, 1 + modulus(lead) / length);
    divideEntries(top.column(i, i + 1), own.get(0, 0));
    multiplyAdd(top.block(i + 1, i + 1), top.column(i, i + 1), own.row(0, 1), -1);
    copy(top.row(i, i), factor.row(i, i), negate(phase));
  }
  solveLower(weights.transpose(), panel.block(k, 0).transpose());
}
