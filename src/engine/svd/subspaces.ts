/** What follows from an SVD and one threshold: rank, subspaces and the pseudo-inverse (Bosner, 2006). */
import { extendBasis } from "../factor/basis";
import { copy, scale } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { multiply, productOf } from "../kernels/product";
import { Dense } from "../matrix/dense";
import type { Shape } from "../matrix/matrix";
import { clone } from "../matrix/transfer";
import { type Observer, unobserved } from "../observer";
import { EPSILON } from "../scalar";
import { decomposeDense } from "./decompose";

/** A = left·diag(values)·rightᴴ, thin, with the values descending. */
export interface Triplets {
  readonly values: Float64Array;
  readonly left: Dense;
  readonly right: Dense;
}

export function tripletsOf(a: Dense, observer: Observer = unobserved): Triplets {
  const { values, vectors } = decomposeDense(a, { vectors: true }, observer);
  if (!vectors) throw new Error("the SVD gave no vectors");
  return { values, ...vectors };
}

export function singularValuesOf(a: Dense): Float64Array {
  return scoped(() => decomposeDense(a, { vectors: false }).values.slice());
}

export function sliceTriplets(svd: Triplets, start: number, end = svd.values.length): Triplets {
  return {
    values: svd.values.subarray(start, end),
    left: svd.left.columnRange(start, end),
    right: svd.right.columnRange(start, end),
  };
}

/** max(m, n)·ε·σ₁: values up to this size may be due to rounding alone. */
export function noiseLevel({ rows, cols }: Shape, values: Float64Array): number {
  return Math.max(rows, cols) * EPSILON * (values[0] ?? 0);
}

export function countAbove(values: Float64Array, threshold: number): number {
  return values.filter((value) => value > threshold).length;
}

/** The triplets of A that stand above the noise. Their left vectors span its range. */
export function significantTriplets(a: Dense, observer: Observer = unobserved): Triplets {
  const svd = tripletsOf(a, observer);
  return sliceTriplets(svd, 0, countAbove(svd.values, noiseLevel(a, svd.values)));
}

/** Allocates Σ σᵢ·uᵢ·vᵢᴴ. */
export function sumTriplets({ values, left, right }: Triplets): Dense {
  const sum = Dense.allocate(left.rows, right.rows, left.field);
  scoped(() => {
    const weighted = clone(right);
    values.forEach((value, j) => scale(weighted.column(j), value));
    multiply(sum, left, weighted.adjoint());
  });
  return sum;
}

/** Allocates Σ vᵢ·uᵢᴴ / σᵢ, for triplets with no zero value. */
export function invertTriplets({ values, left, right }: Triplets): Dense {
  return sumTriplets({ values: values.map((value) => 1 / value), left: right, right: left });
}

/** Allocates a unitary matrix that starts with the orthonormal columns of `basis`. */
export function completeBasis(basis: Dense): Dense {
  const { rows, cols, field } = basis;
  const whole = Dense.allocate(rows, rows, field);
  copy(whole.columnRange(0, cols), basis);
  extendBasis(whole, cols);
  return whole;
}

/** Allocates an orthonormal basis of all that is orthogonal to the columns of `basis`. */
export function complementOf(basis: Dense): Dense {
  return completeBasis(basis).block(0, basis.cols);
}

/**
 * The part of span(Z) that B maps to nothing. B·Z may be all rounding error, so the threshold
 * must come from B itself.
 */
export function nullSpaceWithin(z: Dense, b: Dense, threshold: number): Dense {
  const { values, right } = tripletsOf(productOf(b, z));
  return productOf(z, complementOf(right.columnRange(0, countAbove(values, threshold))));
}
