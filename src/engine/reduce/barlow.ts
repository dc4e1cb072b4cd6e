/**
 * Barlow's one-sided bidiagonalization A = U·B·Vᴴ (Barlow, Bosner and Drmač, 2005), in 3mn² flops.
 * Transformations act on the right only, and each column of U needs orthogonalizing against just
 * the one before. B is backward stable, although U loses orthogonality in proportion to κ(A).
 */
import { householderQr } from "../factor/qr";
import { addScaled, copy, norm, rotate, scale } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { dot } from "../kernels/matrix-vector";
import { multiplyAdd, productOf } from "../kernels/product";
import {
  applyReflectors,
  formReflectors,
  makeReflector,
  type Reflector,
} from "../kernels/reflectors";
import { Rotation } from "../kernels/rotations";
import { Dense } from "../matrix/dense";
import { bandSilhouette, type Observer, unobserved } from "../observer";
import { type Complex, modulus, negate } from "../scalar";
import { type BidiagonalReduction, phaseOf } from "./bidiagonal";

/** In a matrix of norm near 1, a shorter column counts as zero. Its u is zero too. */
const SHORTEST = 1e-290;

export interface OneSidedReduction extends BidiagonalReduction {
  /** U as it was computed, in A's place. */
  readonly basis: Dense;
}

/** What every form of the method builds: B, with U in place of A, and V as reflectors. */
export class OneSidedState {
  readonly diagonal: Float64Array;
  readonly offDiagonal: Float64Array;
  private readonly vectors: Dense;
  private readonly tau: Dense;
  private readonly whole: number;

  constructor(
    readonly a: Dense,
    private readonly observer: Observer,
  ) {
    const count = Math.max(0, a.cols - 1);
    observer.stage("one-sided-bidiagonalization");
    this.diagonal = new Float64Array(a.cols);
    this.offDiagonal = new Float64Array(count);
    this.vectors = Dense.allocate(count, count, a.field);
    this.tau = Dense.zeros(count, 1, a.field);
    this.whole = norm(a) || 1;
  }

  /** Turns column k into uₖ. */
  orthogonalize(k: number): Dense {
    const u = this.a.column(k);
    if (k > 0) addScaled(u, this.a.column(k - 1), -this.offDiagonal[k - 1]);
    scale(u, this.setLength(k, norm(u)));
    return u;
  }

  /** Records Bₖₖ, and returns the factor that normalizes column k. */
  setLength(k: number, length: number): number {
    const above = Math.abs(this.offDiagonal[k - 1] ?? NaN);
    this.observer.step("one-sided-entries", [length / this.whole, above / this.whole]);
    this.observer.progress(1 - (1 - (k + 1) / this.a.cols) ** 2);
    this.diagonal[k] = length;
    return length < SHORTEST ? 0 : 1 / length;
  }

  /** Records the reflector of step k, which acts on the columns after k. */
  keep(k: number, v: Dense, { tau, beta }: Reflector): void {
    copy(this.vectors.column(k, k), v);
    this.tau.set(k, 0, tau);
    this.offDiagonal[k] = beta;
  }

  /** The reduction's `applyLeft` needs the left singular vectors of B, in descending order. */
  finish(): OneSidedReduction {
    const { a, diagonal, offDiagonal, vectors, tau } = this;
    this.observer.form("bidiagonal", bandSilhouette(a, 0, 1));
    return {
      diagonal,
      offDiagonal,
      basis: a,
      applyLeft: (target) =>
        scoped(() => orthonormalize(target, productOf(a, target.rowRange(0, a.cols)))),
      applyRight: (target, onProgress) =>
        applyReflectors(target.block(1, 0), { vectors, tau }, { onProgress }),
    };
  }
}

/** Vector k is off by about ε·σ₁/σₖ, so mending each against those before it changes A by ε·σ₁. */
function orthonormalize(target: Dense, vectors: Dense): void {
  const q = formReflectors(householderQr(vectors));
  for (let j = 0; j < q.cols; j++)
    copy(target.column(j), q.column(j), vectors.re(j, j) < 0 ? -1 : 1);
}

/** M = M·(I − τvvᴴ) */
export function reflectColumns(m: Dense, v: Dense, tau: Complex): void {
  const image = productOf(m, v);
  scale(image, negate(tau));
  multiplyAdd(m, image, v.adjoint());
}

/** Takes a column-major m × n matrix, m ≥ n, of norm near 1, which must outlive the reduction. */
export function barlow(a: Dense, observer: Observer = unobserved): OneSidedReduction {
  const state = new OneSidedState(a, observer);
  for (let k = 0; k < a.cols; k++) reflectAgainst(state, k, state.orthogonalize(k));
  return state.finish();
}

/**
 * Ralha's (2003) predecessor, which finishes the reflectors before it orthogonalizes anything.
 * It is unstable: the small values lose up to half their digits.
 */
export function ralha(a: Dense, observer: Observer = unobserved): OneSidedReduction {
  const state = new OneSidedState(a, observer);
  for (let k = 0; k < a.cols; k++) reflectAgainst(state, k, a.column(k));
  for (let k = 0; k < a.cols; k++) {
    if (k > 0) state.offDiagonal[k - 1] = dot(a.column(k - 1), a.column(k)).re;
    state.orthogonalize(k);
  }
  return state.finish();
}

/** Makes all the columns after k + 1 orthogonal to u. */
function reflectAgainst(state: OneSidedState, k: number, u: Dense): void {
  const rest = state.a.block(0, k + 1);
  if (rest.cols === 0) return;
  scoped(() => {
    const v = productOf(rest.adjoint(), u);
    const reflector = makeReflector(v);
    state.keep(k, v, reflector);
    reflectColumns(rest, v, reflector.tau);
  });
}

/** Barlow's method with plane rotations, whose error bound is smaller by a factor of up to n. */
export function barlowByRotations(a: Dense, observer: Observer = unobserved): OneSidedReduction {
  const state = new OneSidedState(a, observer);
  const v = Dense.identity(a.cols, a.cols, a.field);
  for (let k = 0; k < a.cols; k++) {
    const u = state.orthogonalize(k);
    if (k + 1 === a.cols) break;
    const targets = [a.block(0, k + 1), v.block(0, k + 1)];
    state.offDiagonal[k] = scoped(() => rotateAway(productOf(targets[0].adjoint(), u), targets));
  }
  return {
    ...state.finish(),
    applyRight: (target) => scoped(() => copy(target, productOf(v, target))),
  };
}

/** Gathers z into its first entry, which it returns, and does the same to the targets' columns. */
function rotateAway(z: Dense, targets: readonly Dense[]): number {
  const rotation = new Rotation();
  let gathered = 0;
  for (let j = z.rows - 1; j >= 0; j--) {
    const phase = phaseOf(z.get(j), { re: 1, im: 0 });
    gathered = rotation.eliminate(modulus(z.get(j)), gathered);
    for (const target of targets) {
      scale(target.column(j), phase);
      if (j + 1 < z.rows)
        rotate(target.column(j), target.column(j + 1), rotation.cosine, rotation.sine);
    }
  }
  return gathered;
}
