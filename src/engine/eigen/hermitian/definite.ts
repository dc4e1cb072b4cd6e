/**
 * Eigenvalues of a positive definite H as the squared singular values of its pivoted Cholesky
 * factor (Veselić and Hari, 1989; Drmač, 2017). Each has a relative error of about ε‖Hₛ⁻¹‖, where
 * Hₛ is H scaled to a unit diagonal.
 */
import { cauchyFactor } from "../../factor/cauchy";
import { pivotedCholesky } from "../../factor/cholesky";
import { permuteRows } from "../../factor/pivoting";
import { oneSidedJacobi } from "../../jacobi/one-sided";
import { norm, permuteColumns } from "../../kernels/entrywise";
import { scoped } from "../../kernels/heap";
import { multiplyAdd } from "../../kernels/product";
import { Dense } from "../../matrix/dense";
import type { Matrix } from "../../matrix/matrix";
import { load, toDense } from "../../matrix/transfer";
import { bandSilhouette, type Observer, unobserved } from "../../observer";
import { bidiagonalize } from "../../reduce/bidiagonalize";
import { EPSILON, scaleToward } from "../../scalar";
import { bidiagonalQr, shiftedQr } from "../../svd/bidiagonal-qr";
import { completed, RANK_RULES, scaledCondition } from "../../svd/precondition";
import { GRADED_EXPONENT, qrPreconditionedSvd } from "../../svd/qr-preconditioned";

/** PᵀHP·scale² = LLᴴ + S, where L is a lower trapezoid and row i belongs to row order[i] of H. */
export interface DefiniteFactor {
  readonly l: Dense;
  readonly order: Int32Array;
  readonly scale: number;
  /** Whether S is more than rounding error, which shows H to be indefinite. */
  readonly indefinite: boolean;
  /** What the rounding of this factor is multiplied by in the values; infinite unless L is square. */
  readonly condition: number;
}

/** L's singular values, descending, and its left vectors. It may overwrite L. */
export type Core = (
  l: Dense,
  vectors: boolean,
  observer: Observer,
) => { values: Float64Array; left?: Dense };

/** Only the accuracy of Jacobi's method is proved. The others lose it on some sparse matrices. */
export const DEFINITE_CORES = {
  jacobi(l, vectors, observer) {
    const svd = oneSidedJacobi(l, { vectors }, observer);
    return { values: svd.values, left: svd.vectors?.left };
  },
  qr(l, vectors, observer) {
    const reduction = bidiagonalize(l, observer);
    if (!vectors) return { values: bidiagonalQr(reduction, undefined, observer) };
    const left = Dense.identity(l.rows, l.cols, l.field);
    const targets = { left: [left.realPlane().rowRange(0, l.cols)], right: [] };
    const values = shiftedQr(reduction, targets, observer);
    observer.stage("back-transformation");
    reduction.applyLeft(left, (fraction) => observer.progress(fraction));
    return { values, left };
  },
  qrq(l, vectors, observer) {
    const svd = qrPreconditionedSvd(l, { vectors, stop: RANK_RULES.high() }, observer);
    return { values: svd.values, left: svd.vectors?.left };
  },
} satisfies Record<string, Core>;

/** The scale of L. Its square, which multiplies H, must be a double too. */
function factorScale(largest: number): number {
  return Math.min(scaleToward(Math.sqrt(largest), GRADED_EXPONENT), scaleToward(1, 511));
}

/** Whether the factorization reaches its end. `largest` is the size of the largest entry. */
export function factorsFully(matrix: Matrix, largest: number): boolean {
  const factor = factorScale(largest) ** 2;
  return scoped(() => pivotedCholesky(toDense(matrix, factor)).rank === matrix.rows);
}

/** Allocates the factor of a Hermitian matrix, which goes on for as long as a pivot is positive. */
export function factorDefinite(
  matrix: Matrix,
  largest: number,
  observer: Observer = unobserved,
): DefiniteFactor {
  observer.stage("cholesky-factorization");
  const scale = factorScale(largest);
  const factor = scale * scale;
  const h = toDense(matrix, factor);
  const rounding = matrix.rows * EPSILON * norm(h);
  const factorAbove = (threshold: number): DefiniteFactor => {
    const { order, rank } = pivotedCholesky(h, threshold, observer);
    const l = h.columnRange(0, rank);
    // Scaling the rows of L scales H to a unit diagonal.
    const condition = rank === h.rows ? scaledCondition(l.adjoint(), "upper") ** 2 : Infinity;
    const indefinite = rank < h.rows && !(remainderOf(matrix, factor, l, order) <= 4 * rounding);
    return { l, order, scale, indefinite, condition };
  };
  const whole = factorAbove(0);
  if (!whole.indefinite) return whole;
  // In a semidefinite matrix, a pivot that is mere rounding error can magnify what is left.
  load(h, matrix, factor);
  return factorAbove(EPSILON * largest * factor);
}

/** ‖S‖ */
function remainderOf(matrix: Matrix, factor: number, l: Dense, order: Int32Array): number {
  return scoped(() => {
    const h = toDense(matrix, factor);
    permuteRows(h, order);
    permuteColumns(h, order);
    const [rest, below] = [h.block(l.cols, l.cols), l.block(l.cols, 0)];
    multiplyAdd(rest, below, below.adjoint(), -1);
    return norm(rest);
  });
}

/** Each entry of this factor is accurate, so only the condition of its scaled columns matters. */
export function factorCauchy(
  generators: Float64Array,
  largest: number,
  observer: Observer = unobserved,
): DefiniteFactor {
  observer.stage("cholesky-factorization");
  const scale = factorScale(largest);
  const { l, order } = cauchyFactor(generators, scale);
  const condition = l.cols === l.rows ? 2 * scaledCondition(l, "lower") : Infinity;
  return { l, order, scale, indefinite: false, condition };
}

/**
 * The eigenvalues, descending, and vectors of P·LLᴴ·Pᵀ/scale². For an indefinite H there is one
 * for each column of L; otherwise zeros fill up the spectrum. L is overwritten.
 */
export function eigenpairsOfFactor(
  { l, order, scale, indefinite }: DefiniteFactor,
  core: Core,
  vectors: boolean,
  observer: Observer,
): { values: Float64Array; vectors?: Dense; pivots: Float64Array } {
  observer.form("triangular", bandSilhouette(l, l.rows, 0));
  const square = (entry: number): number => (entry / scale) ** 2;
  const pivots = Float64Array.from({ length: l.cols }, (_, k) => square(l.re(k, k)));
  const svd = core(l, vectors, observer);
  const length = indefinite ? l.cols : l.rows;
  const values = Float64Array.from({ length }, (_, k) => square(svd.values[k] ?? 0));
  pivots.forEach((pivot, k) => observer.step("pivots-and-values", [pivot, values[k]]));
  return { values, pivots, vectors: svd.left && completed(svd.left, order).columnRange(0, length) };
}
