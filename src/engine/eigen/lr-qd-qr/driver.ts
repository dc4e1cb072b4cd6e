/**
 * What the LR, qd and QR iterations have in common: each steps on the last unreduced block of its
 * matrix until a row comes loose, and passes over the blocks that hold no wanted value.
 */
import { NotConverged } from "../../errors";
import type { Observer } from "../../observer";
import type { Segment } from "../../svd/dqds";
import type { Harvest } from "./harvest";

/** Steps that any value may take beyond its share, to resolve a cluster bit by bit. */
const SPARE_STEPS = 500;

/** A diagonal block that nothing couples to the other rows. */
export interface Piece extends Segment {
  /** The greatest lower bound on its values that the iteration has learned. */
  floor: number;
}

export interface Iteration {
  /** A block of m rows gets m times this many steps to split. */
  readonly stepsPerRow: number;
  /** The first row of the piece's last unreduced block. */
  lastBlock(piece: Piece): number;
  /** The estimate in the piece's last row. */
  lastValue(piece: Piece): number;
  /** False only if an inertia count rules that out. It is asked whenever the piece has changed. */
  mayHoldWanted(piece: Piece, harvest: Harvest): boolean;
  step(piece: Piece): void;
}

export interface FoundValues {
  /** Ascending. */
  readonly values: Float64Array;
  /** False if the user stopped the iteration. */
  readonly converged: boolean;
}

export function wholePiece(order: number): Piece {
  return { start: 0, end: order - 1, shifted: 0, lost: 0, floor: -Infinity };
}

export function deflateAll(
  iteration: Iteration,
  harvest: Harvest,
  observer: Observer,
): FoundValues {
  const { order, isSubset } = harvest;
  const goal = Math.min(order, harvest.quota);
  const pending = [wholePiece(order)];
  let converged = true;
  for (let piece; converged && (piece = pending.pop());) {
    for (let steps = 0; converged && piece.end >= piece.start;) {
      const first = iteration.lastBlock(piece);
      if (first === piece.end) {
        harvest.add(iteration.lastValue(piece));
        piece.end--;
        steps = 0;
        observer.event("deflation", harvest.accepted);
        observer.progress(harvest.accepted / goal);
      } else if (first > piece.start) {
        pending.push({ ...piece, end: first - 1 });
        piece.start = first;
        steps = 0;
        observer.event("split");
      } else if (steps === 0 && isSubset && !iteration.mayHoldWanted(piece, harvest)) {
        break;
      } else if (steps++ > iteration.stepsPerRow * (piece.end - first + 1) + SPARE_STEPS) {
        throw new NotConverged(steps - 1, Math.max(1, goal - harvest.accepted));
      } else {
        iteration.step(piece);
        converged = !observer.stopRequested();
      }
    }
  }
  return { values: harvest.ascending(), converged };
}
