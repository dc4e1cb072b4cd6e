/** The SVD of any matrix: orient and scale, reduce to a bidiagonal, solve that, transform back. */
import { householderQr, upperTriangle } from "../factor/qr";
import { norm, scale } from "../kernels/entrywise";
import { applyReflectors } from "../kernels/reflectors";
import { Dense } from "../matrix/dense";
import { type Field, fieldOf, type Matrix, type Shape } from "../matrix/matrix";
import { clone, load } from "../matrix/transfer";
import { bandSilhouette, type Observer, unobserved } from "../observer";
import { adoptBidiagonal, type BidiagonalReduction } from "../reduce/bidiagonal";
import { bidiagonalize } from "../reduce/bidiagonalize";
import { scaleToward } from "../scalar";
import type { Structure } from "../structure/analyse";
import type { BidiagonalSolver, SingularVectors } from "./bidiagonal-solver";
import { divideAndConquer } from "./divide-conquer";
import { dqds } from "./dqds";

/** A = U·diag(values)·Vᴴ, values descending. The thin U and V are in the heap. */
export interface Svd {
  readonly values: Float64Array;
  readonly vectors?: SingularVectors;
}

/** The stages that make up one method. */
export interface SvdPlan {
  readonly vectors: boolean;
  /** By default, divide and conquer with vectors and dqds without. */
  readonly solver?: BidiagonalSolver;
  /** Takes a tall column-major matrix of norm near 1, which it may overwrite. */
  readonly reduce?: (a: Dense, observer: Observer) => BidiagonalReduction;
  /** Whether to factor A = QR and reduce only R. By default, where that takes fewer flops. */
  readonly qrFirst?: boolean;
}

/** From this shape on, factoring A = QR and reducing only R takes fewer flops. */
export function prefersQrFirst({ rows, cols }: Shape): boolean {
  return 3 * Math.max(rows, cols) >= 5 * Math.min(rows, cols) && Math.min(rows, cols) > 1;
}

export function isBidiagonal({ lowerBandwidth, upperBandwidth }: Structure): boolean {
  return lowerBandwidth + upperBandwidth <= 1;
}

/** The SVD of an input matrix. One that is bidiagonal already skips the reduction. */
export function decompose(
  matrix: Matrix,
  structure: Structure,
  plan: SvdPlan,
  observer: Observer,
): Svd {
  if (isBidiagonal(structure)) {
    const lower = structure.lowerBandwidth > 0;
    const factor = bidiagonalScale(structure.largest);
    const reduction = adoptBidiagonal(matrix, lower, factor);
    const shape = lower ? { rows: matrix.cols, cols: matrix.rows } : matrix;
    return restore(
      solveBidiagonalized(reduction, shape, fieldOf(matrix), plan, observer),
      lower,
      factor,
    );
  }
  const { tall, flipped, factor } = loadTall(matrix, structure.largest);
  return restore(decomposeTall(tall, plan, observer), flipped, factor);
}

/** The SVD of a view, which is left as it is. */
export function decomposeDense(a: Dense, plan: SvdPlan, observer: Observer = unobserved): Svd {
  const flipped = a.rows < a.cols;
  const tall = clone(flipped ? a.adjoint() : a);
  const factor = scaleToward(norm(tall));
  scale(tall, factor);
  return restore(decomposeTall(tall, plan, observer), flipped, factor);
}

/** Puts factor·A, or its adjoint if A is wide, in the heap, with its largest entry near 1. */
export function loadTall(
  matrix: Matrix,
  largest: number,
): { tall: Dense; flipped: boolean; factor: number } {
  const { rows, cols } = matrix;
  const flipped = rows < cols;
  const factor = scaleToward(largest);
  const tall = Dense.allocate(Math.max(rows, cols), Math.min(rows, cols), fieldOf(matrix));
  load(flipped ? tall.adjoint() : tall, matrix, factor);
  return { tall, flipped, factor };
}

/** Undoes the scaling and the flip. */
export function restore({ values, vectors }: Svd, flipped: boolean, factor: number): Svd {
  return {
    values: values.map((value) => value / factor),
    vectors: vectors && flipped ? { left: vectors.right, right: vectors.left } : vectors,
  };
}

/** Scales up to leave room for tiny values, but down only as far as overflow demands. */
export function bidiagonalScale(largest: number): number {
  return largest > 1e300 ? scaleToward(largest, 996) : Math.max(1, scaleToward(largest, 400));
}

/** The SVD of a tall column-major matrix as it is scaled. It is overwritten. */
export function decomposeTall(a: Dense, plan: SvdPlan, observer: Observer): Svd {
  const reduce = plan.reduce ?? bidiagonalize;
  if (!(plan.qrFirst ?? prefersQrFirst(a)))
    return solveBidiagonalized(reduce(a, observer), a, a.field, plan, observer);
  observer.stage("qr-factorization");
  const q = householderQr(a, observer);
  observer.form("triangular", bandSilhouette(a, 0, a.cols));
  const inner = reduce(upperTriangle(a), observer);
  const applyLeft: BidiagonalReduction["applyLeft"] = (target, onProgress) => {
    inner.applyLeft(target.rowRange(0, a.cols));
    applyReflectors(target, q, { onProgress });
  };
  return solveBidiagonalized({ ...inner, applyLeft }, a, a.field, plan, observer);
}

/** Solves the bidiagonal of a matrix of this shape and field, and transforms its vectors back. */
export function solveBidiagonalized(
  reduction: BidiagonalReduction,
  { rows, cols }: Shape,
  field: Field,
  { vectors, solver }: SvdPlan,
  observer: Observer,
): Svd {
  if (!vectors) {
    return { values: solver ? solver(reduction, undefined, observer) : dqds(reduction, observer) };
  }
  const order = reduction.diagonal.length;
  const left = Dense.identity(rows, order, field);
  const right = Dense.identity(cols, order, field);
  const top = (target: Dense): Dense => target.realPlane().rowRange(0, order);
  const inner = { left: top(left), right: top(right) };
  const values = (solver ?? divideAndConquer)(reduction, inner, observer);
  observer.stage("back-transformation");
  reduction.applyLeft(left, (fraction) => observer.progress(fraction / 2));
  reduction.applyRight(right, (fraction) => observer.progress((1 + fraction) / 2));
  return { values, vectors: { left, right } };
}
