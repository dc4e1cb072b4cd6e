/** Blocked and recursive Jacobi for a Hermitian matrix (Demmel, Luo, Schneider and Wang). */
import { NotConverged } from "../errors";
import { norm } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import type { Dense } from "../matrix/dense";
import type { Observer } from "../observer";
import { ROUNDOFF } from "../scalar";
import { BlockPair, blockCount } from "./block-pairs";
import { largestEntry, largestOffDiagonal, mirrorUpper, offNorm, progressOf } from "./measures";
import { type Ordering, type OrderingName, ORDERINGS, scheduleOf } from "./orderings";
import type { Pivoting } from "./pivoting";
import {
  oneLevelDown,
  type Recursion,
  recursiveWidth,
  solveDirectly,
  sweepHermitianBlocks,
} from "./subsolvers";
import type { Workspace } from "./workspace";

const MOST_SWEEPS = 100;
/** A sweep that leaves more than this share of off(A) has stagnated. */
const STAGNATION = 0.9;

export interface BlockPlan {
  readonly ordering: OrderingName | "largest-first";
  /** When to reorder each subproblem's vectors, which guarantees convergence but slows it. */
  readonly pivot: "never" | "always" | "on-stagnation";
  readonly pivoting: Pivoting;
  /** Off-diagonal entries may stay as large as this share of the largest entry. */
  readonly tolerance?: number;
  readonly strassen?: boolean;
  readonly mostSweeps?: number;
}

/** Diagonalizes the workspace's matrix. Subproblems are cut further as `recursion` says. */
export function blockJacobi(
  work: Workspace,
  width: number,
  plan: BlockPlan,
  observer: Observer,
  recursion?: Recursion,
): void {
  observer.stage("jacobi-sweeps");
  const { matrix, cols: order } = work;
  const { strassen, mostSweeps = MOST_SWEEPS } = plan;
  const whole = norm(matrix);
  // By default off(A) ends below n·u·‖A‖, however the norm is spread over the entries.
  const threshold = plan.tolerance ? plan.tolerance * largestEntry(matrix) : ROUNDOFF * whole;
  const ordering =
    plan.ordering === "largest-first" ? largestFirst(matrix, width) : ORDERINGS[plan.ordering];
  let pivoting = plan.pivot === "always" ? plan.pivoting : undefined;
  let [off, largest, depth] = [offNorm(matrix), largestOffDiagonal(matrix), 0];
  for (let sweep = 0; largest > threshold; sweep++) {
    if (sweep === mostSweeps) throw new NotConverged(sweep, order);
    const solver = { test: { threshold }, recursion, pivoting, strassen };
    const effort = scoped(() => {
      const schedule = scheduleOf(ordering, blockCount(order, width), sweep);
      return sweepHermitianBlocks(work, { width, schedule }, solver);
    });
    mirrorUpper(matrix);
    const before = off;
    [off, largest] = [offNorm(matrix), largestOffDiagonal(matrix)];
    observer.step("jacobi-flops", effort.flops / order ** 3);
    observer.step("block-jacobi-off", [off / whole, largest / whole]);
    observer.count("sweeps", 1);
    observer.count("subproblems", effort.solved);
    observer.count("flops", effort.flops);
    observer.count("words", effort.words);
    observer.count("depth", Math.max(0, effort.depth - depth));
    depth = Math.max(depth, effort.depth);
    observer.progress(progressOf(off / whole));
    if (plan.pivot === "on-stagnation" && !pivoting && off > STAGNATION * before) {
      pivoting = plan.pivoting;
      observer.event("guard");
    }
  }
}

/** Solves each subproblem by this same method, so that no block size needs tuning to a cache. */
export function recursiveJacobi(
  work: Workspace,
  recursion: Recursion,
  plan: BlockPlan,
  observer: Observer,
): void {
  const width = recursiveWidth(work.cols, recursion);
  if (width) return blockJacobi(work, width, plan, observer, oneLevelDown(recursion));
  observer.stage("jacobi-base-case");
  solveDirectly(work);
}

/** The orders of the largest matrices at each level, from the top down. */
export function recursiveOrders(order: number, recursion: Recursion): number[] {
  const width = recursiveWidth(order, recursion);
  return [order, ...(width ? recursiveOrders(2 * width, oneLevelDown(recursion)) : [])];
}

/** The pairs by the norm that their off-diagonal block has when the sweep starts. */
function largestFirst(matrix: Dense, width: number): Ordering {
  return (count, visit, sweep) => {
    const weighed: { p: number; q: number; weight: number }[] = [];
    const weigh = (p: number, q: number): void => {
      const [down, across] = new BlockPair(matrix.cols, width, p, q).spans;
      const block = matrix.rowRange(down.start, down.end).columnRange(across.start, across.end);
      weighed.push({ p, q, weight: norm(block) });
    };
    ORDERINGS["row-cyclic"](count, weigh, sweep);
    for (const { p, q } of weighed.sort((a, b) => b.weight - a.weight)) visit(p, q);
  };
}
