/** Bosner's (2006) relative error bounds for singular values that come from a pair of subspaces. */
import { addScaled, scale } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { productOf } from "../kernels/product";
import { adjointOperator, type Operator } from "../matrix/operator";
import { EPSILON } from "../scalar";
import type { SingularVectors } from "../svd/bidiagonal-solver";
import { imageOf } from "../verify/norms";
import { ritzPairs } from "./ritz";

export interface RelativeBounds {
  /** Each value is this near some singular value, relative to itself. */
  readonly linear: number;
  /** The sharper bound, given the relative gap to the singular values that are left out. */
  quadratic(gap: number): number;
}

/**
 * For triplets with A·V = U·Σ, or Aᴴ·U = V·Σ if A is wide. The tangent of the largest angle between
 * Aᴴ·U and V is then t = ‖(Aᴴ·U − V·Σ)·Σ⁻¹‖₂. Nothing if Σ is singular to working precision.
 */
export function relativeBounds(
  a: Operator,
  values: Float64Array,
  { left, right }: SingularVectors,
): RelativeBounds | undefined {
  if (a.rows < a.cols)
    return relativeBounds(adjointOperator(a), values, { left: right, right: left });
  const rounding = (4 * EPSILON * Math.max(...values)) / Math.min(...values);
  if (!(values.length > 0 && Math.sqrt(a.rows) * rounding < 1)) return undefined;
  const tangent = scoped(() => {
    const residuals = imageOf(adjointOperator(a), left);
    values.forEach((value, j) => {
      scale(residuals.column(j), 1 / value);
      addScaled(residuals.column(j), right.column(j), -1);
    });
    return Math.sqrt(Math.max(0, ...ritzPairs(productOf(residuals.adjoint(), residuals)).values));
  });
  return {
    linear: Math.max(rounding, tangent * (2 + tangent)),
    quadratic: (gap) => Math.max(rounding, tangent * tangent * (1 + 1 / gap)),
  };
}
