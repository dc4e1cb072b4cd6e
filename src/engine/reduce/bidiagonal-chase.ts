/**
 * From an upper band of width b to a real bidiagonal, in 8n²b flops and O(nb) memory (Lang, 1996).
 *
 *     ┌───┬───┐     A step takes the block E above the diagonal, which awaits the last reflector
 *     │ . │ E │     from the left, and clears its first row with one from the right. That fills in
 *     └───┼───┤     the diagonal block D, whose first column the next reflector from the left
 *         │ D │     clears. The rest of each bulge is left to later sweeps.
 *         └───┘
 */
import { norm, scale } from "../kernels/entrywise";
import { kernels } from "../kernels/instance";
import { defineTask } from "../kernels/pool";
import { Band } from "../matrix/band";
import { Dense } from "../matrix/dense";
import type { Field } from "../matrix/matrix";
import { bandSilhouette, type Observer, unobserved } from "../observer";
import { conjugate } from "../scalar";
import { type BidiagonalReduction, phaseOf } from "./bidiagonal";
import {
  applyRecord,
  type Batch,
  type Chaser,
  followSweeps,
  forEachBatch,
  GROUP_SWEEPS,
  keepReflector,
  type KernelStep,
} from "./chase";

type Records = [left: Dense | undefined, right: Dense | undefined];

interface Signatures {
  passBulge(...values: [...KernelStep, adjoint: boolean]): void;
}

/** Allocates zeros for a band of `width` ≥ 1 superdiagonals, with room for its bulges. */
export function bandForChase(order: number, width: number, field: Field): Band {
  return Band.zeros(order, width - 1, 2 * width - 1, field);
}

/**
 * Overwrites a band of norm near 1 from `bandForChase`. Only with `vectors` are the reflectors
 * kept, in 2n² entries, and the reduction able to transform back.
 */
export function chaseToBidiagonal(
  band: Band,
  vectors: boolean,
  observer: Observer = unobserved,
): BidiagonalReduction {
  const { order, storage, entries, field, upper } = band;
  const width = band.lower + 1;
  const sweeps = Math.max(0, order - 1);
  const record = (): Dense | undefined =>
    vectors ? Dense.allocate(order, sweeps, field) : undefined;
  const [left, right] = [record(), record()];
  // No reflector reaches the first entry, so its row is turned to make it real.
  const phase = phaseOf(entries.get(0, 0), { re: 1, im: 0 });
  if (order > 0) scale(entries.block(0, 0, 1, Math.min(order, width + 1)), conjugate(phase));

  const whole = norm(storage) || 1;
  forEachBatch(order, width, observer, (parts, first, end, counters) => {
    sharedGroups.run(parts, storage, upper, left, right, first, end, counters);
    const [above, below] = [storage.block(0, end, upper - 1), storage.block(upper + 1, end)];
    observer.step("outside-bidiagonal", Math.hypot(norm(above), norm(below)) / whole);
  });
  observer.form("bidiagonal", bandSilhouette(entries, 0, 1));
  return {
    diagonal: Float64Array.from({ length: order }, (_, j) => entries.re(j, j)),
    offDiagonal: Float64Array.from({ length: sweeps }, (_, j) => entries.re(j, j + 1)),
    applyLeft(target, onProgress) {
      applyRecord(target, left, width, onProgress);
      if (order > 0) scale(target.row(0), phase);
    },
    applyRight: (target, onProgress) => applyRecord(target, right, width, onProgress),
  };
}

const sharedGroups = defineTask(
  "bidiagonal-chase",
  (
    part,
    parts,
    storage: Dense,
    upper: number,
    left: Records[0],
    right: Records[1],
    ...batch: Batch
  ) =>
    followSweeps(new BidiagonalChaser(new Band(storage, upper), [left, right]), part, parts, batch),
);

class BidiagonalChaser implements Chaser {
  readonly order: number;
  readonly width: number;
  /** Two columns for the kernel, the identity, the right reflector, and each sweep's left one. */
  private readonly scratch: Dense;
  private readonly kernel = kernels<Signatures>().passBulge;

  constructor(
    private readonly band: Band,
    private readonly records: Records,
  ) {
    this.order = band.order;
    this.width = band.lower + 1;
    this.scratch = Dense.zeros(this.width + 4, GROUP_SWEEPS + 4, band.field).block(2, 0);
  }

  step(sweep: number, step: number): void {
    const { scratch, width, order, records } = this;
    const col = sweep + 1 + step * width;
    if (col >= order) return;
    const size = Math.min(width, order - col);
    const above = step === 0 ? 1 : width;
    const right = scratch.index(0, 3);
    const left = scratch.index(0, 4 + (sweep % GROUP_SWEEPS));
    this.pass(col - above, col, above, size, step === 0 ? scratch.index(0, 2) : left, right);
    this.pass(col, col, size, size, right, left);
    if (records[0]) keepReflector(records[0], records[0].index(col, sweep), scratch, left, size);
    if (records[1]) keepReflector(records[1], records[1].index(col, sweep), scratch, right, size);
  }

  /** Applies the reflector at `from` to a block, and makes the one for its other side at `to`. */
  private pass(
    row: number,
    col: number,
    rows: number,
    cols: number,
    from: number,
    to: number,
  ): void {
    const {
      scratch,
      band: { entries },
    } = this;
    this.kernel(
      8 * entries.index(row, col),
      8 * entries.imaginaryOffset,
      8 * entries.colStride,
      rows,
      cols,
      8 * from,
      8 * to,
      8 * scratch.index(0, 0),
      8 * scratch.index(0, 1),
      8 * scratch.imaginaryOffset,
      row < col,
    );
  }
}
