/** Hermitian eigenproblems: scale, reduce to a tridiagonal, solve that, transform back. */
import { norm, scale } from "../../kernels/entrywise";
import { mirrorLower } from "../../kernels/hermitian";
import type { Dense } from "../../matrix/dense";
import { type Field, fieldOf, type Matrix } from "../../matrix/matrix";
import { clone, toDense } from "../../matrix/transfer";
import { type Observer, unobserved } from "../../observer";
import { adoptTridiagonal, type TridiagonalReduction } from "../../reduce/tridiagonal";
import { tridiagonalize } from "../../reduce/tridiagonalize";
import { scaleToward } from "../../scalar";
import type { Structure } from "../../structure/analyse";
import { divideAndConquer } from "./divide-conquer";
import type { HermitianEigen, TridiagonalSolver } from "./tridiagonal-solver";

/** The stages that make up one method. */
export interface HermitianPlan {
  readonly vectors: boolean;
  /** By default, divide and conquer. */
  readonly solver?: TridiagonalSolver;
  /** Takes a column-major lower triangle of norm near 1, which it may overwrite. */
  readonly reduce?: (a: Dense, observer: Observer) => TridiagonalReduction;
}

/** For an input matrix, from its lower triangle. A tridiagonal one never goes into dense storage. */
export function decomposeHermitian(
  matrix: Matrix,
  structure: Structure,
  plan: HermitianPlan,
  observer: Observer,
): HermitianEigen {
  const factor = scaleToward(structure.largest);
  const reduction =
    structure.lowerBandwidth <= 1
      ? adoptTridiagonal(matrix, factor)
      : (plan.reduce ?? tridiagonalize)(toDense(matrix, factor), observer);
  return solveReduced(reduction, fieldOf(matrix), factor, plan, observer);
}

/** For the lower triangle of a view, which is left as it is. */
export function hermitianEigen(
  a: Dense,
  plan: HermitianPlan,
  observer: Observer = unobserved,
): HermitianEigen {
  const working = clone(a);
  mirrorLower(working);
  const factor = scaleToward(norm(working));
  scale(working, factor);
  const reduction = (plan.reduce ?? tridiagonalize)(working, observer);
  return solveReduced(reduction, a.field, factor, plan, observer);
}

/** For A, given the reduction of factor·A. */
export function solveReduced(
  reduction: TridiagonalReduction,
  field: Field,
  factor: number,
  { vectors: wanted, solver = divideAndConquer }: HermitianPlan,
  observer: Observer,
): HermitianEigen {
  const request = { vectors: wanted ? field : undefined, factor };
  const { values, vectors, radii } = solver(reduction, request, observer);
  if (vectors) {
    observer.stage("back-transformation");
    reduction.transformBack(vectors, (fraction) => observer.progress(fraction));
  }
  const restore = (list: Float64Array): Float64Array => list.map((value) => value / factor);
  return { values: restore(values), vectors, radii: radii && restore(radii) };
}
