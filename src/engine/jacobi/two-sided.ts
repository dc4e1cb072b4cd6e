/**
 * Two-sided block Jacobi SVD on a ring of workers (Bischof, 1987). U and V are both products of
 * orthogonal factors, and no Gram matrix is formed. With blocks of one it is Kogbetliantz's method.
 */
import { NotConverged } from "../errors";
import { householderQr, upperTriangle } from "../factor/qr";
import { addScaled, fill, norm, permuteColumns } from "../kernels/entrywise";
import { defineTask } from "../kernels/pool";
import { multiply, multiplyAdd } from "../kernels/product";
import { applyReflectors } from "../kernels/reflectors";
import { Dense } from "../matrix/dense";
import { bandSilhouette, type Observer } from "../observer";
import { hypot, ROUNDOFF } from "../scalar";
import { bidiagonalQr } from "../svd/bidiagonal-qr";
import { type SingularVectors, sortSingularValues } from "../svd/bidiagonal-solver";
import { decomposeDense, type Svd } from "../svd/decompose";
import { bestAssignment } from "../structure/assignment";
import { blockCount } from "./block-pairs";
import { leftFactor, type Outcome, solving, type Subproblem, sweepBlocks } from "./block-sweep";
import { diagonalOf, offNorm, progressOf } from "./measures";
import {
  diagonalSchedule,
  evenCount,
  type Ordering,
  ORDERINGS,
  type Schedule,
  scheduleOf,
} from "./orderings";
import { sweepGeneral } from "./rotations";
import { rotationFlops } from "./subsolvers";
import { Workspace } from "./workspace";

/** Ten are usual, but equal values converge only linearly. */
const MOST_SWEEPS = 300;

export interface TwoSidedPlan {
  readonly vectors: boolean;
  readonly width: number;
  /** Method 1 takes each subproblem's whole SVD; Method 2 rotates each scalar pair once a sweep. */
  readonly fullSolve: boolean;
  readonly mostSweeps?: number;
}

interface Settings {
  /** How much of a subproblem is solved. */
  readonly extent: "coupled-svd" | "svd" | "all-pairs" | "cross-pairs";
  readonly threshold: number;
}

/** The SVD of a real, tall, column-major matrix of norm near 1, which is overwritten. */
export function twoSidedJacobi(a: Dense, plan: TwoSidedPlan, observer: Observer): Svd {
  const order = a.cols;
  if (a.rows > order) observer.stage("qr-factorization");
  const q = a.rows > order ? householderQr(a, observer) : undefined;
  if (q) observer.form("triangular", bandSilhouette(a, 0, order));
  const work = Workspace.holding(q ? upperTriangle(a) : a, plan.vectors);
  const left = Dense.identity(plan.vectors ? a.rows : 0, order);
  const top = left.rowRange(0, Math.min(left.rows, order));
  diagonalize(work, top, plan, observer);

  const right = work.vectors;
  if (!right) return { values: sortSingularValues(diagonalOf(work.matrix), [], []) };
  const values = sortSingularValues(diagonalOf(work.matrix), [top], [right]);
  if (q) {
    observer.stage("back-transformation");
    applyReflectors(left, q);
  }
  return { values, vectors: { left, right } };
}

function diagonalize(work: Workspace, left: Dense, plan: TwoSidedPlan, observer: Observer): void {
  observer.stage("jacobi-sweeps");
  const { matrix, cols: order } = work;
  const { width, fullSolve, mostSweeps = MOST_SWEEPS } = plan;
  const blocks = evenCount(blockCount(order, width));
  const schedules = [0, 1].map((parity) => scheduleOf(ORDERINGS.ring, blocks, parity));
  const whole = norm(matrix);
  const target = order * ROUNDOFF * whole;
  const threshold = target / (fullSolve ? blocks : order);
  const run = (schedule: Schedule, extent: Settings["extent"]): void => {
    const settings = { extent, threshold };
    const effort = sweepBlocks(work, { width, schedule, left, task: solveRound, settings });
    observer.count("subproblems", effort.solved);
    observer.count("flops", effort.flops);
  };
  let off = offNorm(matrix, fullSolve ? width : 1);
  for (let sweep = 0; off > target; sweep++) {
    if (sweep === mostSweeps) throw new NotConverged(sweep, order);
    const { pairs, starts } = schedules[sweep % 2];
    // Pairs within a block are met in the first stage alone.
    run({ pairs, starts: starts.subarray(0, 2) }, fullSolve ? "coupled-svd" : "all-pairs");
    run({ pairs, starts: starts.subarray(1) }, fullSolve ? "coupled-svd" : "cross-pairs");
    off = offNorm(matrix, fullSolve ? width : 1);
    observer.step("jacobi-off", off / whole);
    observer.count("sweeps", 1);
    observer.progress(progressOf(off / whole));
  }
  if (!fullSolve) return;
  observer.stage("diagonal-blocks");
  run(diagonalSchedule(blocks), "svd");
}

const solveRound = defineTask(
  "jacobi-two-sided-round",
  ...solving((subproblem, { extent, threshold }: Settings) => {
    const { matrix, split } = subproblem;
    if (extent === "all-pairs") return rotateOnce(subproblem, ORDERINGS["row-cyclic"], threshold);
    if (extent === "cross-pairs") return rotateOnce(subproblem, across(split), threshold);
    const coupling = hypot(
      norm(matrix.block(0, split, split)),
      norm(matrix.block(split, 0).columnRange(0, split)),
    );
    return extent === "svd" || coupling > threshold ? solveNearIdentity(subproblem) : undefined;
  }),
);

/** The pairs with one index on each side of `split`. */
function across(split: number): Ordering {
  return (count, visit) => {
    for (let p = 0; p < split; p++) for (let q = split; q < count; q++) visit(p, q);
  };
}

function rotateOnce(subproblem: Subproblem, ordering: Ordering, threshold: number): Outcome {
  const { cols, left } = subproblem;
  const rotations = sweepGeneral(subproblem, left as Dense, scheduleOf(ordering, cols), threshold);
  return rotations > 0 ? { flops: (4 / 3) * rotationFlops(cols) * rotations, depth: 0 } : undefined;
}

/**
 * Copies Q after one Newton–Schulz step, Q + Q(I − QᵀQ)/2. Hundreds of these factors are
 * multiplied together, and QR iteration leaves each a little too long.
 */
function copyPolished(target: Dense, q: Dense): void {
  const defect = Dense.identity(q.cols);
  multiplyAdd(defect, q.transpose(), q, -1);
  multiply(target, q, defect, 0.5);
  addScaled(target, q);
}

/** Sorted triplets would shuffle the blocks for ever, so they go where W and Z are nearest to I. */
function solveNearIdentity(subproblem: Subproblem): Outcome {
  const { matrix, cols } = subproblem;
  const { values, vectors } = decomposeDense(matrix, { vectors: true, solver: bidiagonalQr });
  const { left, right } = vectors as SingularVectors;
  const order = bestAssignment(cols, (i, j) => left.re(i, j) ** 2 + right.re(i, j) ** 2);
  for (const factor of [left, right]) permuteColumns(factor, order);
  copyPolished(leftFactor(subproblem), left);
  copyPolished(subproblem.vectors, right);
  fill(matrix, 0);
  order.forEach((from, j) => matrix.set(j, j, values[from]));
  // The usual count for an SVD with both sets of vectors, by bidiagonal QR.
  return { flops: 21 * cols ** 3, depth: 0 };
}
