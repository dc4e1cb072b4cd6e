/**
 * A sweep of two-sided block transformations, A ← WᴴAZ, where W = Z for a Hermitian matrix.
 * In each round, threads solve the pairs' subproblems and multiply their columns; then, after
 * all have finished, their rows. Methods differ in how they solve a subproblem.
 */
import { copy, fill } from "../kernels/entrywise";
import { allocateDoubles, scoped } from "../kernels/heap";
import { defineTask, type ParallelTask } from "../kernels/pool";
import { Dense } from "../matrix/dense";
import {
  type BlockPair,
  forEachPair,
  packSettings,
  pairScratch,
  partsForRound,
  unpackSettings,
} from "./block-pairs";
import { roundsOf, type Schedule } from "./orderings";
import { multiplyStrassen } from "./strassen";
import { padded, Workspace } from "./workspace";

/** The submatrix of a pair of blocks. A solver leaves WᴴSZ in its place, and Z beneath it. */
export class Subproblem extends Workspace {
  constructor(
    all: Dense,
    /** The width of the first block. */
    readonly split: number,
    /** W, padded with zero rows; only for a matrix that is not Hermitian. */
    readonly left?: Dense,
  ) {
    super(all, all.cols);
  }

  override get vectors(): Dense {
    return this.all.block(padded(this.rows), 0, this.rows);
  }
}

/** What a sweep took. */
export interface Effort {
  /** Subproblems that were not skipped. */
  solved: number;
  flops: number;
  /** Entries of the matrix and its vectors that were multiplied. */
  words: number;
  /** Levels of subproblems within subproblems. */
  depth: number;
}

/** What solving one subproblem took; nothing if it was skipped. */
export type Outcome = Pick<Effort, "flops" | "depth"> | undefined;

export type Solver<Settings> = (subproblem: Subproblem, settings: Settings) => Outcome;

type RoundArguments = [
  width: number,
  all: Dense,
  left: Dense | undefined,
  round: Int32Array,
  slots: Dense,
  outcomes: Float64Array,
  strassen: boolean,
  settings: Int32Array,
];

export type SolvingTask = ParallelTask<RoundArguments>;

/** Each pair's outcome: its flops, or −1 if it was skipped, and its depth. */
const OUTCOME = 2;

/** The body and the scratch size of a `SolvingTask`, to be passed to `defineTask`. */
export function solving<Settings>(
  solve: Solver<Settings>,
): [
  (part: number, parts: number, ...values: RoundArguments) => void,
  (...values: RoundArguments) => number,
] {
  const body = (part: number, parts: number, ...values: RoundArguments): void => {
    const [width, all, left, round, slots, outcomes, strassen, packed] = values;
    const settings = unpackSettings<Settings>(packed);
    forEachPair([part, parts], round, all.cols, width, (pair, slot) => {
      fill(slotOf(slots, slot, width), 0);
      const subproblem = subproblemIn(slotOf(slots, slot, width), pair, !!left).withIdentity();
      if (subproblem.left) fill(subproblem.left.diagonal(), 1);
      pair.forEachBlock(all, subproblem.matrix, (inWhole, inOwn) => copy(inOwn, inWhole));
      const effort = solve(subproblem, settings);
      outcomes[OUTCOME * slot] = effort?.flops ?? -1;
      outcomes[OUTCOME * slot + 1] = effort?.depth ?? 0;
      if (!effort) return;
      pair.transformColumns(all, subproblem.vectors, strassen ? multiplyStrassen : undefined);
      if (left) pair.transformColumns(left, leftFactor(subproblem));
    });
  };
  return [body, (width) => pairScratch(width)];
}

const sharedRows = defineTask(
  "jacobi-block-rows",
  (part, parts, ...[width, all, left, round, slots, outcomes, strassen]: RoundArguments) => {
    const matrix = all.rowRange(0, all.cols);
    forEachPair([part, parts], round, all.cols, width, (pair, slot) => {
      if (outcomes[OUTCOME * slot] < 0) return;
      const subproblem = subproblemIn(slotOf(slots, slot, width), pair, !!left);
      pair.transformRows(matrix, leftFactor(subproblem), strassen ? multiplyStrassen : undefined);
      // The solver's own result has exact zeros, where the products leave rounding error.
      pair.forEachBlock(matrix, subproblem.matrix, copy);
    });
  },
  (width) => pairScratch(width),
);

export interface BlockSweep {
  readonly width: number;
  readonly schedule: Schedule;
  readonly task: SolvingTask;
  /** Plain data for the task's solver. */
  readonly settings: object;
  /** For a matrix that is not Hermitian: gathers the left factors; it may have no rows. */
  readonly left?: Dense;
  /** Whether to apply the transformations by Strassen's product. */
  readonly strassen?: boolean;
}

export function sweepBlocks({ all }: Workspace, sweep: BlockSweep): Effort {
  const { width, schedule, task, left, strassen = false } = sweep;
  const effort = { solved: 0, flops: 0, words: 0, depth: 0 };
  const rounds = roundsOf(schedule);
  const most = rounds.reduce((pairs, round) => Math.max(pairs, round.length / 2), 0);
  const lines = all.rows + all.cols + (left?.rows ?? 0);
  scoped(() => {
    const slots = Dense.allocate((left ? 3 : 2) * padded(2 * width), 2 * width * most, all.field);
    const outcomes = allocateDoubles(OUTCOME * most);
    const settings = packSettings(sweep.settings);
    for (const round of rounds) {
      const parts = partsForRound(round, lines, width);
      task.run(parts, width, all, left, round, slots, outcomes, strassen, settings);
      sharedRows.run(parts, width, all, left, round, slots, outcomes, strassen, settings);
      forEachPair([0, 1], round, all.cols, width, ({ size }, slot) => {
        if (outcomes[OUTCOME * slot] < 0) return;
        effort.solved++;
        effort.words += lines * size;
        effort.flops += lines * size * (2 * size - 1) + outcomes[OUTCOME * slot];
        effort.depth = Math.max(effort.depth, 1 + outcomes[OUTCOME * slot + 1]);
      });
    }
  });
  return effort;
}

function slotOf(slots: Dense, slot: number, width: number): Dense {
  return slots.columnRange(2 * width * slot, 2 * width * (slot + 1));
}

function subproblemIn(slot: Dense, { size, split }: BlockPair, general: boolean): Subproblem {
  const height = padded(size);
  const left = general ? slot.block(2 * height, 0, height, size) : undefined;
  return new Subproblem(slot.block(0, 0, 2 * height, size), split, left);
}

export function leftFactor({ left, vectors }: Subproblem): Dense {
  return left ? left.rowRange(0, left.cols) : vectors;
}
