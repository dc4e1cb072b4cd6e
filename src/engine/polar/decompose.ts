/** A = UH for a tall or square A of any rank, by an iteration that needs full rank. */
import { Unsuitable } from "../errors";
import { pivotedQr } from "../factor/pivoted-qr";
import { householderQr, upperTriangle } from "../factor/qr";
import { copy, fill, norm, permuteColumns } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { multiply, productOf } from "../kernels/product";
import { applyReflectors } from "../kernels/reflectors";
import { Dense } from "../matrix/dense";
import { clone } from "../matrix/transfer";
import type { Observer } from "../observer";
import { EPSILON, scaleToward } from "../scalar";
import { invertPermutation } from "../structure/permute";
import { tripletsOf } from "../svd/subspaces";
import { asymmetry } from "../verify/norms";
import { hermitianPart } from "./gram";

/** A stable run stays under 2. */
const STABLE_RATIO = 8;

export interface PolarIteration {
  /** Whether it inverts X, which must then be square. */
  readonly square: boolean;
  /** Whether to measure the backward error, and to start again with column pivoting if it is large. */
  readonly guarded?: boolean;
  /** Overwrites X with its orthonormal polar factor. False, and X is spoilt, if X is singular. */
  run(x: Dense, observer: Observer): boolean;
}

export interface Polar {
  readonly u: Dense;
  readonly h: Dense;
  /** The order of the nonsingular core, if the iteration could not take A itself. */
  readonly core?: number;
}

/** U = PQᴴ from the SVD PΣQᴴ. */
export const throughSvd: PolarIteration = {
  square: false,
  run(x, observer) {
    const { left, right } = tripletsOf(x, observer);
    multiply(x, left, right.adjoint());
    return true;
  },
};

/**
 * A power of two that makes a largest entry moderate. One that is moderate already is left alone,
 * or a nearly orthonormal matrix would lose its head start.
 */
export function moderateScale(largest: number): number {
  return Math.abs(Math.log2(largest)) <= 10 ? 1 : scaleToward(largest);
}

/** Allocates both factors of a moderately scaled A, which is left as it is. */
export function polarDecomposition(a: Dense, iteration: PolarIteration, observer: Observer): Polar {
  const u = Dense.allocate(a.rows, a.cols, a.field);
  const direct =
    a.cols === 0 ||
    (scoped(() => forFullRank(u, a, iteration, observer)) &&
      (!iteration.guarded || isBackwardStable(u, a)));
  const core = direct ? undefined : scoped(() => forAnyRank(u, a, iteration, observer));
  observer.stage("hermitian-factor");
  const h = Dense.allocate(a.cols, a.cols, a.field);
  scoped(() => copy(h, hermitianPart(productOf(u.adjoint(), a))));
  return { u, h, core };
}

/** The skew part of UᴴA is what A must give up for U to be its exact polar factor. */
function isBackwardStable(u: Dense, a: Dense): boolean {
  return asymmetry(u.adjoint(), a) <= STABLE_RATIO * a.rows * EPSILON * norm(a);
}

function forFullRank(u: Dense, a: Dense, iteration: PolarIteration, observer: Observer): boolean {
  if (!iteration.square || a.rows === a.cols) {
    copy(u, a);
    return iteration.run(u, observer);
  }
  observer.stage("qr-factorization");
  const packed = clone(a);
  const q = householderQr(packed, observer);
  const r = upperTriangle(packed);
  if (!iteration.run(r, observer)) return false;
  embed(u, r);
  applyReflectors(u, q);
  return true;
}

/**
 * The complete orthogonal decomposition A = P·diag(T, 0)·Qᴴ gives U = P·diag(U_T, I)·Qᴴ.
 * Returns the order of T.
 */
function forAnyRank(u: Dense, a: Dense, iteration: PolarIteration, observer: Observer): number {
  observer.event("fallback");
  observer.stage("complete-orthogonal");
  const packed = clone(a);
  const negligible = EPSILON * norm(a);
  const {
    reflectors,
    order,
    steps: rank,
  } = pivotedQr(packed, observer, (_, norms) => norms.every((size) => size <= negligible));
  const rows = clone(upperTriangle(packed.rowRange(0, rank)).adjoint());
  const right = householderQr(rows);
  const core = clone(upperTriangle(rows).adjoint());
  if (rank > 0 && !iteration.run(core, observer)) throw new Unsuitable("breakdown", rank);
  embed(u, core);
  applyReflectors(u.rowRange(0, a.cols).adjoint(), right);
  applyReflectors(u, reflectors);
  permuteColumns(u, invertPermutation(order));
  return rank;
}

/** U = diag(core, I), over rows of zeros. */
function embed(u: Dense, core: Dense): void {
  fill(u, 0);
  fill(u.diagonal(), 1);
  copy(u.block(0, 0, core.rows, core.cols), core);
}
