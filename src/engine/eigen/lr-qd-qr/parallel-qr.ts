/** Explicit QR on a tridiagonal matrix, with each sweep divided among blocks and checked. */
import { allocateDoubles, scoped } from "../../kernels/heap";
import { partsFor } from "../../kernels/pool";
import type { Observer } from "../../observer";
import { type Tridiagonal, tridiagonalNorm } from "../../reduce/tridiagonal";
import { EPSILON, ROUNDOFF } from "../../scalar";
import { countEigenvaluesBelow } from "../../verify/tridiagonal-counts";
import type { Selection } from "../hermitian/bisection";
import { wilkinsonShift } from "../hermitian/tridiagonal-qr";
import { type QrIterate, solveByQr } from "./aim";
import { type Sweep, sweepInBlocks } from "./block-sweep";
import type { FoundValues, Piece } from "./driver";

/** A sweep whose predictions are further off than this, and than nε, is redone in one block. */
const LARGEST_MISMATCH = 1e-13;
/** Rows that repay a thread. */
const GRAIN = 2000;

/**
 * For a matrix of norm near 1, which is left as it is.
 * @param blocks by default one more than the threads, which keeps them all busy in both phases.
 */
export function parallelQrValues(
  matrix: Tridiagonal,
  selection: Selection,
  blocks: number | undefined,
  observer: Observer,
): FoundValues {
  observer.stage("parallel-qr");
  return scoped(() => solveByQr(new BlockedQr(matrix, blocks, observer), selection, observer));
}

class BlockedQr implements QrIterate {
  readonly aimedSteps = 2;
  readonly order: number;
  readonly norm: number;
  private readonly current: Tridiagonal;
  private readonly next: Tridiagonal;

  constructor(
    matrix: Tridiagonal,
    private readonly blocks: number | undefined,
    private readonly observer: Observer,
  ) {
    const order = (this.order = matrix.diagonal.length);
    this.norm = tridiagonalNorm(matrix);
    [this.current, this.next] = [0, 1].map(() => ({
      diagonal: allocateDoubles(order),
      offDiagonal: allocateDoubles(order),
    }));
    this.current.diagonal.set(matrix.diagonal);
    this.current.offDiagonal.set(matrix.offDiagonal);
  }

  lastBlock({ start, end }: Piece): number {
    const { offDiagonal } = this.current;
    const negligible = ROUNDOFF * this.norm;
    let first = end;
    while (first > start && Math.abs(offDiagonal[first - 1]) > negligible) first--;
    return first;
  }

  lastValue({ end }: Piece): number {
    return this.current.diagonal[end];
  }

  countBelow(piece: Piece, x: number): number {
    return countEigenvaluesBelow(rowsOf(this.current, piece), x);
  }

  step(piece: Piece, shift?: number): void {
    const { observer, norm } = this;
    const { diagonal, offDiagonal } = rowsOf(this.current, piece);
    const next = rowsOf(this.next, piece);
    const last = diagonal.length - 1;
    shift ??= wilkinsonShift(diagonal[last - 1], offDiagonal[last - 1], diagonal[last]);
    const sweep: Sweep = [diagonal, offDiagonal, next.diagonal, next.offDiagonal, shift];
    const mismatch = sweepInBlocks(this.blocksFor(diagonal.length), norm, ...sweep);
    const redo = !(mismatch <= Math.max(LARGEST_MISMATCH, diagonal.length * EPSILON));
    if (redo) sweepInBlocks(1, norm, ...sweep);
    diagonal.set(next.diagonal);
    offDiagonal.set(next.offDiagonal);
    observer.step("parallel-sweep", [Math.abs(offDiagonal[last - 1]) / norm, mismatch || NaN]);
    if (redo) observer.event("guard", mismatch);
  }

  private blocksFor(rows: number): number {
    if (this.blocks !== undefined) return Math.min(this.blocks, rows >> 1);
    const threads = partsFor(rows, GRAIN);
    return threads > 1 ? threads + 1 : 1;
  }
}

function rowsOf({ diagonal, offDiagonal }: Tridiagonal, { start, end }: Piece): Tridiagonal {
  return {
    diagonal: diagonal.subarray(start, end + 1),
    offDiagonal: offDiagonal.subarray(start, end),
  };
}
