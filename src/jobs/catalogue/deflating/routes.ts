/** From an operand to an iteration's storage, and from the values that it finds to an answer. */
import type { FoundValues } from "../../../engine/eigen/deflating/driver";
import { scaleSelection } from "../../../engine/eigen/deflating/harvest";
import type { Selection } from "../../../engine/eigen/hermitian/bisection";
import { decomposeHermitian, solveReduced } from "../../../engine/eigen/hermitian/decompose";
import { inverseIteration } from "../../../engine/eigen/hermitian/inverse-iteration";
import type { TridiagonalSolver } from "../../../engine/eigen/hermitian/tridiagonal-solver";
import { restoreRows } from "../../../engine/eigen/schur/decompose";
import { ShiftedProfile } from "../../../engine/eigen/deflating/profile-rotations";
import { scoped } from "../../../engine/kernels/heap";
import { Band } from "../../../engine/matrix/band";
import { type Matrix, positionOf } from "../../../engine/matrix/matrix";
import { Skyline } from "../../../engine/matrix/skyline";
import { bandSilhouette, type Observer } from "../../../engine/observer";
import { chaseRoom, chaseToTridiagonal } from "../../../engine/reduce/hermitian-chase";
import type { Tridiagonal, TridiagonalReduction } from "../../../engine/reduce/tridiagonal";
import { scaleToward } from "../../../engine/scalar";
import { eigAnswer } from "../eig/answer";
import { subsetNeedsVectors } from "../eig/hermitian";
import { hermitianWarnings, isTridiagonal } from "../eig/hermitian-input";
import { intervalOf, isFewValues, selectionOf } from "../eig/selection";
import type { Answer, Operand, Problem } from "../types";
import { arranged, arrangementFacts, arrangementOf, type Storage } from "./arrangement";

/** Values that have been through many steps are off by more than bisection's. */
const RESIDUAL_SLACK = 16;

/** Each finds the selected values of factor·A, whose norm is near 1. */
export type MatrixIteration = (matrix: Matrix, factor: number, wanted: Selection) => FoundValues;
export type TridiagonalIteration = (
  t: Tridiagonal,
  factor: number,
  wanted: Selection,
) => FoundValues;

/** Whether a method that finds the smallest values first reaches the wanted ones sooner in −A. */
export function startsFromTop(problem: Problem): boolean {
  if (!isFewValues(problem)) return false;
  const { matrix } = problem.a;
  const place = intervalOf(problem)?.[0] ?? problem.near?.re;
  if (place === undefined) return problem.which !== "smallest";
  let mean = 0;
  for (let i = 0; i < matrix.rows; i++)
    mean += (matrix.re[positionOf(matrix, i, i)] ?? 0) / matrix.rows;
  return place > mean;
}

/** For a real symmetric matrix, in band or profile storage throughout. `sign` −1 iterates on −A. */
export function solveInPlace(
  problem: Problem,
  storage: Storage,
  sign: number,
  iterate: MatrixIteration,
  observer: Observer,
): Answer {
  const { a } = problem;
  const arrangement = arrangementOf(a, storage);
  const matrix = arranged(a, arrangement);
  const factor = scaleToward(a.structure.largest);
  const wanted = scaleSelection(selectionOf(problem), sign * factor);
  const found = scoped(() => iterate(matrix, sign * factor, wanted));
  const values = found.values.map((value) => sign * value + 0).sort();
  const system = problem.vectors ? new ShiftedProfile(new Skyline(matrix, factor)) : undefined;
  const vectors = system && inverseIteration(system, values, "real", observer, RESIDUAL_SLACK);
  if (vectors && arrangement.ordering) restoreRows(vectors, arrangement.ordering.rows);
  const pairs = {
    values: values.map((value) => value / factor),
    vectors,
    totalValues: matrix.rows,
  };
  return {
    ...eigAnswer(pairs, false),
    converged: found.converged,
    facts: arrangementFacts(arrangement),
    warnings: hermitianWarnings(a),
  };
}

/** Whether the way to a tridiagonal matrix is through band storage. */
export function isChased(a: Operand): boolean {
  return !isTridiagonal(a.structure) && 4 * arrangementOf(a, "band").width < a.matrix.rows;
}

/** For any Hermitian matrix: as it is if tridiagonal, by bulge chasing if banded, or else densely. */
export function solveTridiagonally(
  problem: Problem,
  sign: number,
  iterate: TridiagonalIteration,
  observer: Observer,
): Answer {
  const { a } = problem;
  const { field, largest } = a.structure;
  const chase = (matrix: Matrix, factor: number, vectors: boolean): TridiagonalReduction => {
    const width = Math.max(1, arrangementOf(a, "band").width);
    observer.form("band", bandSilhouette(matrix, width, width));
    return chaseToTridiagonal(
      Band.from(matrix, chaseRoom(width), 0, factor),
      width,
      vectors,
      observer,
    );
  };
  if (isChased(a) && field === "real") {
    const both: MatrixIteration = (matrix, factor, wanted) =>
      iterate(chase(matrix, factor, false), factor, wanted);
    return solveInPlace(problem, "band", sign, both, observer);
  }

  let converged = true;
  const solver: TridiagonalSolver = (t, { vectors, factor = 1 }) => {
    const signed = { ...t, diagonal: t.diagonal.map((entry) => sign * entry) };
    const found = iterate(
      signed,
      sign * factor,
      scaleSelection(selectionOf(problem), sign * factor),
    );
    const values = found.values.map((value) => sign * value + 0).sort();
    converged = found.converged;
    return {
      values,
      vectors: vectors && inverseIteration(t, values, vectors, observer, RESIDUAL_SLACK),
    };
  };
  const plan = { vectors: subsetNeedsVectors(problem), solver };
  const arrangement = isChased(a) ? arrangementOf(a, "band") : undefined;
  const factor = scaleToward(largest);
  const reduction = arrangement && chase(arranged(a, arrangement), factor, plan.vectors);
  const pairs = reduction
    ? solveReduced(reduction, field, factor, plan, observer)
    : decomposeHermitian(a.matrix, a.structure, plan, observer);
  if (pairs.vectors && arrangement?.ordering) restoreRows(pairs.vectors, arrangement.ordering.rows);
  const answer = eigAnswer({ ...pairs, totalValues: a.matrix.rows }, false);
  return { ...answer, converged, warnings: hermitianWarnings(a) };
}

/** Bytes for `solveInPlace`, whose iteration takes so many doubles. The checks count on a profile. */
export function inPlaceMemory(problem: Problem, storage: Storage, doubles: number): number {
  const profiles = (problem.vectors ? 4 : 2) * arrangementOf(problem.a, storage).size;
  return 8 * (Math.max(doubles, profiles) + listDoubles(problem, problem.vectors));
}

export function tridiagonalMemory(problem: Problem): number {
  const { a } = problem;
  const { rows, field } = a.structure;
  const band = isChased(a) ? rows * (chaseRoom(arrangementOf(a, "band").width) + 2) : 0;
  if (band && field === "real") return inPlaceMemory(problem, "band", band);
  const vectors = subsetNeedsVectors(problem);
  const dense = isTridiagonal(a.structure) || (band && !vectors) ? 0 : rows * rows;
  return (field === "real" ? 8 : 16) * (band + dense + listDoubles(problem, vectors));
}

/** Working lists, and the vectors with the result's copy. An interval counts as one value. */
function listDoubles({ a: { matrix }, k, options }: Problem, vectors: boolean): number {
  const wanted = Math.min(matrix.rows, k ?? (options.interval ? 1 : matrix.rows));
  return matrix.rows * (12 + (vectors ? 2 * wanted : 0));
}
