/** From a tall dense matrix to an upper band, by panels from alternate sides (Großer and Lang, 1999). */
import { factorPanel } from "../factor/qr";
import { copy, norm } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { multiply, multiplyAdd, productOf } from "../kernels/product";
import {
  applyBlockReflector,
  applyReflectors,
  type BlockReflector,
  type Reflectors,
} from "../kernels/reflectors";
import { Dense } from "../matrix/dense";
import { clone } from "../matrix/transfer";
import { bandSilhouette, type Observer } from "../observer";

/** A = Q·B·Pᴴ, where B has `width` superdiagonals. */
export interface BandReduction {
  /** B, in the places of its band. The others may hold anything. */
  readonly band: Dense;
  readonly width: number;
  /** X = Q·X */
  applyLeft(target: Dense): void;
  /** X = P·X */
  applyRight(target: Dense): void;
}

/** Overwrites A, which is column-major and must outlive the reduction. */
export type BandReducer = (a: Dense, width: number, observer: Observer) => BandReduction;

/**
 * The standard form: a QR factorization of each block column, then an LQ factorization of its
 * block row. Below that row the first update waits for the second, which saves a pass.
 */
export const reduceToUpperBand: BandReducer = (a, width, observer) => {
  const left = { vectors: a, tau: Dense.zeros(a.cols, 1, a.field) };
  const right = reflectorsBeyond(a.rowRange(0, a.cols).adjoint(), width);
  forEachPanel(a, width, observer, (start, size) =>
    scoped(() => {
      const q = factorInPlace(a.block(start, start, a.rows - start, size), left.tau, start);
      const rest = a.block(start, start + size);
      if (rest.cols === 0) return;
      const y = leftWeights(rest, q);
      const row = rest.rowRange(0, size);
      multiplyAdd(row, q.v.rowRange(0, size), y.adjoint(), -1);
      const p = factorInPlace(row.adjoint(), right.tau, start);
      updateBothSides(rest.block(size, 0), q.v.block(size, 0), y, p, observer);
    }),
  );
  return {
    band: a,
    width,
    applyLeft: (target) => applyReflectors(target, left),
    applyRight: (target) => applyBeyond(target, right),
  };
};

/**
 * The rank-2b form: both panels lie outside the band and are factored first, which leaves b
 * diagonals on each side. A banded QR factorization then moves them all above.
 */
export const reduceByRank2b: BandReducer = (a, width, observer) => {
  const left = reflectorsBeyond(a, width);
  const right = reflectorsBeyond(a.rowRange(0, a.cols).adjoint(), width);
  forEachPanel(a, width, observer, (start, size) =>
    scoped(() => {
      const below = a.rows - start - width;
      if (below <= 0) return;
      const q = factorInPlace(a.block(start + width, start, below, size), left.tau, start);
      if (start + width >= a.cols) return;
      const p = factorInPlace(a.block(start, start + width, width).adjoint(), right.tau, start);
      const rest = a.block(start + width, start + width);
      updateBothSides(rest, q.v, leftWeights(rest, q), p, observer);
    }),
  );
  observer.form("two-sided-band", bandSilhouette(a, width, width));
  const folded = bandedQr(a, width);
  return {
    band: folded.vectors,
    width: 2 * width,
    applyLeft(target) {
      applyReflectors(target.rowRange(0, folded.vectors.rows), folded);
      applyBeyond(target, left);
    },
    applyRight: (target) => applyBeyond(target, right),
  };
};

/** Visits the panels, and reports the norm of what each leaves unreduced. */
export function forEachPanel(
  a: Dense,
  width: number,
  observer: Observer,
  reduce: (start: number, size: number) => void,
): void {
  const whole = norm(a) || 1;
  // A measurement is a pass over the matrix, so only every few panels get one.
  const spacing = Math.ceil(a.cols / width / 16);
  for (let start = 0, panel = 0; start < a.cols; start += width, panel++) {
    const end = Math.min(a.cols, start + width);
    reduce(start, end - start);
    if (panel % spacing === 0) observer.step("still-to-band", norm(a.block(end, end)) / whole);
    observer.progress(1 - (1 - end / a.cols) ** 3);
  }
}

/** Places in A for reflectors that spare the first `width` rows. */
function reflectorsBeyond(a: Dense, width: number): Reflectors {
  const rows = Math.max(0, a.rows - width);
  const count = Math.min(rows, a.cols);
  return { vectors: a.block(width, 0, rows, count), tau: Dense.zeros(count, 1, a.field) };
}

function applyBeyond(target: Dense, q: Reflectors): void {
  applyReflectors(target.block(target.rows - q.vectors.rows, 0), q);
}

/** Factors any view in place, notes its τ from index `start`, and allocates its block reflector. */
function factorInPlace(panel: Dense, tau: Dense, start: number): BlockReflector {
  const columns = panel.rowStride === 1 ? panel : clone(panel);
  const block = factorPanel(columns);
  if (columns !== panel) copy(panel, columns);
  copy(tau.rowRange(start, start + block.t.rows), block.t.diagonal());
  return block;
}

/** Allocates the Y of QᴴM = M − V·Yᴴ. */
function leftWeights(m: Dense, { v, t }: BlockReflector): Dense {
  return productOf(productOf(m.adjoint(), v), t);
}

/** M = (M − V·Yᴴ)·P = M − [V X]·[Y U]ᴴ, where P = I − U·T·Uᴴ and X = (M − V·Yᴴ)·U·T. */
function updateBothSides(
  m: Dense,
  v: Dense,
  y: Dense,
  p: BlockReflector,
  observer: Observer,
): void {
  const depth = v.cols + p.v.cols;
  const left = Dense.allocate(m.rows, depth, m.field);
  const right = Dense.allocate(m.cols, depth, m.field);
  copy(left.columnRange(0, v.cols), v);
  copy(right.columnRange(0, v.cols), y);
  copy(right.block(0, v.cols), p.v);
  const image = productOf(m, p.v);
  multiplyAdd(image, v, productOf(y.adjoint(), p.v), -1);
  multiply(left.block(0, v.cols), image, p.t);
  multiplyAdd(m, left, right.adjoint(), -1);
  observer.count("product-flops", 4 * m.rows * m.cols * depth);
}

/** Allocates the QR factorization of the entries within `width` of A's diagonal. */
function bandedQr(a: Dense, width: number): Reflectors {
  const rows = Math.min(a.rows, a.cols + width);
  const band = Dense.zeros(rows, a.cols, a.field);
  for (let j = 0; j < a.cols; j++) {
    const top = Math.max(0, j - width);
    const length = Math.min(rows, j + width + 1) - top;
    copy(band.block(top, j, length, 1), a.block(top, j, length, 1));
  }
  const tau = Dense.zeros(a.cols, 1, a.field);
  for (let start = 0; start < a.cols; start += width) {
    const [height, reach] = [
      Math.min(2 * width, rows - start),
      Math.min(3 * width, a.cols - start),
    ];
    const window = band.block(start, start, height, reach);
    const size = Math.min(width, reach);
    scoped(() =>
      applyBlockReflector(
        window.block(0, size),
        factorInPlace(window.columnRange(0, size), tau, start),
        true,
      ),
    );
  }
  return { vectors: band, tau };
}
