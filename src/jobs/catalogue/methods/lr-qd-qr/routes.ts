/** From an operand to an iteration's storage, and from the values that it finds to an answer. */
import { orderForBand, toUserOrder, widest } from "../../../../engine/band/ordering";
import { BandPencil } from "../../../../engine/band/pencil";
import type { Selection } from "../../../../engine/eigen/hermitian/bisection";
import { decomposeHermitian } from "../../../../engine/eigen/hermitian/decompose";
import { inverseIteration } from "../../../../engine/eigen/hermitian/inverse-iteration";
import type { TridiagonalSolver } from "../../../../engine/eigen/hermitian/tridiagonal-solver";
import type { FoundValues } from "../../../../engine/eigen/lr-qd-qr/driver";
import { scaleSelection } from "../../../../engine/eigen/lr-qd-qr/harvest";
import { scoped } from "../../../../engine/kernels/heap";
import { Band } from "../../../../engine/matrix/band";
import { entryBytes, type Matrix, positionOf } from "../../../../engine/matrix/matrix";
import { bandSilhouette, type Observer } from "../../../../engine/observer";
import { chaseRoom, chaseToTridiagonal } from "../../../../engine/reduce/hermitian-chase";
import type { Tridiagonal } from "../../../../engine/reduce/tridiagonal";
import { scaleToward } from "../../../../engine/scalar";
import { hermitianWarnings, isTridiagonal } from "../../common/hermitian-input";
import { eigAnswer } from "../../tasks/eig/answer";
import { subsetNeedsVectors } from "../../tasks/eig/hermitian";
import { intervalOf, isFewValues, selectionOf } from "../../tasks/eig/selection";
import type { Answer, Operand, Problem } from "../../types";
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

/** In band or profile storage throughout. `sign` −1 iterates on −A. */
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
  const pencil = needsVectors(problem) ? new BandPencil(a) : undefined;
  const vectors = pencil?.vectorsOf(values, observer);
  if (pencil && vectors) toUserOrder(vectors, pencil.ordering);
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
  if (isChased(a)) {
    const width = Math.max(1, arrangementOf(a, "band").width);
    const chaseFirst: MatrixIteration = (matrix, factor, wanted) => {
      observer.form("band", bandSilhouette(matrix, width, width));
      const band = Band.from(matrix, chaseRoom(width), 0, factor);
      return iterate(chaseToTridiagonal(band, width, false, observer), factor, wanted);
    };
    return solveInPlace(problem, "band", sign, chaseFirst, observer);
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
  const pairs = decomposeHermitian(a.matrix, a.structure, plan, observer);
  const answer = eigAnswer({ ...pairs, totalValues: a.matrix.rows }, false);
  return { ...answer, converged, warnings: hermitianWarnings(a) };
}

/** Bytes for `solveInPlace`, whose iteration takes so many doubles. The checks count on a profile. */
export function inPlaceMemory(problem: Problem, storage: Storage, doubles: number): number {
  const { a } = problem;
  const { rows, field } = a.structure;
  const vectors = needsVectors(problem);
  const factors = vectors ? rows * (3 * widest(orderForBand(a).widths) + 4) : 0;
  const peak = Math.max(doubles, factors, 2 * arrangementOf(a, storage).size);
  return entryBytes(field) * (peak + listDoubles(problem, vectors));
}

export function tridiagonalMemory(problem: Problem): number {
  const { a } = problem;
  const { rows, field } = a.structure;
  if (isChased(a)) {
    return inPlaceMemory(problem, "band", rows * (chaseRoom(arrangementOf(a, "band").width) + 2));
  }
  const dense = isTridiagonal(a.structure) ? 0 : rows * rows;
  return entryBytes(field) * (dense + listDoubles(problem, subsetNeedsVectors(problem)));
}

/** Counts on a profile confirm a real matrix's subset; a complex one's takes its vectors. */
function needsVectors(problem: Problem): boolean {
  return problem.a.structure.field === "real" ? problem.vectors : subsetNeedsVectors(problem);
}

/** Working lists, and the vectors with the result's copy. An interval counts as one value. */
function listDoubles({ a: { matrix }, k, options }: Problem, vectors: boolean): number {
  const wanted = Math.min(matrix.rows, k ?? (options.interval ? 1 : matrix.rows));
  return matrix.rows * (12 + (vectors ? 2 * wanted : 0));
}
