/**
 * From a banded pencil (A, SᴴS) to the band C = QᴴS⁻ᴴAS⁻¹Q of A's width (Crawford, 1973; Rippl, 2020).
 * Each block of S⁻¹ raises a bulge, which QR factorizations chase out through the nearer corner.
 */
import { copy } from "../kernels/entrywise";
import { allocateIntegers, scoped } from "../kernels/heap";
import { mirrorLower } from "../kernels/hermitian";
import { defineTask, partsFor } from "../kernels/pool";
import { productOf } from "../kernels/product";
import { Band, copyBand } from "../matrix/band";
import { Dense } from "../matrix/dense";
import { clone } from "../matrix/transfer";
import { bandSilhouette, type Observer } from "../observer";
import { awaitAtLeast, type Batch, FINISHED, SPACING } from "../reduce/chase";
import { BandReflector } from "./reflect";
import {
  divideByTwisted,
  flipHermitian,
  type InversionStep,
  inversionStep,
  invertRows,
  reverseRows,
  type TwistedFactor,
  twistedSilhouette,
} from "./twisted";

export interface CrawfordPlan {
  /** A's half-bandwidth, at least 1 and at least S's. */
  readonly width: number;
  /** Rows of S in one inversion step. */
  readonly block: number;
  /** Whether to gather Q, in up to n² entries, and so be able to transform back. */
  readonly vectors: boolean;
}

export interface CrawfordReduction {
  /** With the room that A had. */
  readonly band: Band;
  /** Y = S⁻¹QY, which turns C's eigenvectors into the pencil's. */
  transformBack(y: Dense): void;
}

/** Inversion steps between reports. */
const BATCH = 32;
/** Entries of the band that repay a thread. */
const GRAIN = 8000;

/** The subdiagonals that A needs for its bulges, with a last one as the kernel's scratch. */
export function crawfordRoom({ width, block }: CrawfordPlan, factorWidth: number): number {
  return width + block + factorWidth;
}

/** Overwrites A, a lower band with `crawfordRoom`. */
export function reduceByCrawford(
  a: Band,
  s: TwistedFactor,
  plan: CrawfordPlan,
  observer: Observer,
): CrawfordReduction {
  const { order, field } = a;
  const counts = [order - s.twist, s.twist];
  // Neither half's reflectors cross the twist, so Q has two diagonal blocks.
  const bases = counts.map((count) =>
    plan.vectors ? Dense.identity(count, count, field) : undefined,
  );
  observer.form("twisted-factor", twistedSilhouette(s));
  observer.stage("crawford-reduction");
  const report = (done: number): void => observer.progress(done / order);
  reduceHalf(a, s.lowerHalf, counts[0], plan, bases[0], observer, report);
  const band = flipHermitian(a, plan.width, a.lower);
  reduceHalf(band, s.upperHalf, counts[1], plan, bases[1], observer, (done) =>
    report(counts[0] + done),
  );
  observer.form("crawford-band", bandSilhouette(a.entries, plan.width, plan.width));

  const turn = (rows: Dense, basis?: Dense): void => {
    if (!basis) throw new Error("the reduction kept no reflectors");
    if (basis.rows > 0) scoped(() => copy(rows, productOf(basis, rows)));
  };
  return {
    band,
    transformBack(y) {
      turn(y.block(counts[0], 0), bases[1]);
      reverseRows(y);
      turn(y.block(counts[1], 0), bases[0]);
      divideByTwisted(s, y);
    },
  };
}

function reduceHalf(
  a: Band,
  half: Band,
  count: number,
  { width, block }: CrawfordPlan,
  basis: Dense | undefined,
  observer: Observer,
  onRows: (done: number) => void,
): void {
  const steps = Math.ceil(count / block);
  for (let first = 0; first < steps; first += BATCH) {
    const end = Math.min(steps, first + BATCH);
    scoped(() => {
      const counters = allocateIntegers(SPACING * (end - first + 1)).fill(FINISHED, 0, 1);
      const parts = partsFor(end * block * width, GRAIN) > 1 ? end - first : 1;
      sharedSteps.run(
        parts,
        a.storage,
        half.storage,
        basis,
        count,
        width,
        block,
        first,
        end,
        counters,
      );
    });
    for (let index = first; index < end; index++) {
      const panels = panelsOf(inversionStep(half, a.order, count, block, index), a.order, width);
      observer.step("crawford-chase", half.lower > 0 ? panels : 0);
      observer.count("crawford-step", half.lower > 0 ? panels : 0);
    }
    onRows(Math.min(count, end * block));
  }
}

/** Panel k starts at row first + k·width, and needs two rows. */
function panelsOf({ first, end }: InversionStep, order: number, width: number): number {
  return end - first < 2 ? 0 : Math.max(0, Math.floor((order - 2 - first) / width));
}

/** Each bulge follows the one before it, whose counter tells how many columns it is done with. */
const sharedSteps = defineTask(
  "crawford-steps",
  (
    part,
    parts,
    storage: Dense,
    factor: Dense,
    basis: Dense | undefined,
    count: number,
    width: number,
    block: number,
    ...[first, end, counters]: Batch
  ) => {
    const [a, half] = [new Band(storage), new Band(factor)];
    const reflector = new BandReflector(a, basis?.rows);
    for (let index = first + part; index < end; index += parts) {
      const ahead = SPACING * (index - first);
      const step = inversionStep(half, a.order, count, block, index);
      const size = step.end - step.first;
      awaitAtLeast(counters, ahead, step.end + width);
      scoped(() => invertBothSides(a, half, step, width));
      // A diagonal S only scales, and raises no bulge.
      const panels = half.lower > 0 ? panelsOf(step, a.order, width) : 0;
      for (let k = 1, row = step.first + width; k <= panels; k++, row += width) {
        awaitAtLeast(counters, ahead, row + size);
        reflector.passPanel(row, size, width, basis);
        Atomics.store(counters, ahead + SPACING, row);
      }
      awaitAtLeast(counters, ahead, FINISHED);
      Atomics.store(counters, ahead + SPACING, FINISHED);
    }
  },
  (storage, _, basis) => 32 * storage.rows ** 2 + 4 * (basis?.rows ?? 0),
);

/** Only the entries within one width of the step's rows take part. */
function invertBothSides(a: Band, half: Band, step: InversionStep, width: number): void {
  const low = Math.max(0, step.start - width);
  const size = Math.min(a.order, step.end + width) - low;
  const place = a.entries.block(low, low, size, size);
  const window = Dense.zeros(size, size, a.field);
  copyBand(window, place, width, 0);
  mirrorLower(window);
  invertRows(window.rowRange(step.first - low, step.end - low), half, a.order, step);
  const result = clone(window.adjoint());
  invertRows(result.rowRange(step.first - low, step.end - low), half, a.order, step);
  mirrorLower(result);
  copyBand(place, result, a.lower - 1, 0);
}
