/**
 * From a Hermitian band of half-bandwidth b to a real tridiagonal, in 6n²b flops (Lang, 1993).
 *
 * Sweep j clears column j with a reflector on the next b rows. That raises a bulge below the band,
 * whose first column the next reflector clears, and so on to the end. A sweep's step s needs only
 * that the sweep before it has taken step s + 1, so sweeps follow each other down the band: a few
 * together, to share the cache, and one such group behind another on the threads.
 */
import { copy, fill, norm } from "../kernels/entrywise";
import { allocateIntegers, scoped } from "../kernels/heap";
import { kernels } from "../kernels/instance";
import { defineTask, partsFor, shareStart } from "../kernels/pool";
import { applyBlockReflector, makeBlockReflector } from "../kernels/reflectors";
import { Band } from "../matrix/band";
import { Dense } from "../matrix/dense";
import { bandSilhouette, type Observer, unobserved } from "../observer";
import { type TridiagonalReduction, zeroTridiagonal } from "./tridiagonal";

type Block = [address: number, plane: number, stride: number, rows: number, cols: number];
type Vectors = [previous: number, next: number, w: number, u: number, plane: number];

interface Signatures {
  chaseHermitianBulge(...values: [...Block, ...Vectors]): void;
}

const GROUP_SWEEPS = 4;
/** The chase pauses this many times, to report. */
const BATCHES = 32;
/** Entries of the band that repay a thread. */
const GRAIN = 8000;
/** Integers between two groups' counters, which puts them on separate cache lines. */
const SPACING = 16;
const SPINS = 20_000;
const FINISHED = 2 ** 31 - 1;
/** Sweeps whose reflectors are applied to the vectors as one block. */
const BLOCK_SWEEPS = 24;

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
  observer.stage("bulge-chasing");
  const whole = hermitianNorm(storage) || 1;
  const batch = Math.ceil(sweeps / BATCHES);
  for (let first = 0; first < sweeps; first += batch) {
    const end = Math.min(sweeps, first + batch);
    scoped(() => {
      const groups = Math.ceil((end - first) / GROUP_SWEEPS);
      const counters = allocateIntegers(SPACING * (groups + 1)).fill(FINISHED, 0, 1);
      const threads = partsFor((order - first) * width, GRAIN);
      sharedGroups.run(threads > 1 ? groups : 1, storage, width, first, end, counters, record);
    });
    for (let j = first; j < end; j++) observer.count("chase-step", stepsOf(order, width, j));
    const outside = norm(storage.block(2, end, chaseRoom(width) - 2));
    observer.step("outside-tridiagonal", (Math.SQRT2 * outside) / whole);
    observer.progress(1 - (1 - end / sweeps) ** 2);
  }
  for (let j = 0; j < order; j++) diagonal[j] = entries.re(j, j);
  for (let j = 0; j < sweeps; j++) offDiagonal[j] = entries.re(j + 1, j);
  observer.form("tridiagonal", bandSilhouette(entries, 1, 1));

  const transformBack: TridiagonalReduction["transformBack"] = (target, onProgress) => {
    if (!record) throw new Error("the chase kept no reflectors");
    const parts = Math.min(partsFor(order * order * target.cols, 1e6), Math.ceil(target.cols / 64));
    for (let end = sweeps; end > 0; end -= BLOCK_SWEEPS) {
      sharedColumns.run(parts, target, record, width, Math.max(0, end - BLOCK_SWEEPS), end);
      onProgress?.((1 - end / sweeps) ** 2);
    }
  };
  return { diagonal, offDiagonal, transformBack };
}

/** The Frobenius norm of the Hermitian matrix whose diagonals are the rows of `storage`. */
function hermitianNorm(storage: Dense): number {
  return Math.hypot(norm(storage.row(0)), Math.SQRT2 * norm(storage.block(1, 0)));
}

function stepsOf(order: number, width: number, sweep: number): number {
  return Math.ceil((order - 1 - sweep) / width);
}

/** Counter g + 1 tells how many steps the last sweep of group g has taken. */
const sharedGroups = defineTask(
  "hermitian-chase",
  (
    part,
    parts,
    storage: Dense,
    width: number,
    first: number,
    end: number,
    counters: Int32Array,
    record: Dense | undefined,
  ) => {
    const chaser = new Chaser(new Band(storage), width, record);
    for (let group = part; first + group * GROUP_SWEEPS < end; group += parts) {
      const lead = first + group * GROUP_SWEEPS;
      const size = Math.min(GROUP_SWEEPS, end - lead);
      const times = stepsOf(storage.cols, width, lead) + size - 1;
      for (let time = 0, ahead = 0; time < times; time++) {
        if (ahead < time + 2) ahead = awaitAtLeast(counters, SPACING * group, time + 2);
        for (let i = 0; i < size && i <= time; i++) chaser.step(lead + i, time - i);
        Atomics.store(counters, SPACING * (group + 1), time + 2 - size);
      }
      Atomics.store(counters, SPACING * (group + 1), FINISHED);
    }
  },
);

/** The wait is brief unless the other thread has lost its core, so nobody pays to notify. */
function awaitAtLeast(counters: Int32Array, index: number, least: number): number {
  for (let spins = 0; ; spins++) {
    const value = Atomics.load(counters, index);
    if (value >= least) return value;
    if (spins > SPINS) Atomics.wait(counters, index, value, 0.05);
  }
}

/** Takes the steps of one group of sweeps, each of which keeps its last two reflectors. */
class Chaser {
  /** Two columns for each sweep, two for the kernel, and the identity that a sweep starts from. */
  private readonly scratch: Dense;
  private readonly kernel = kernels<Signatures>().chaseHermitianBulge;

  constructor(
    private readonly band: Band,
    private readonly width: number,
    /** Column j gets sweep j's reflectors, each in its own rows, with τ for its leading 1. */
    private readonly record?: Dense,
  ) {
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
    if (this.record) this.keep(this.record, this.record.index(row, sweep), next, rows);
  }

  private keep(record: Dense, to: number, from: number, length: number): void {
    const { data, imaginaryOffset } = this.scratch;
    for (let plane = 0; plane < (record.isComplex ? 2 : 1); plane++) {
      data[to] = data[from - 1];
      for (let i = 1; i < length; i++) data[to + i] = data[from + i];
      to += record.imaginaryOffset;
      from += imaginaryOffset;
    }
  }
}

/**
 * Applies the reflectors of some consecutive sweeps. Those of one step form a parallelogram, which
 * is one block reflector, and no later step's block has to come before it (Auckenthaler, 2012).
 */
const sharedColumns = defineTask(
  "chase-vectors",
  (part, parts, target: Dense, record: Dense, width: number, first: number, end: number) => {
    const [left, right] = [part, part + 1].map((i) => shareStart(target.cols, i, parts, 4));
    const order = record.rows;
    const panel = Dense.allocate(width + end - first - 1, end - first, record.field);
    for (let top = first + 1; top < order; top += width) {
      const count = Math.min(end - first, order - top);
      const vectors = panel.block(0, 0, Math.min(panel.rows, order - top), count);
      fill(vectors, 0);
      for (let i = 0; i < count; i++) {
        const length = Math.min(width, vectors.rows - i);
        copy(vectors.block(i, i, length, 1), record.block(top + i, first + i, length, 1));
      }
      scoped(() => {
        const block = makeBlockReflector({ vectors, tau: vectors.diagonal() });
        applyBlockReflector(target.block(top, left, vectors.rows, right - left), block);
      });
    }
  },
  (target) => 4 * BLOCK_SWEEPS * target.cols,
);
