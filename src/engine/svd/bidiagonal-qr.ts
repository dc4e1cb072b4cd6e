import type { Observer } from "../observer";
import { type Bidiagonal, largestEntry } from "../reduce/bidiagonal";
import { ROUNDOFF, SMALLEST_NORMAL } from "../scalar";
import { type BidiagonalSolver, estimateSmallest, twoByTwoValues } from "./bidiagonal-solver";
import { dqds, fitsWhenSquared } from "./dqds";
import { iterateQr, type RotationTargets } from "./qr-iteration";
import type { Block } from "./sweeps";

const TOLERANCE = ROUNDOFF ** (7 / 8);

/** Implicit QR. With no vectors to update it hands over to dqds, where the values' range allows. */
export const bidiagonalQr: BidiagonalSolver = (matrix, vectors, observer) => {
  if (vectors) return shiftedQr(matrix, { left: [vectors.left], right: [vectors.right] }, observer);
  if (fitsWhenSquared(matrix)) return dqds(matrix, observer);
  return shiftedQr(matrix, { left: [], right: [] }, observer);
};

/**
 * Demmel and Kahan's (1990) QR iteration: every singular value to high relative accuracy.
 * It sweeps from a block's large end to its small one, and drops the shift where subtracting it
 * would cost the smallest value its digits.
 */
export function shiftedQr(
  matrix: Bidiagonal,
  targets: RotationTargets,
  observer: Observer,
): Float64Array {
  observer.stage("qr-iteration");
  const order = matrix.diagonal.length;
  const mostWork = 6 * order * order;
  const relativeFloor = (TOLERANCE * estimateSmallest(matrix)) / Math.sqrt(order);
  let [previousStart, previousEnd] = [order, order];
  let upward = false;

  const advance = (block: Block, start: number, end: number): number => {
    if (start > previousEnd || end < previousStart) {
      const wanted = Math.abs(matrix.diagonal[start]) < Math.abs(matrix.diagonal[end]);
      if (wanted !== upward) observer.event("reversal");
      upward = wanted;
    }
    [previousStart, previousEnd] = [start, end];
    if (upward) block.reverse();
    const split = block.split(TOLERANCE);
    if (split) observer.event("deflation");
    else sweep(block, chooseShift(block, order), observer);
    if (upward) block.reverse();
    return split ? 0 : end - start;
  };
  const threshold = Math.max(relativeFloor, mostWork * SMALLEST_NORMAL);
  return iterateQr(matrix, targets, { threshold, advance, mostWork }, observer);
}

function chooseShift(block: Block, order: number): number {
  const { diagonal: d, offDiagonal: e } = block;
  const spread = estimateSmallest(block) / largestEntry(block);
  if (order * TOLERANCE * spread <= Math.max(ROUNDOFF, TOLERANCE / 100)) return 0;
  const last = e.length;
  const [, shift] = twoByTwoValues(d[last - 1], e[last - 1], d[last]);
  return (shift / d[0]) ** 2 < ROUNDOFF ? 0 : shift;
}

function sweep(block: Block, shift: number, observer: Observer): void {
  if (shift === 0) block.zeroShiftSweep();
  else block.shiftedSweep(shift);
  observer.step("qr-sweep", block.endRatio());
  observer.event(shift === 0 ? "zero-shift" : "shift");
}
