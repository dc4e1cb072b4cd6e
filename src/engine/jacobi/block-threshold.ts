/** Parallel block Jacobi with thresholds: the two methods of Papadimitriou (1993). */
import { NotConverged } from "../errors";
import { norm } from "../kernels/entrywise";
import { defineTask } from "../kernels/pool";
import type { Observer } from "../observer";
import { ROUNDOFF } from "../scalar";
import { blockCount } from "./block-pairs";
import { type Outcome, solving, type Subproblem, sweepBlocks } from "./block-sweep";
import { tryFinish } from "./davies-modi";
import { reportFinish } from "./hermitian";
import { largestEntry, mirrorUpper, offNorm, progressOf } from "./measures";
import {
  diagonalSchedule,
  evenCount,
  ORDERINGS,
  pairCount,
  scheduleOf,
  subproblemSchedule,
} from "./orderings";
import { sweepHermitian } from "./rotations";
import { MOST_INNER_SWEEPS, rotationFlops, solveDirectly } from "./subsolvers";
import type { Workspace } from "./workspace";

const MOST_SWEEPS = 200;

export interface ThresholdPlan {
  readonly width: number;
  readonly ordering: "tournament" | "sameh";
  /** Method 1: rotate a pair only until its off-diagonal block has shrunk by this factor. */
  readonly shrink?: number;
  /** Method 2: for how many sweeps pairs that are lighter than average are skipped. */
  readonly thresholdSweeps: number;
  /** From which sweep on Davies and Modi's finish is tried. */
  readonly finishFrom: number;
  readonly mostSweeps?: number;
}

interface Settings {
  /** A pair is skipped if the norm that its solver would reduce is at most this. */
  readonly threshold: number;
  readonly shrink?: number;
}

/** Diagonalizes the workspace's matrix. */
export function thresholdJacobi(work: Workspace, plan: ThresholdPlan, observer: Observer): void {
  observer.stage("jacobi-sweeps");
  const { matrix, cols: order } = work;
  const { width, shrink, mostSweeps = MOST_SWEEPS } = plan;
  const blocks = evenCount(blockCount(order, width));
  const pairs = pairCount(blocks);
  const schedule = scheduleOf(ORDERINGS[plan.ordering], blocks);
  const [whole, size] = [norm(matrix), largestEntry(matrix)];
  const target = order * ROUNDOFF * whole;
  const remainder = (): number => offNorm(matrix, shrink ? width : 1);
  let { thresholdSweeps } = plan;
  let off = remainder();
  for (let sweep = 0; off > target; sweep++) {
    if (sweep === mostSweeps) throw new NotConverged(sweep, order);
    // The mean weight of a pair. The thesis prints nearly twice that, which can skip them all.
    const mean = sweep < thresholdSweeps ? off / Math.sqrt(pairs) : 0;
    const settings: Settings = { threshold: shrink ? target / blocks : mean, shrink };
    const { solved } = sweepBlocks(work, { width, schedule, task: solveRound, settings });
    if (solved === 0) thresholdSweeps = 0;
    mirrorUpper(matrix);
    off = remainder();
    observer.step("jacobi-skipped", 1 - solved / pairs);
    observer.step("jacobi-off", off / whole);
    observer.count("sweeps", 1);
    observer.count("subproblems", solved);
    observer.progress(progressOf(off / whole));
    if (sweep + 1 >= plan.finishFrom && off > target && tryFinish(work, size, observer)) {
      off = remainder();
      reportFinish(off / whole, observer);
    }
  }
  if (!shrink) return;
  observer.stage("diagonal-blocks");
  const settings: Settings = { threshold: 0 };
  sweepBlocks(work, { width, schedule: diagonalSchedule(blocks), task: solveRound, settings });
}

const solveRound = defineTask(
  "jacobi-threshold-round",
  ...solving((subproblem, { threshold, shrink }: Settings) => {
    mirrorUpper(subproblem.matrix);
    if (shrink) return solvePartly(subproblem, threshold, shrink);
    return offNorm(subproblem.matrix) > threshold ? solveDirectly(subproblem) : undefined;
  }),
);

function solvePartly(subproblem: Subproblem, threshold: number, shrink: number): Outcome {
  const { matrix, split, cols } = subproblem;
  const coupling = matrix.block(0, split, split);
  const before = norm(coupling);
  if (before <= threshold) return undefined;
  const schedule = subproblemSchedule("row-cyclic", cols);
  let rotations = 0;
  for (let sweep = 0; sweep < MOST_INNER_SWEEPS && norm(coupling) > shrink * before; sweep++) {
    rotations += sweepHermitian(subproblem, schedule, {});
  }
  return { flops: rotations * rotationFlops(cols), depth: 0 };
}
