/**
 * The QR-preconditioned QR SVD (Drmač, 2017). After a pivoted factorization, bidiagonalization and
 * QR iteration find each value of A = CD, D diagonal, with a relative error of about ε·κ(C). The
 * evidence for that is experimental; what is proved is normwise stability. Bidiagonalization can lose
 * small values when R is sparse or its entries decay fast, which Jacobi's method never does.
 */
import type { Dense } from "../matrix/dense";
import { clone } from "../matrix/transfer";
import type { Observer } from "../observer";
import { bidiagonalQr } from "./bidiagonal-qr";
import { decomposeTall, restore, type Svd } from "./decompose";
import { type Preconditioning, triangularize } from "./precondition";

/** Scaled to this power of two, a matrix has room for its squares above and its grading below. */
export const GRADED_EXPONENT = 470;

export interface PreconditionedPlan extends Preconditioning {
  readonly vectors: boolean;
  /** Decompose Rᴴ, and not R. A trapezoid is always decomposed so. */
  readonly lower?: boolean;
}

export interface GradedSvd extends Svd {
  /** The moduli of R's diagonal, as far as the rank. */
  readonly pivots: Float64Array;
  readonly condition: number;
}

/** Overwrites a tall column-major matrix. */
export function qrPreconditionedSvd(
  a: Dense,
  plan: PreconditionedPlan,
  observer: Observer,
): GradedSvd {
  const { r, condition, expand } = triangularize(a, plan, observer);
  const full = r.rows === r.cols;
  const pivots = Float64Array.from({ length: r.rows }, (_, k) => Math.abs(r.re(k, k)));
  const lower = plan.lower === true || !full;
  const core = { vectors: plan.vectors, solver: bidiagonalQr, qrFirst: false };
  const inner = decomposeTall(lower ? clone(r.adjoint()) : r, core, observer);
  return { ...expand(restore(inner, lower, 1)), pivots, condition };
}
