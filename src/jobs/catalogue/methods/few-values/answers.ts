/** Answers that hold a few values. Their vectors are always there, since the checks need them. */
import { permuteColumns } from "../../../../engine/kernels/entrywise";
import { residualNorms } from "../../../../engine/krylov/ritz";
import type { Dense } from "../../../../engine/matrix/dense";
import type { Numbers } from "../../../../engine/matrix/matrix";
import { adjointOperator } from "../../../../engine/matrix/operator";
import { EPSILON } from "../../../../engine/scalar";
import type { SingularVectors } from "../../../../engine/svd/bidiagonal-solver";
import { eigAnswer } from "../../tasks/eig/answer";
import { hermitianWarnings } from "../../common/hermitian-input";
import { svdAnswer } from "../../tasks/svd/answer";
import type { Answer, Problem } from "../../types";
import { partialWarnings, type ScaledOperator, totalCount } from "./problem";

/** Values of the scaled operator, in any order, with unit vectors, which are overwritten. */
export interface Found<Values, Vectors> {
  readonly values: Values;
  readonly vectors: Vectors;
  /** False if the solver was stopped or reached its cap, and these are what had converged. */
  readonly converged: boolean;
}

/** For a Hermitian matrix, which has an eigenvalue within each pair's residual of its value. */
export function partialEigAnswer(
  problem: Problem,
  scaled: ScaledOperator,
  found: Found<Float64Array, Dense>,
): Answer {
  const values = { re: found.values };
  const residuals = residualNorms(scaled.operator, found.vectors, values);
  const answer = partialPairs(
    problem,
    scaled.factor,
    { ...found, values },
    toBounds(residuals, scaled),
  );
  return { ...answer, warnings: [...hermitianWarnings(problem.a), ...(answer.warnings ?? [])] };
}

/** For any eigenpairs whose values and error bounds are `factor` times too large. */
export function partialPairs(
  problem: Problem,
  factor: number,
  { values, vectors, converged }: Found<Numbers, Dense>,
  bounds?: Float64Array,
): Answer {
  const restore = (list: Float64Array): Float64Array => list.map((value) => value / factor);
  const pairs = {
    values: { re: restore(values.re), im: values.im && restore(values.im) },
    vectors,
    errorBounds: bounds && restore(bounds),
    totalValues: totalCount(problem),
  };
  const warnings = partialWarnings(problem, values.re.length, converged);
  return { ...eigAnswer(pairs, false), converged, warnings };
}

export function partialSvdAnswer(
  problem: Problem,
  scaled: ScaledOperator,
  { values: unsorted, vectors, converged }: Found<Float64Array, SingularVectors>,
): Answer {
  const order = Array.from(unsorted.keys()).sort((i, j) => unsorted[j] - unsorted[i]);
  const values = Float64Array.from(order, (i) => unsorted[i]);
  for (const side of [vectors.left, vectors.right]) permuteColumns(side, order);
  const bounds = toBounds(tripletResiduals(scaled, values, vectors), scaled);
  const total = totalCount(problem);
  return {
    ...svdAnswer({ values: values.map((value) => value / scaled.factor), vectors }),
    errorBounds: bounds.map((bound) => bound / scaled.factor),
    totalValues: values.length === total ? undefined : total,
    converged,
    warnings: partialWarnings(problem, values.length, converged),
  };
}

/** The larger of ‖Av − σu‖ and ‖Aᴴu − σv‖. A singular value lies within that of σ. */
export function tripletResiduals(
  { operator }: ScaledOperator,
  values: Float64Array,
  { left, right }: SingularVectors,
): Float64Array {
  const adjoint = residualNorms(adjointOperator(operator), left, { re: values }, right);
  return residualNorms(operator, right, { re: values }, left).map((residual, j) =>
    Math.max(residual, adjoint[j]),
  );
}

/** A residual is itself computed with rounding error. */
function toBounds(residuals: Float64Array, { norm }: ScaledOperator): Float64Array {
  return residuals.map((residual) => residual + EPSILON * norm);
}
