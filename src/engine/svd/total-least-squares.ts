import { scale } from "../kernels/entrywise";
import { productOf } from "../kernels/product";
import type { Dense } from "../matrix/dense";
import type { Observer } from "../observer";
import { EPSILON, hypot } from "../scalar";
import { completeBasis, countAbove, invertTriplets, noiseLevel, tripletsOf } from "./subspaces";

export interface TotalFit {
  readonly solution: Dense;
  /** The Frobenius norm of the least correction. */
  readonly correction: number;
  /** False if the smallest singular value is multiple; the solution is then the shortest. */
  readonly unique: boolean;
}

/**
 * The X that solves (A + E)X = B + F for the least ‖[E F]‖, given C = [A B] and the number of
 * columns of A (Golub and Van Loan, 1980). There is none if the last right singular vectors of C
 * leave out a direction of B.
 */
export function totalLeastSquares(
  c: Dense,
  unknowns: number,
  observer: Observer,
): TotalFit | undefined {
  const svd = tripletsOf(c, observer);
  const values = new Float64Array(c.cols);
  values.set(svd.values);
  const noise = noiseLevel(c, values);
  const leading = countAbove(values, values[unknowns] + noise);
  const trailing = completeBasis(svd.right).block(0, leading);
  const bottom = tripletsOf(trailing.rowRange(unknowns, c.cols));
  // The trailing vectors are uncertain by the noise over the gap that sets them apart.
  const gap = values[leading - 1] - values[leading];
  const negligible = Math.min(Math.sqrt(EPSILON), leading === 0 ? 0 : noise / gap);
  if (bottom.values.some((value) => value <= negligible)) return undefined;
  const solution = productOf(trailing.rowRange(0, unknowns), invertTriplets(bottom));
  scale(solution, -1);
  const correction = values.subarray(unknowns).reduce(hypot, 0);
  return { solution, correction, unique: leading === unknowns };
}
