import { sweepColumns } from "../kernels/column-sweep";
import { addScaled, copy, fill, norm, scale } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { defineTask, partsFor, shareStart } from "../kernels/pool";
import { multiply, multiplyAdd, productOf } from "../kernels/product";
import { applyReflectors, makeReflector, type Reflector } from "../kernels/reflectors";
import { Dense } from "../matrix/dense";
import { bandSilhouette, type Observer, unobserved } from "../observer";
import { divide, times } from "../scalar";
import type { BidiagonalReduction } from "./bidiagonal";

const PANEL_WIDTH = 24;
/** Entries of the trailing matrix that repay a thread. */
const GRAIN = 12_000;
/** Below this length, products with the unnormalized row could underflow. */
const SHORTEST_FUSED_ROW = 1e-120;

/**
 * Reduces a column-major m × n matrix, m ≥ n, of norm near 1, to a real upper bidiagonal by
 * reflectors from alternate sides (Golub and Kahan, 1965), in 4mn² − 4n³/3 flops.
 * The reflectors overwrite A, which must outlive the reduction.
 */
export function bidiagonalize(
  a: Dense,
  observer: Observer = unobserved,
  panelWidth = PANEL_WIDTH,
): BidiagonalReduction {
  const { rows, cols, field } = a;
  const diagonal = new Float64Array(cols);
  const offDiagonal = new Float64Array(Math.max(0, cols - 1));
  const leftTau = Dense.zeros(cols, 1, field);
  const rightTau = Dense.zeros(offDiagonal.length, 1, field);
  observer.stage("bidiagonalization");
  const history = new ReductionHistory(a, observer);

  for (let start = 0; start < cols; start += panelWidth) {
    const width = Math.min(panelWidth, cols - start);
    history.startPanel(start);
    scoped(() => {
      const panel = new Panel(a.block(start, start), width);
      for (let step = 0, k = start; step < width; step++, k++) {
        const [left, right] = scoped(() => panel.reduce(step));
        diagonal[k] = left.beta;
        leftTau.set(k, 0, left.tau);
        if (right) {
          offDiagonal[k] = right.beta;
          rightTau.set(k, 0, right.tau);
        }
        history.step(k, left.beta, right?.beta ?? 0);
      }
      panel.updateRest(width);
    });
  }
  observer.form("bidiagonal", bandSilhouette({ rows, cols }, 0, 1));

  const right = { vectors: a.block(0, 1, offDiagonal.length).adjoint(), tau: rightTau };
  return {
    diagonal,
    offDiagonal,
    applyLeft: (target, onProgress) =>
      applyReflectors(target, { vectors: a, tau: leftTau }, { onProgress }),
    applyRight: (target, onProgress) => applyReflectors(target.block(1, 0), right, { onProgress }),
  };
}

/**
 * A few steps whose updates are delayed (Dongarra, Hammarling and Sorensen, 1989): the current
 * matrix is A − L·Rᴴ. Step k adds columns (u, x) to L and (y, v) to R, where u and v are its
 * reflectors' vectors, y = τ·Aᴴu and x = π·A·v for the matrix as it then stands.
 */
class Panel {
  private readonly left: Dense;
  private readonly right: Dense;

  constructor(
    private readonly a: Dense,
    width: number,
  ) {
    this.left = Dense.allocate(a.rows, 2 * width, a.field);
    this.right = Dense.allocate(a.cols, 2 * width, a.field);
  }

  /** Clears column k below the diagonal, and row k past the superdiagonal if there is one. */
  reduce(k: number): [Reflector, Reflector?] {
    const { a } = this;
    const left = this.left.block(k, 0, a.rows - k, 2 * k);
    const column = a.column(k, k);
    multiplyAdd(column, left, this.right.block(k, 0, 1, 2 * k).adjoint(), -1);
    const reflector = makeReflector(column);
    if (k + 1 === a.cols) return [reflector];

    const u = this.left.column(2 * k, k);
    copy(u, column);
    const rest = a.block(k, k + 1);
    const parts = partsFor(rest.rows * rest.cols * (a.isComplex ? 4 : 1), GRAIN);
    const sums = Dense.allocate(rest.rows, parts, a.field);
    const right = this.right.block(k + 1, 0, rest.cols, 2 * k + 2);
    const { re, im } = reflector.tau;
    sharedSweep.run(parts, rest, u, re, im, left.row(0), productOf(left.adjoint(), u), right, sums);
    return [reflector, this.reduceRow(k, sums.block(1, 0))];
  }

  /** R's newest column holds r, the conjugate of row k; the columns of `sums` add up to A·r. */
  private reduceRow(k: number, sums: Dense): Reflector {
    const rest = this.a.block(k + 1, k + 1);
    const v = this.right.column(2 * k + 1, k + 1);
    const x = this.left.column(2 * k + 1, k + 1);
    const reflector = reflectSweptRow(x, rest, v, sums);
    copy(this.a.row(k, k + 1).adjoint(), v);
    const overlap = productOf(this.right.block(k + 1, 0, rest.cols, 2 * k + 1).adjoint(), v);
    multiplyAdd(x, this.left.block(k + 1, 0, rest.rows, 2 * k + 1), overlap, -1);
    scale(x, reflector.tau);
    return reflector;
  }

  updateRest(steps: number): void {
    const { a, left, right } = this;
    multiplyAdd(a.block(steps, steps), left.block(steps, 0), right.block(steps, 0).adjoint(), -1);
  }
}

/** Turns r into its reflector's v, and sets x = A·v, given columns `sums` that add up to A·r. */
export function reflectSweptRow(x: Dense, a: Dense, r: Dense, sums: Dense): Reflector {
  const alpha = r.get(0);
  const reflector = makeReflector(r);
  const { tau, beta } = reflector;
  if (tau.re === 0) {
    copy(x, a.column(0));
  } else if (Math.abs(beta) < SHORTEST_FUSED_ROW) {
    multiply(x, a, r);
  } else {
    // v = (r − β·e₁)/(α − β), so A·v follows from A·r without another pass.
    const weight = divide(1, { re: alpha.re - beta, im: alpha.im });
    copy(x, a.column(0), times(weight, -beta));
    for (let part = 0; part < sums.cols; part++) addScaled(x, sums.column(part), weight);
  }
  return reflector;
}

/** Each part finds y and r for its columns of A, and their share of A·r. */
const sharedSweep = defineTask(
  "bidiagonal-sweep",
  (
    part,
    parts,
    a: Dense,
    u: Dense,
    tauRe: number,
    tauIm: number,
    leftRow: Dense,
    leftOverlap: Dense,
    right: Dense,
    sums: Dense,
  ) => {
    const start = shareStart(a.cols, part, parts, 4);
    const end = shareStart(a.cols, part + 1, parts, 4);
    const own = a.columnRange(start, end);
    const delayed = right.block(start, 0, own.cols, leftRow.cols);
    const y = right.block(start, leftRow.cols, own.cols, 1);
    const r = right.block(start, leftRow.cols + 1, own.cols, 1);
    multiply(y, delayed, leftOverlap, -1);
    copy(r, own.row(0).adjoint());
    multiplyAdd(r, delayed, leftRow.adjoint(), -1);
    fill(sums.column(part), 0);
    sweepColumns(own, u, { re: tauRe, im: tauIm }, y, r, sums.column(part));
  },
);

/** Reports each step's two entries and the norm that is still to reduce, over the whole norm. */
class ReductionHistory {
  private readonly whole: number;
  private measured: number;
  private remaining: number;

  constructor(
    private readonly a: Dense,
    private readonly observer: Observer,
  ) {
    this.whole = norm(a) || 1;
    this.measured = this.remaining = 1;
  }

  /** Subtracting squares cancels, so the remainder is measured again once it has shrunk. */
  startPanel(k: number): void {
    if (this.remaining > 1e-4 * this.measured) return;
    this.measured = this.remaining = (norm(this.a.block(k, k)) / this.whole) ** 2;
  }

  step(k: number, diagonal: number, offDiagonal: number): void {
    const { rows, cols } = this.a;
    const entries = [Math.abs(diagonal) / this.whole, Math.abs(offDiagonal) / this.whole];
    const known = this.remaining > 1e-12 * this.measured;
    this.observer.step("bidiagonal-entries", [...entries, known ? Math.sqrt(this.remaining) : NaN]);
    this.remaining -= entries[0] ** 2 + entries[1] ** 2;
    const work = (done: number): number => (cols - done) ** 2 * (3 * rows - cols - 2 * done);
    this.observer.progress(1 - work(k + 1) / work(0));
  }
}
