/** Ways to diagonalize the Hermitian subproblem of a pair of blocks. */
import { hermitianEigen } from "../eigen/hermitian/decompose";
import { copy, fill } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { defineTask } from "../kernels/pool";
import type { Dense } from "../matrix/dense";
import { blockCount } from "./block-pairs";
import {
  type BlockSweep,
  type Effort,
  type Outcome,
  solving,
  type Subproblem,
  sweepBlocks,
} from "./block-sweep";
import { largestCosine, largestOffDiagonal, mirrorUpper } from "./measures";
import { subproblemSchedule } from "./orderings";
import { type Pivoting, pivotVectors } from "./pivoting";
import { sweepHermitian } from "./rotations";
import type { Workspace } from "./workspace";

/** An inner iteration that reaches this leaves the rest to the sweeps around it. */
export const MOST_INNER_SWEEPS = 30;

/** When a matrix counts as diagonal: by its largest entry, or relative to its diagonal. */
export type Test =
  { readonly threshold: number } | { readonly cosine: number; readonly floor: number };

export interface Recursion {
  /** A matrix of order n is cut into blocks of ⌊n^f⌋, with an f for each level; the last repeats. */
  readonly exponents: readonly number[];
  /** Smaller matrices are not cut. */
  readonly base: number;
  /** Levels that may still be cut. */
  readonly levels: number;
}

export interface Subsolver {
  readonly test: Test;
  readonly recursion?: Recursion;
  /** For the relative test: the sweeps of rotations that a matrix gets once it is not cut. */
  readonly sweeps?: number;
  readonly pivoting?: Pivoting;
  readonly strassen?: boolean;
}

/** The width of the blocks for a matrix of this order, or nothing if it is to be solved whole. */
export function recursiveWidth(order: number, recursion?: Recursion): number | undefined {
  if (!recursion || recursion.levels === 0 || order < recursion.base) return undefined;
  // The nudge keeps an exact power, such as 1024^0.4, from rounding down.
  const width = Math.floor(order ** recursion.exponents[0] + 1e-9);
  return 2 * width < order ? width : undefined;
}

export function oneLevelDown({ exponents, base, levels }: Recursion): Recursion {
  return {
    exponents: exponents.length > 1 ? exponents.slice(1) : exponents,
    base,
    levels: levels - 1,
  };
}

/** Diagonalizes a subproblem, unless it passes the test already. */
export function solveSubproblem(subproblem: Subproblem, solver: Subsolver): Outcome {
  const { matrix } = subproblem;
  const { test, pivoting } = solver;
  const diagonal =
    "threshold" in test
      ? largestOffDiagonal(matrix) <= test.threshold
      : largestCosine(matrix, test.floor) <= test.cosine;
  if (diagonal) return undefined;
  mirrorUpper(matrix);
  const outcome = diagonalize(subproblem, solver);
  if (outcome && pivoting) outcome.flops += pivotVectors(subproblem, pivoting);
  return outcome;
}

const solveRound = defineTask("jacobi-block-round", ...solving(solveSubproblem));

/** One sweep over a Hermitian matrix, with each subproblem left to `solver`. */
export function sweepHermitianBlocks(
  work: Workspace,
  blocks: Pick<BlockSweep, "width" | "schedule">,
  solver: Subsolver,
): Effort {
  const { strassen } = solver;
  return sweepBlocks(work, { ...blocks, task: solveRound, settings: solver, strassen });
}

function diagonalize(work: Workspace, solver: Subsolver): Outcome {
  const { test, recursion } = solver;
  const width = recursiveWidth(work.cols, recursion);
  if (!width || !recursion) {
    // A tridiagonalizing solver would lose the small entries that a relative test is there to keep.
    return "threshold" in test ? solveDirectly(work) : solveByRotations(work, solver);
  }
  const schedule = subproblemSchedule("row-cyclic", blockCount(work.cols, width));
  const inner = { ...solver, recursion: oneLevelDown(recursion) };
  let [flops, depth] = [0, 0];
  for (let sweep = 0; sweep < MOST_INNER_SWEEPS; sweep++) {
    const effort = sweepHermitianBlocks(work, { width, schedule }, inner);
    if (effort.solved === 0) break;
    flops += effort.flops;
    depth = Math.max(depth, effort.depth);
  }
  return depth > 0 ? { flops, depth } : undefined;
}

/** By tridiagonalization, which sorts the values. The workspace's vectors are overwritten. */
export function solveDirectly({ matrix, vectors }: Workspace): Outcome {
  scoped(() => {
    const found = hermitianEigen(matrix, { vectors: vectors !== undefined });
    if (vectors) copy(vectors, found.vectors as Dense);
    fill(matrix, 0);
    found.values.forEach((value, j) => matrix.set(j, j, value));
  });
  return { flops: (26 / 3) * matrix.cols ** 3, depth: 0 };
}

function solveByRotations(
  work: Workspace,
  { test, sweeps = MOST_INNER_SWEEPS }: Subsolver,
): Outcome {
  const schedule = subproblemSchedule("tournament", work.cols);
  let total = 0;
  for (let sweep = 0; sweep < sweeps; sweep++) {
    const rotations = sweepHermitian(work, schedule, test);
    if (rotations === 0) break;
    total += rotations;
  }
  return total > 0 ? { flops: rotationFlops(work.cols) * total, depth: 0 } : undefined;
}

/** A rotation meets two columns, two rows and two vectors. */
export function rotationFlops(order: number): number {
  return 18 * order;
}
