/**
 * One-sided Jacobi SVD: rotations from the right until the columns are orthogonal (Hestenes, 1958).
 * If A = CD with D diagonal, every value has a relative error of about ε·κ(C), whatever D is.
 */
import { NotConverged } from "../errors";
import { norm } from "../kernels/entrywise";
import type { Dense } from "../matrix/dense";
import { type Observer, unobserved } from "../observer";
import { EPSILON } from "../scalar";
import type { Svd } from "../svd/decompose";
import { type OrderingName, ORDERINGS, scheduleOf } from "./orderings";
import { scaleForSquares, SQUARED_FLOOR, svdOfColumns } from "./orthogonal-columns";
import { columnSweeper, type Tally } from "./rotations";
import { Workspace } from "./workspace";

/** Ten are usual. Null columns take twenty more to fall to the floor, and steeply graded rows more still. */
export const MOST_SWEEPS = 200;

export interface OneSidedPlan {
  readonly vectors: boolean;
  /** The cosine below which two columns count as orthogonal. */
  readonly tolerance?: number;
  readonly mostSweeps?: number;
}

export interface ScalarPlan extends OneSidedPlan {
  readonly ordering?: OrderingName;
}

/** The SVD of any view with at least as many rows as columns, which is left as it is. */
export function oneSidedJacobi(a: Dense, plan: ScalarPlan, observer: Observer = unobserved): Svd {
  const { ordering = "row-cyclic", tolerance = Math.sqrt(a.rows) * EPSILON } = plan;
  const schedule = scheduleOf(ORDERINGS[ordering], a.cols);
  // Exchanges carry the longest column to the front only in the cyclic order.
  const skipping = { cosine: tolerance, floor: SQUARED_FLOOR, exchange: ordering === "row-cyclic" };
  return orthogonalizeColumns(a, plan, observer, (work) =>
    columnSweeper(work, schedule, skipping, (fraction) => observer.progress(fraction)),
  );
}

/** Sweeps a scaled copy until a sweep changes nothing, and returns its SVD. */
export function orthogonalizeColumns(
  a: Dense,
  { vectors, mostSweeps = MOST_SWEEPS }: OneSidedPlan,
  observer: Observer,
  sweeperFor: (work: Workspace) => (work: Workspace) => Tally,
): Svd {
  observer.stage("jacobi-sweeps");
  const factor = scaleForSquares(norm(a));
  const work = Workspace.holding(a, vectors, factor);
  const sweep = sweeperFor(work);
  for (let sweeps = 0; sweeps < mostSweeps; sweeps++) {
    const { largest, rotations, settled } = sweep(work);
    observer.step("jacobi-rotations", rotations);
    observer.step("jacobi-cosine", largest);
    observer.count("sweeps", 1);
    observer.count("rotations", rotations);
    if (settled) return svdOfColumns(work, factor);
  }
  throw new NotConverged(mostSweeps, a.cols);
}
