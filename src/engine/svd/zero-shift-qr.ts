import { largestEntry } from "../reduce/bidiagonal";
import { EPSILON, SMALLEST_NORMAL } from "../scalar";
import type { BidiagonalSolver } from "./bidiagonal-solver";
import { iterateQr } from "./qr-iteration";
import type { Block } from "./sweeps";

const TOLERANCE = 1e-15;

export interface ZeroShiftOptions {
  readonly mostSweeps?: number;
  /**
   * The bidiagonal comes from a reduction, so entries below ε‖B‖ are its rounding errors.
   * They are dropped, since the clusters that they form would stall the sweeps for nothing.
   */
  readonly reduced: boolean;
}

/**
 * Unshifted downward sweeps alone (Demmel and Kahan, 1990). Off-diagonal j shrinks by
 * (σⱼ₊₁/σⱼ)² a sweep: quick on graded matrices, and hopeless on clusters.
 */
export function zeroShiftQr({ mostSweeps, reduced }: ZeroShiftOptions): BidiagonalSolver {
  return (matrix, vectors, observer) => {
    observer.stage("qr-iteration");
    const advance = (block: Block): number => {
      if (block.split(TOLERANCE)) {
        observer.event("deflation");
        return 0;
      }
      block.zeroShiftSweep();
      observer.step("zero-shift-sweep", block.endRatio());
      return 1;
    };
    const mostWork = mostSweeps ?? Math.max(10_000, 100 * matrix.diagonal.length);
    const threshold = reduced ? EPSILON * largestEntry(matrix) : SMALLEST_NORMAL;
    const targets = { left: vectors ? [vectors.left] : [], right: vectors ? [vectors.right] : [] };
    return iterateQr(matrix, targets, { threshold, advance, mostWork }, observer);
  };
}
