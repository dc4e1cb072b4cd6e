/** Iterative refinement, with the error bound of Demmel, Hida, Kahan, Li, Mukherjee and Riedy (2006). */
import { modulusAt } from "../factor/pivoting";
import { addScaled } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import type { Dense } from "../matrix/dense";
import type { Observer } from "../observer";
import { EPSILON } from "../scalar";

export const MOST_PASSES = 10;

export interface Correction {
  /** An approximation to the error in X, from an accurate residual. */
  readonly step: Dense;
  /** X's backward error, for the plot. */
  readonly backwardError?: number;
}

export interface RefinementPlan {
  /** The most corrections to apply. With none, the error is still measured. */
  readonly passes: number;
  /** For each column, the norm below which it counts as zero. */
  readonly floors?: Float64Array;
}

export interface Refinement {
  /** The corrections that were applied. */
  readonly passes: number;
  /** A bound on ‖x − exact‖∞ / ‖x‖∞ in every column; infinite if the corrections did not shrink. */
  readonly forwardError: number;
}

/**
 * Corrects X in place until a correction is at rounding level or fails to halve. If corrections
 * shrink by a factor ρ, the error is at most the last of them over 1 − ρ.
 */
export function refine(
  x: Dense,
  correct: () => Correction,
  { passes: mostPasses, floors }: RefinementPlan,
  observer: Observer,
): Refinement {
  let previous = { normwise: Infinity, componentwise: Infinity };
  let contraction = 0.5;
  let passes = 0;
  for (let going = true; going;) {
    going = scoped(() => {
      const { step, backwardError } = correct();
      const change = relativeChange(x, step, floors);
      const shrinks = (by: keyof Change): boolean =>
        change[by] > EPSILON && change[by] <= previous[by] / 2;
      const settled = change.normwise <= EPSILON;
      // Once the norm has settled, small components may still be gaining digits.
      const more = shrinks(settled ? "componentwise" : "normwise");
      const rate = change.normwise <= 4 * EPSILON ? 0 : change.normwise / previous.normwise;
      const useful = rate < 1 && passes < mostPasses;
      observer.step(
        "refinement",
        backwardError === undefined ? change.normwise : [change.normwise, backwardError],
      );
      if (useful) {
        addScaled(x, step);
        passes++;
      }
      contraction = Math.max(contraction, rate);
      previous = change;
      return useful && more;
    });
  }
  const bound = contraction < 1 ? previous.normwise / (1 - contraction) : Infinity;
  return { passes, forwardError: Math.max(EPSILON, bound) };
}

interface Change {
  readonly normwise: number;
  readonly componentwise: number;
}

/** The worst over the columns. A NaN anywhere makes it NaN. */
function relativeChange(x: Dense, step: Dense, floors?: Float64Array): Change {
  let [normwise, componentwise] = [0, 0];
  for (let j = 0; j < x.cols; j++) {
    let [largest, largestMove] = [floors?.[j] ?? 0, 0];
    for (let i = 0; i < x.rows; i++) {
      const size = modulusAt(x, i, j);
      const move = modulusAt(step, i, j);
      largest = Math.max(largest, size);
      largestMove = Math.max(largestMove, move);
      if (move > 0) componentwise = Math.max(componentwise, move / Math.max(size, move));
    }
    if (largestMove !== 0) normwise = Math.max(normwise, largestMove / largest);
  }
  return { normwise, componentwise };
}
