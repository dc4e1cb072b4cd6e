/**
 * Tridiagonal divide and conquer (Cuppen, 1981).
 *
 * Taking |β| from the two diagonal entries beside an off-diagonal β leaves two smaller
 * tridiagonals plus |β|·uuᵀ, where u has the entries 1 and sign β. In the basis of the halves'
 * eigenvectors that is a diagonal matrix plus zzᵀ, which a secular equation solves.
 */
import { permuteColumns } from "../../kernels/entrywise";
import { allocateDoubles, allocateIntegers, scoped } from "../../kernels/heap";
import { defineTask } from "../../kernels/pool";
import { Dense } from "../../matrix/dense";
import { Basis } from "../../merge/basis";
import { deflate, mergeSurvivors } from "../../merge/rank-one";
import type { Observer } from "../../observer";
import { EPSILON, scaleToward } from "../../scalar";
import { tridiagonalQr } from "./tridiagonal-qr";
import type { TridiagonalSolver } from "./tridiagonal-solver";

/** Blocks up to this size are dealt out whole to the threads; larger ones share their inner loops. */
const LARGEST_DEALT = 256;
const LARGEST_LEAF = 32;
const TOLERANCE = 2 * EPSILON;

interface Work {
  /** Each solved block's entries are its eigenvalues, in its columns' order. */
  readonly diagonal: Float64Array;
  readonly offDiagonal: Float64Array;
  /** Unless `whole`, just two rows: the first and the last of each solved block's vectors. */
  readonly vectors: Dense;
  readonly whole: boolean;
}

/** Takes O(n²) flops for the values, and at most 4n³/3 with the vectors. */
export const divideAndConquer: TridiagonalSolver = (matrix, request, observer) => {
  observer.stage("divide-conquer");
  const order = matrix.diagonal.length;
  const vectors = request.vectors && Dense.identity(order, order, request.vectors);
  return scoped(() => {
    const work = {
      diagonal: allocateDoubles(order),
      offDiagonal: allocateDoubles(order),
      vectors: vectors?.realPlane() ?? Dense.zeros(2, order),
      whole: vectors !== undefined,
    };
    work.diagonal.set(matrix.diagonal);
    work.offDiagonal.set(matrix.offDiagonal);
    if (order > 1) observer.count("deflation", solveTree(work, observer));

    const { diagonal } = work;
    if (!vectors) return { values: Float64Array.from(diagonal).sort() };
    const ascending = Array.from(diagonal.keys()).sort((i, j) => diagonal[i] - diagonal[j]);
    permuteColumns(work.vectors, ascending);
    return { values: Float64Array.from(ascending, (j) => diagonal[j]), vectors };
  });
};

/** Where a block starts, when the order is cut into `blocks` even ones. */
function edge(order: number, block: number, blocks: number): number {
  return Math.floor((order * block) / blocks);
}

/** Returns how many values were deflated, as do the functions below. */
function solveTree(work: Work, observer: Observer): number {
  const { diagonal, offDiagonal, vectors, whole } = work;
  const order = diagonal.length;
  let subtrees = 2;
  while (order > subtrees * LARGEST_DEALT) subtrees *= 2;
  for (let tree = 1; tree < subtrees; tree++) tear(work, edge(order, tree, subtrees));
  const counts = allocateIntegers(subtrees);
  const parts = order > LARGEST_DEALT / 2 ? subtrees : 1;
  sharedSubtrees.run(parts, diagonal, offDiagonal, vectors, whole, counts);

  let deflated = counts.reduce((sum, count) => sum + count);
  for (let blocks = subtrees / 2; blocks >= 1; blocks /= 2) {
    for (let block = 0; block < blocks; block++) {
      const [start, middle, end] = [0, 1, 2].map((i) => edge(order, 2 * block + i, 2 * blocks));
      deflated += merge(work, start, middle, end, blocks === 1 ? observer : undefined);
      observer.progress((1 + (block + 1) / blocks) / (2 * blocks));
    }
  }
  return deflated;
}

const sharedSubtrees = defineTask(
  "eigenvalue-subtrees",
  (
    part,
    parts,
    diagonal: Float64Array,
    offDiagonal: Float64Array,
    vectors: Dense,
    whole: boolean,
    counts: Int32Array,
  ) => {
    const work = { diagonal, offDiagonal, vectors, whole };
    for (let tree = part; tree < counts.length; tree += parts) {
      const [start, end] = [tree, tree + 1].map((i) => edge(diagonal.length, i, counts.length));
      counts[tree] = solveBlock(work, start, end);
    }
  },
  () => 3 * LARGEST_DEALT ** 2,
);

function solveBlock(work: Work, start: number, end: number): number {
  if (end - start <= LARGEST_LEAF) {
    solveLeaf(work, start, end);
    return 0;
  }
  const middle = (start + end) >> 1;
  tear(work, middle);
  const halves = solveBlock(work, start, middle) + solveBlock(work, middle, end);
  return halves + merge(work, start, middle, end);
}

function solveLeaf(
  { diagonal, offDiagonal, vectors, whole }: Work,
  start: number,
  end: number,
): void {
  const size = end - start;
  if (!whole) {
    vectors.set(0, start, 1);
    vectors.set(1, end - 1, 1);
  }
  tridiagonalQr(
    { diagonal: diagonal.subarray(start, end), offDiagonal: offDiagonal.subarray(start, end - 1) },
    vectors.block(whole ? start : 0, start, whole ? size : 2, size),
  );
}

function tear({ diagonal, offDiagonal }: Work, middle: number): void {
  diagonal[middle - 1] -= Math.abs(offDiagonal[middle - 1]);
  diagonal[middle] -= Math.abs(offDiagonal[middle - 1]);
}

function merge(
  work: Work,
  start: number,
  middle: number,
  end: number,
  observer?: Observer,
): number {
  const [size, top] = [end - start, middle - start];
  const beta = work.offDiagonal[middle - 1];
  const values = work.diagonal.subarray(start, end);
  const { basis, weights } = joinHalves(work, start, top, size);
  let largest = 2 * Math.abs(beta);
  for (let j = 0; j < size; j++) largest = Math.max(largest, Math.abs(values[j]));
  if (Math.abs(beta) <= TOLERANCE * EPSILON * largest) return size;

  // Dropping zⱼ changes the matrix by |zⱼ|·‖z‖, and ‖z‖² = 2|β|.
  const factor = scaleToward(largest);
  const root = Math.sqrt(Math.abs(beta) * factor);
  const candidates: number[] = [];
  for (let j = 0; j < size; j++) {
    values[j] *= factor;
    weights[j] *= j < top || beta > 0 ? root : -root;
    if (Math.abs(weights[j]) * Math.SQRT2 * root > TOLERANCE) candidates.push(j);
  }
  const problem = { values, weights, bases: [basis], squared: false };
  const survivors = deflate(problem, candidates, TOLERANCE);
  mergeSurvivors(problem, survivors, observer);
  for (let j = 0; j < size; j++) values[j] /= factor;
  return size - survivors.length;
}

/** z is the last row of the top half's vectors beside the first row of the bottom half's. */
function joinHalves(
  { vectors, whole }: Work,
  start: number,
  top: number,
  size: number,
): { basis: Basis; weights: Float64Array } {
  const block = vectors.block(whole ? start : 0, start, whole ? size : 2, size);
  const [last, first] = whole ? [top - 1, top] : [1, 0];
  const weights = new Float64Array(size);
  for (let j = 0; j < size; j++) {
    const row = j < top ? last : first;
    weights[j] = block.re(row, j);
    if (!whole) block.set(row, j, 0);
  }
  return { basis: new Basis(block, whole ? top : 1, top), weights };
}
