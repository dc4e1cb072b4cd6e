/** The Rayleigh–Ritz procedure: the best approximations to eigenpairs that a subspace holds. */
import { hermitianEigen } from "../eigen/hermitian/decompose";
import { addScaled, copy, norm, permuteColumns } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { productOf } from "../kernels/product";
import { Dense } from "../matrix/dense";
import type { Numbers } from "../matrix/matrix";
import type { Operator } from "../matrix/operator";
import type { Complex } from "../scalar";
import { imageOf } from "../verify/norms";

/** Rows of a basis that are combined at a time. */
const STRIP = 8192;

export interface RitzPairs {
  /** Ascending. */
  readonly values: Float64Array;
  /** The Ritz vectors are the basis times these. */
  readonly coordinates: Dense;
}

/** For the lower triangle of a Hermitian matrix QᴴAQ. */
export function ritzPairs(projected: Dense): RitzPairs {
  const { values, vectors } = hermitianEigen(projected, { vectors: true });
  return { values, coordinates: vectors as Dense };
}

/** For an orthonormal Q and its images AQ under a Hermitian A. */
export function rayleighRitz(basis: Dense, images: Dense): RitzPairs {
  return ritzPairs(productOf(basis.adjoint(), images));
}

/** Overwrites the first columns of Q with Q·S, by strips, so that no second basis is stored. */
export function combineColumns(basis: Dense, coordinates: Dense): void {
  for (let first = 0; first < basis.rows; first += STRIP) {
    const strip = basis.rowRange(first, Math.min(basis.rows, first + STRIP));
    scoped(() => copy(strip.columnRange(0, coordinates.cols), productOf(strip, coordinates)));
  }
}

/** Allocates a copy of the given columns. */
export function selectColumns(source: Dense, columns: readonly number[]): Dense {
  const selected = Dense.allocate(source.rows, columns.length, source.field);
  columns.forEach((col, place) => copy(selected.column(place), source.column(col)));
  return selected;
}

/** Moves the given columns to the front, in that order. */
export function keepColumns(target: Dense, kept: readonly number[]): void {
  const others = Array.from({ length: target.cols }, (_, j) => j).filter((j) => !kept.includes(j));
  permuteColumns(target, [...kept, ...others]);
}

export function realValues(values: Float64Array): Complex[] {
  return Array.from(values, (re) => ({ re, im: 0 }));
}

/** ‖A·xⱼ − λⱼ·yⱼ‖ for each column: Y is X for eigenpairs, B·X for a pencil, and U for A·V = U·Σ. */
export function residualNorms(a: Operator, x: Dense, values: Numbers, y: Dense = x): Float64Array {
  return values.re.map((re, j) =>
    scoped(() => {
      const image = imageOf(a, x.column(j), values.im ? "complex" : y.field);
      addScaled(image, y.column(j), { re: -re, im: -(values.im?.[j] ?? 0) });
      return norm(image);
    }),
  );
}
