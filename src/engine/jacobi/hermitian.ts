/** Jacobi's method for a Hermitian matrix: two-sided rotations of at most π/4, with no reduction. */
import { NotConverged } from "../errors";
import { norm } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import type { Dense } from "../matrix/dense";
import { clone } from "../matrix/transfer";
import type { Observer } from "../observer";
import { ROUNDOFF } from "../scalar";
import { sweepClassical } from "./classical";
import { tryFinish } from "./davies-modi";
import { largestEntry, mirrorUpper, offNorm, progressOf } from "./measures";
import { evenCount, type Ordering, type OrderingName, ORDERINGS, scheduleOf } from "./orderings";
import { type Skipping, sweepHermitian } from "./rotations";
import { type ThresholdName, THRESHOLDS } from "./thresholds";
import type { Workspace } from "./workspace";

/** Thresholds and the X method converge only linearly, and need the room. */
const MOST_SWEEPS = 200;
/** A heavy anti-diagonal can stall the X method; a sweep that leaves this share gets its round. */
const X_STAGNATION = 0.7;
const SWEEPS_BEFORE_FINISH = 4;

export interface HermitianPlan {
  /** "x" is Sameh's ordering with its last round, the anti-diagonal, put off to the end. */
  readonly ordering: OrderingName | "classical" | "x";
  readonly threshold: ThresholdName;
  /**
   * Go on until every off-diagonal entry is zero, clearing those that rounding loses beside both
   * diagonal entries (Rutishauser). That keeps the small values of a graded definite matrix.
   * Otherwise stop at off(A) ≤ n·u·‖A‖.
   */
  readonly exact: boolean;
  /** Whether to try Davies and Modi's finish. */
  readonly finish: boolean;
  readonly mostSweeps?: number;
}

/** Diagonalizes the workspace's matrix, whose largest entry should be near 1. */
export function hermitianJacobi(work: Workspace, plan: HermitianPlan, observer: Observer): void {
  observer.stage("jacobi-sweeps");
  const { matrix, cols: order } = work;
  const { ordering, exact, mostSweeps = MOST_SWEEPS } = plan;
  const [whole, size] = [norm(matrix), largestEntry(matrix)];
  const target = exact ? 0 : order * ROUNDOFF * whole;
  const remainder = ordering === "x" ? offCross : offNorm;
  const sweepOnce = sweeper(work, plan, target / order);
  let off = remainder(matrix);
  for (let sweep = 0; off > target; sweep++) {
    if (sweep === mostSweeps) throw new NotConverged(sweep, order);
    const skipping = THRESHOLDS[plan.threshold]({ matrix, sweep, off, size });
    const rotations = sweepOnce({ ...skipping, clear: exact }, sweep);
    mirrorUpper(matrix);
    const before = off;
    off = remainder(matrix);
    observer.step("jacobi-rotations", rotations);
    observer.step("jacobi-off", off / whole);
    observer.count("sweeps", 1);
    observer.count("rotations", rotations);
    observer.progress(progressOf(off / whole));
    if (ordering === "x" && off > X_STAGNATION * before) {
      observer.event("guard");
      clearAntiDiagonal(work, observer);
    }
    const due = plan.finish && sweep + 1 >= SWEEPS_BEFORE_FINISH && off > target;
    if (due && tryFinish(work, size, observer)) {
      off = remainder(matrix);
      reportFinish(off / whole, observer);
    }
  }
  if (ordering === "x") clearAntiDiagonal(work, observer);
}

/** Sameh's last round. It leaves the norm of all that is off both diagonals as it is. */
function clearAntiDiagonal(work: Workspace, observer: Observer): void {
  scoped(() => {
    const round = scheduleOf(samehWhere(true), work.cols);
    observer.count("rotations", sweepHermitian(work, round, {}));
  });
}

/** Marks the finish as a point of its own on the plot of off(A). */
export function reportFinish(relativeOff: number, observer: Observer): void {
  observer.step("jacobi-off", relativeOff);
  observer.event("finish");
}

/** One sweep in the plan's order, which returns its number of rotations. */
function sweeper(
  work: Workspace,
  { ordering, threshold }: HermitianPlan,
  negligible: number,
): (skipping: Skipping, sweep: number) => number {
  if (ordering === "classical") return (skipping) => sweepClassical(work, skipping, negligible);
  const pairs = ordering === "x" ? samehWhere(false) : ORDERINGS[ordering];
  // A threshold that falls with each rotation depends on the order within a round too.
  const singly = threshold === "kahan-corneil";
  const fixed = ordering === "random" ? undefined : scheduleOf(pairs, work.cols, 0, singly);
  return (skipping, sweep) =>
    scoped(() =>
      sweepHermitian(work, fixed ?? scheduleOf(pairs, work.cols, sweep, singly), skipping),
    );
}

/** The pairs of Sameh's ordering that are on the anti-diagonal, or those that are not. */
function samehWhere(onAntiDiagonal: boolean): Ordering {
  return (count, visit, sweep) => {
    const sum = evenCount(count) - 1;
    ORDERINGS.sameh(count, (p, q) => (p + q === sum) === onAntiDiagonal && visit(p, q), sweep);
  };
}

/** The Frobenius norm of all that lies off both diagonals. */
function offCross(a: Dense): number {
  return scoped(() => {
    const rest = clone(a);
    const sum = evenCount(a.cols) - 1;
    for (let j = a.cols % 2; j < a.cols; j++) rest.set(sum - j, j, 0);
    return offNorm(rest);
  });
}
