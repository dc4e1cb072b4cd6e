/**
 * What the bulge chases share (Lang, 1993). Sweep j starts at line j + 1 and moves down the band
 * one width at each step. Its step s needs only that the sweep before it has taken step s + 1, so
 * sweeps follow each other: a few together, to share the cache, and one such group behind another
 * on the threads.
 */
import { copy, fill } from "../kernels/entrywise";
import { allocateIntegers, scoped } from "../kernels/heap";
import { defineTask, partsFor, shareStart } from "../kernels/pool";
import { applyBlockReflector, makeBlockReflector } from "../kernels/reflectors";
import { Dense } from "../matrix/dense";
import type { Observer } from "../observer";

export const GROUP_SWEEPS = 4;
/** The chase pauses this many times, to report. */
const BATCHES = 32;
/** Entries of the band that repay a thread. */
const GRAIN = 8000;
/** Integers between two groups' counters, which puts them on separate cache lines. */
export const SPACING = 16;
const SPINS = 20_000;
export const FINISHED = 2 ** 31 - 1;
/** Sweeps whose reflectors are applied to the vectors as one block. */
const BLOCK_SWEEPS = 24;

/** Sweeps `first` up to `end`. Counter g + 1 tells how many steps group g's last sweep has taken. */
export type Batch = [first: number, end: number, counters: Int32Array];

/** What a chase's kernel takes: a block of the band, then its reflectors and scratch vectors. */
export type KernelStep = [
  ...block: [address: number, plane: number, stride: number, rows: number, cols: number],
  ...vectors: [previous: number, next: number, w: number, u: number, plane: number],
];

export interface Chaser {
  readonly order: number;
  readonly width: number;
  /** Does nothing past the end of the band. */
  step(sweep: number, step: number): void;
}

/** Has `run` take all n − 1 sweeps, a batch at a time, with a task that calls `followSweeps`. */
export function forEachBatch(
  order: number,
  width: number,
  observer: Observer,
  run: (parts: number, ...batch: Batch) => void,
): void {
  observer.stage("bulge-chasing");
  const sweeps = order - 1;
  const batch = Math.ceil(sweeps / BATCHES);
  for (let first = 0; first < sweeps; first += batch) {
    const end = Math.min(sweeps, first + batch);
    scoped(() => {
      const groups = Math.ceil((end - first) / GROUP_SWEEPS);
      const counters = allocateIntegers(SPACING * (groups + 1)).fill(FINISHED, 0, 1);
      const threads = partsFor((order - first) * width, GRAIN);
      run(threads > 1 ? groups : 1, first, end, counters);
    });
    for (let j = first; j < end; j++) observer.count("chase-step", stepsOf(order, width, j));
    observer.progress(1 - (1 - end / sweeps) ** 2);
  }
}

/** Takes one part's groups of a batch down the band. */
export function followSweeps(chaser: Chaser, part: number, parts: number, batch: Batch): void {
  const [first, end, counters] = batch;
  for (let group = part; first + group * GROUP_SWEEPS < end; group += parts) {
    const lead = first + group * GROUP_SWEEPS;
    const size = Math.min(GROUP_SWEEPS, end - lead);
    const times = stepsOf(chaser.order, chaser.width, lead) + size - 1;
    for (let time = 0, ahead = 0; time < times; time++) {
      if (ahead < time + 2) ahead = awaitAtLeast(counters, SPACING * group, time + 2);
      for (let i = 0; i < size && i <= time; i++) chaser.step(lead + i, time - i);
      Atomics.store(counters, SPACING * (group + 1), time + 2 - size);
    }
    Atomics.store(counters, SPACING * (group + 1), FINISHED);
  }
}

function stepsOf(order: number, width: number, sweep: number): number {
  return Math.ceil((order - 1 - sweep) / width);
}

/** The wait is brief unless the other thread has lost its core, so nobody pays to notify. */
export function awaitAtLeast(counters: Int32Array, index: number, least: number): number {
  for (let spins = 0; ; spins++) {
    const value = Atomics.load(counters, index);
    if (value >= least) return value;
    if (spins > SPINS) Atomics.wait(counters, index, value, 0.05);
  }
}

/**
 * Copies the reflector at index `from` of the kernel's scratch to index `to` of a record. Column j
 * of a record holds sweep j's reflectors, each in its own rows, with τ for its leading 1.
 */
export function keepReflector(
  record: Dense,
  to: number,
  scratch: Dense,
  from: number,
  length: number,
): void {
  const { data, imaginaryOffset } = scratch;
  for (let plane = 0; plane < (record.isComplex ? 2 : 1); plane++) {
    data[to] = data[from - 1];
    for (let i = 1; i < length; i++) data[to + i] = data[from + i];
    to += record.imaginaryOffset;
    from += imaginaryOffset;
  }
}

/** Multiplies the target by the product of all the reflectors in a record. */
export function applyRecord(
  target: Dense,
  record: Dense | undefined,
  width: number,
  onProgress?: (fraction: number) => void,
): void {
  if (!record) throw new Error("the chase kept no reflectors");
  const { rows: order, cols: sweeps } = record;
  const parts = Math.min(partsFor(order * order * target.cols, 1e6), Math.ceil(target.cols / 64));
  for (let end = sweeps; end > 0; end -= BLOCK_SWEEPS) {
    sharedColumns.run(parts, target, record, width, Math.max(0, end - BLOCK_SWEEPS), end);
    onProgress?.((1 - end / sweeps) ** 2);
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
