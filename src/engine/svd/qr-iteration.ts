import { NotConverged } from "../errors";
import { scoped } from "../kernels/heap";
import { RotationSequence } from "../kernels/rotations";
import type { Dense } from "../matrix/dense";
import type { Observer } from "../observer";
import type { Bidiagonal } from "../reduce/bidiagonal";
import { sortSingularValues } from "./bidiagonal-solver";
import { Block } from "./sweeps";

/** Real or complex matrices X that become X·U, and those that become X·V. */
export interface RotationTargets {
  readonly left: readonly Dense[];
  readonly right: readonly Dense[];
}

/** What sets one QR iteration apart from another. */
export interface SweepPolicy {
  /** Off-diagonals this small count as zero. */
  readonly threshold: number;
  /** Splits or sweeps the block of rows `start` to `end`. Returns the work that it took. */
  advance(block: Block, start: number, end: number): number;
  readonly mostWork: number;
}

/** Works on the bottom unreduced block until none is left, then sorts. */
export function iterateQr(
  matrix: Bidiagonal,
  targets: RotationTargets,
  policy: SweepPolicy,
  observer: Observer,
): Float64Array {
  const { diagonal, offDiagonal } = matrix;
  scoped(() => {
    const left = new RotationSequence(targets.left);
    const right = new RotationSequence(targets.right);
    let work = 0;
    let end = diagonal.length - 1;
    while (end > 0 && work < policy.mostWork) {
      let start = end;
      while (start > 0 && !(Math.abs(offDiagonal[start - 1]) <= policy.threshold)) start--;
      if (start > 0) offDiagonal[start - 1] = 0;
      if (start === end) {
        end--;
        observer.progress(1 - (end / diagonal.length) ** 2);
        continue;
      }
      const block = new Block(matrix, start, end, left, right);
      if (end - start === 1) block.solveOrderTwo();
      else work += policy.advance(block, start, end);
    }
    left.flush();
    right.flush();
    if (end > 0) throw new NotConverged(work, offDiagonal.filter((entry) => entry !== 0).length);
  });
  return sortSingularValues(diagonal, targets.left, targets.right);
}
