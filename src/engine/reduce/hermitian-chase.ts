/**
 * From a Hermitian band of half-bandwidth b to a real tridiagonal, in 6n²b flops (Lang, 1993).
 *
 * Sweep j clears column j with a reflector on the next b rows. That raises a bulge below the band,
 * whose first column the next reflector clears, and so on to the end.
 */
import { norm } from "../kernels/entrywise";
import { kernels } from "../kernels/instance";
import { defineTask } from "../kernels/pool";
import { Band } from "../matrix/band";
import { Dense } from "../matrix/dense";
import { bandSilhouette, type Observer, unobserved } from "../observer";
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
import { type TridiagonalReduction, zeroTridiagonal } from "./tridiagonal";

interface Signatures {
  chaseHermitianBulge(...values: KernelStep): void;
}

/** The subdiagonals that a band needs for its bulges, with a last one as the kernel's scratch. */
export function chaseRoom(width: number): number {
  return 2 * width;
}

/**
 * Overwrites a lower band of norm near 1 that has `chaseRoom(width)` subdiagonals, zero past the
 * first `width` ≥ 1. Only with `vectors` are the reflectors kept, in n² entries, and the reduction
 * able to transform back.
 */
export function chaseToTridiagonal(
  band: Band,
  width: number,
  vectors: boolean,
  observer: Observer = unobserved,
): TridiagonalReduction {
  const { order, storage, entries, field } = band;
  const { diagonal, offDiagonal } = zeroTridiagonal(order);
  const sweeps = offDiagonal.length;
  const record = vectors ? Dense.allocate(order, sweeps, field) : undefined;
  const whole = hermitianNorm(storage) || 1;
  forEachBatch(order, width, observer, (parts, first, end, counters) => {
    sharedGroups.run(parts, storage, width, record, first, end, counters);
    const outside = norm(storage.block(2, end, chaseRoom(width) - 2));
    observer.step("outside-tridiagonal", (Math.SQRT2 * outside) / whole);
  });
  for (let j = 0; j < order; j++) diagonal[j] = entries.re(j, j);
  for (let j = 0; j < sweeps; j++) offDiagonal[j] = entries.re(j + 1, j);
  observer.form("tridiagonal", bandSilhouette(entries, 1, 1));

  return {
    diagonal,
    offDiagonal,
    transformBack: (target, onProgress) => applyRecord(target, record, width, onProgress),
  };
}

/** The Frobenius norm of the Hermitian matrix whose diagonals are the rows of `storage`. */
function hermitianNorm(storage: Dense): number {
  return Math.hypot(norm(storage.row(0)), Math.SQRT2 * norm(storage.block(1, 0)));
}

const sharedGroups = defineTask(
  "hermitian-chase",
  (part, parts, storage: Dense, width: number, record: Dense | undefined, ...batch: Batch) =>
    followSweeps(new HermitianChaser(new Band(storage), width, record), part, parts, batch),
);

/** Takes the steps of one group of sweeps, each of which keeps its last two reflectors. */
class HermitianChaser implements Chaser {
  readonly order: number;
  /** Two columns for each sweep, two for the kernel, and the identity that a sweep starts from. */
  private readonly scratch: Dense;
  private readonly kernel = kernels<Signatures>().chaseHermitianBulge;

  constructor(
    private readonly band: Band,
    readonly width: number,
    private readonly record?: Dense,
  ) {
    this.order = band.order;
    this.scratch = Dense.zeros(width + 4, 2 * GROUP_SWEEPS + 3, band.field).block(2, 0);
  }

  step(sweep: number, step: number): void {
    const { scratch, width } = this;
    const { entries, order } = this.band;
    const row = sweep + 1 + step * width;
    if (row >= order) return;
    const rows = Math.min(width, order - row);
    const cols = step === 0 ? 1 : width;
    const own = 3 + 2 * (sweep % GROUP_SWEEPS);
    const next = scratch.index(0, own + (step & 1));
    this.kernel(
      8 * entries.index(row, row - cols),
      8 * entries.imaginaryOffset,
      8 * entries.colStride,
      rows,
      cols,
      8 * scratch.index(0, step === 0 ? 2 : own + 1 - (step & 1)),
      8 * next,
      8 * scratch.index(0, 0),
      8 * scratch.index(0, 1),
      8 * scratch.imaginaryOffset,
    );
    if (this.record) keepReflector(this.record, this.record.index(row, sweep), scratch, next, rows);
  }
}
