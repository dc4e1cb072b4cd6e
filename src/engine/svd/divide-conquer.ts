/**
 * Bidiagonal divide and conquer (Gu and Eisenstat, 1995).
 *
 * Taking out the middle row leaves two smaller bidiagonals. In the bases of their singular
 * vectors the whole is a diagonal matrix plus that one row, z, which a secular equation solves.
 */
import { fill } from "../kernels/entrywise";
import { allocateDoubles, allocateIntegers, scoped } from "../kernels/heap";
import { availableThreads, defineTask, shareStart } from "../kernels/pool";
import { Rotation } from "../kernels/rotations";
import { Dense } from "../matrix/dense";
import { Basis } from "../merge/basis";
import { deflate, mergeSurvivors } from "../merge/rank-one";
import type { Observer } from "../observer";
import { EPSILON } from "../scalar";
import { type BidiagonalSolver, sortSingularValues } from "./bidiagonal-solver";

/** Merges up to this size are dealt out whole to the threads; larger ones share their inner loops. */
const LARGEST_DEALT = 256;
const TOLERANCE = 4 * EPSILON;
/** The zero pole cannot be deflated, so its weight is kept from vanishing, at no visible cost. */
const LEAST_WEIGHT = 1e-40;

interface Work {
  /** Each solved block's entries are its singular values, in its columns' order. */
  readonly diagonal: Float64Array;
  readonly offDiagonal: Float64Array;
  readonly left?: Dense;
  /** Without `left`, just two rows: the first and the last of each solved block's vectors. */
  readonly right: Dense;
}

export const divideAndConquer: BidiagonalSolver = (matrix, vectors, observer) =>
  scoped(() => {
    observer.stage("divide-conquer");
    const order = matrix.diagonal.length;
    const diagonal = allocateDoubles(order);
    const offDiagonal = allocateDoubles(order);
    diagonal.set(matrix.diagonal);
    offDiagonal.set(matrix.offDiagonal);
    const right = vectors?.right ?? Dense.allocate(2, order);
    if (!vectors) fill(right, 1);
    const work = { diagonal, offDiagonal, left: vectors?.left, right };

    const levels = bisect(order);
    for (let depth = levels.length - 1; depth >= 0; depth--) {
      const deflated = mergeLevel(work, levels[depth], depth === 0 ? observer : undefined);
      observer.count("deflation", deflated);
      observer.count("merge", levels[depth].length / 2);
      observer.progress(4 ** -depth);
    }
    return sortSingularValues(
      diagonal.slice(),
      vectors ? [vectors.left] : [],
      vectors ? [right] : [],
    );
  });

/** The blocks at each depth of the tree, as start and end rows in turn. */
function bisect(order: number): number[][] {
  const levels: number[][] = [];
  for (let level = order > 0 ? [0, order] : []; level.length > 0;) {
    levels.push(level);
    const next: number[] = [];
    for (let at = 0; at < level.length; at += 2) {
      const [start, end] = [level[at], level[at + 1]];
      const middle = (start + end) >> 1;
      if (start < middle) next.push(start, middle);
      if (middle + 1 < end) next.push(middle + 1, end);
    }
    level = next;
  }
  return levels;
}

/** Returns how many values were deflated. */
function mergeLevel(work: Work, level: readonly number[], observer?: Observer): number {
  if (observer) return merge(work, level[0], level[1], observer);
  const bounds = allocateIntegers(level.length);
  bounds.set(level);
  const dealt = level[1] - level[0] <= LARGEST_DEALT && work.diagonal.length > 64;
  const deflated = allocateIntegers(dealt ? availableThreads() : 1);
  const { diagonal, offDiagonal, left, right } = work;
  sharedMerges.run(deflated.length, diagonal, offDiagonal, left, right, bounds, deflated);
  return deflated.reduce((sum, count) => sum + count);
}

const sharedMerges = defineTask(
  "singular-merges",
  (
    part,
    parts,
    diagonal: Float64Array,
    offDiagonal: Float64Array,
    left: Dense | undefined,
    right: Dense,
    bounds: Int32Array,
    deflated: Int32Array,
  ) => {
    const work = { diagonal, offDiagonal, left, right };
    const end = shareStart(bounds.length, part + 1, parts, 2);
    for (let at = shareStart(bounds.length, part, parts, 2); at < end; at += 2) {
      deflated[part] += merge(work, bounds[at], bounds[at + 1]);
    }
  },
  () => 3 * LARGEST_DEALT ** 2,
);

/**
 * Solves rows start to end, whose halves are solved. Every block but the last has one column
 * more than rows, and keeps its null vector in that column.
 */
function merge(work: Work, start: number, end: number, observer?: Observer): number {
  const size = end - start;
  const middle = size >> 1;
  const width = end < work.diagonal.length ? size + 1 : size;
  const values = work.diagonal.subarray(start, end);
  const [alpha, beta] = [values[middle], work.offDiagonal[start + middle]];
  const scale =
    values.reduce((most, value) => Math.max(most, Math.abs(value)), Math.abs(beta)) || 1;
  const { right, weights } = joinRight(work, start, middle, width, alpha / scale, beta / scale);
  if (alpha === 0 && beta === 0) return size;
  for (let j = 0; j < size; j++) values[j] = j === middle ? 0 : values[j] / scale;

  // The null vector of the bottom half, and any value that is as good as zero, join the zero pole.
  const rotation = new Rotation();
  const candidates: number[] = [];
  for (let j = 0; j < width; j++) {
    if (j === middle) continue;
    if (j < size && values[j] > TOLERANCE) {
      candidates.push(j);
      continue;
    }
    const sign = weights[middle] < 0 ? -1 : 1;
    weights[middle] = sign * rotation.eliminate(sign * weights[middle], sign * weights[j]);
    right.rotate(middle, j, rotation.cosine, rotation.sine);
    if (j < size) values[j] *= rotation.cosine;
  }
  if (Math.abs(weights[middle]) < LEAST_WEIGHT) weights[middle] = LEAST_WEIGHT;

  const left = work.left?.block(start, start, size, size);
  const bases = left ? [right, new Basis(left, middle + 1, middle + 1, true)] : [right];
  const problem = { values, weights, bases, squared: true };
  const survivors = [middle, ...deflate(problem, candidates, TOLERANCE)];
  mergeSurvivors(problem, survivors, observer);
  for (let j = 0; j < size; j++) values[j] *= scale;
  return size - survivors.length;
}

/** The middle row is α times the top half's last row of V, and β times the bottom half's first. */
function joinRight(
  work: Work,
  start: number,
  middle: number,
  width: number,
  alpha: number,
  beta: number,
): { right: Basis; weights: Float64Array } {
  const whole = work.left !== undefined;
  const vectors = work.right.block(whole ? start : 0, start, whole ? width : 2, width);
  const [last, first] = whole ? [middle, middle + 1] : [1, 0];
  const weights = new Float64Array(width).map((_, j) =>
    j <= middle ? alpha * vectors.re(last, j) : beta * vectors.re(first, j),
  );
  if (whole) return { right: new Basis(vectors, middle + 1, middle + 1), weights };
  const hasBottom = middle + 1 < width;
  if (hasBottom) {
    fill(vectors.block(last, 0, 1, middle + 1), 0);
    fill(vectors.row(first, middle + 1), 0);
  }
  return { right: new Basis(vectors, hasBottom ? 1 : 2, middle + 1), weights };
}
