/** The orders in which a sweep meets every pair of indices, which may number entries or blocks. */
import { allocateIntegers } from "../kernels/heap";
import { Random } from "../random";

export type Visit = (p: number, q: number) => void;

/** Visits the pairs of one sweep over `count` indices. Sweeps are numbered from 0. */
export type Ordering = (count: number, visit: Visit, sweep: number) => void;

/** A sweep as rounds of disjoint pairs p < q, in the heap. */
export interface Schedule {
  /** Two indices for each pair. */
  readonly pairs: Int32Array;
  /** Round r is the pairs from starts[r] up to starts[r + 1]. */
  readonly starts: Int32Array;
}

const rowCyclic: Ordering = (count, visit) => {
  for (let p = 0; p < count; p++) for (let q = p + 1; q < count; q++) visit(p, q);
};

const columnCyclic: Ordering = (count, visit) => {
  for (let q = 1; q < count; q++) for (let p = 0; p < q; p++) visit(p, q);
};

const shuffled: Ordering = (count, visit, sweep) => {
  const random = new Random(sweep + 1);
  const codes = new Uint32Array(pairCount(count));
  let filled = 0;
  const insert: Visit = (p, q) => {
    const place = random.integer(filled + 1);
    codes[filled++] = codes[place];
    codes[place] = p * count + q;
  };
  rowCyclic(count, insert, sweep);
  for (const code of codes) visit(Math.floor(code / count), code % count);
};

/** The players of a round-robin tournament sit in two rows, and all but one move round. */
const tournament: Ordering = (count, visit) => {
  const { top, bottom } = twoRows(count);
  for (let round = 1; round < 2 * top.length; round++) {
    top.forEach((p, seat) => visit(p, bottom[seat]));
    top.splice(1, 0, bottom.shift() as number);
    bottom.push(top.pop() as number);
  }
};

/** Sameh's (1971) rounds, of which the last is the anti-diagonal. His indices start at 1. */
const sameh: Ordering = (count, visit) => {
  const n = evenCount(count);
  for (let k = 1; k < n; k++) {
    const early = k < n / 2;
    const first = early ? n / 2 - k + 1 : n - k;
    for (let l = first; l < first + n / 2; l++) {
      const mirrored = 2 * (n - k) - l;
      const wrapped = early ? (l <= n - 2 * k ? 1 - n : 0) : mirrored > 0 ? 0 : n - 1;
      visit(l - 1, (l === n - k ? n : mirrored + wrapped) - 1);
    }
  }
};

/** Groups of the pairs whose sums agree modulo the count (Demmel, Luo, Schneider and Wang). */
const modular: Ordering = (count, visit) => {
  for (let group = 1; group <= count; group++) {
    for (let p = 0; p < count; p++) {
      const q = (2 * count - group - p) % count;
      if (p < q) visit(p, q);
    }
  }
};

/**
 * Eberlein's (1987) ring: between stages each worker trades one index with a neighbour, forwards
 * and backwards in turn. The positions repeat after two sweeps.
 */
const ring: Ordering = (count, visit, sweep) => {
  const { top: first, bottom: second } = twoRows(count);
  const stages = 2 * first.length - 1;
  const skipped = (sweep % 2) * stages;
  for (let stage = 0; stage < skipped + stages; stage++) {
    if (stage >= skipped) first.forEach((p, worker) => visit(p, second[worker]));
    if (stage % 2 === 1) {
      second.push(second.shift() as number);
    } else {
      const sent = [second[0], ...first.slice(1)];
      second[0] = sent[sent.length - 1];
      for (let worker = 1; worker < first.length; worker++) first[worker] = sent[worker - 1];
    }
  }
};

export const ORDERINGS = {
  "row-cyclic": rowCyclic,
  "column-cyclic": columnCyclic,
  random: shuffled,
  tournament,
  sameh,
  parallel: modular,
  ring,
} as const satisfies Record<string, Ordering>;

export type OrderingName = keyof typeof ORDERINGS;

export function pairCount(count: number): number {
  return (count * Math.max(0, count - 1)) / 2;
}

/** The parallel orderings pair an odd count with one more index, which sits out. */
export function evenCount(count: number): number {
  return count + (count & 1);
}

function twoRows(count: number): { top: number[]; bottom: number[] } {
  const top = Array.from({ length: evenCount(count) / 2 }, (_, seat) => 2 * seat);
  return { top, bottom: top.map((p) => p + 1) };
}

/**
 * Puts each pair in the earliest round after all that share an index with it. Transformations of
 * disjoint pairs commute, so the rounds do what the ordering does, and threads can share each.
 * With `singly`, every pair is a round of its own.
 */
export function scheduleOf(ordering: Ordering, count: number, sweep = 0, singly = false): Schedule {
  const listed = new Int32Array(3 * pairCount(count));
  const free = new Int32Array(count);
  const sizes: number[] = [];
  let end = 0;
  const place: Visit = (p, q) => {
    if (p >= count || q >= count) return;
    const round = singly ? sizes.length : Math.max(free[p], free[q]);
    free[p] = free[q] = round + 1;
    sizes[round] = (sizes[round] ?? 0) + 1;
    listed[end++] = round;
    listed[end++] = Math.min(p, q);
    listed[end++] = Math.max(p, q);
  };
  ordering(count, place, sweep);

  const starts = allocateIntegers(sizes.length + 1);
  sizes.forEach((size, round) => (starts[round + 1] = starts[round] + size));
  const pairs = allocateIntegers(2 * starts[sizes.length]);
  const next = Int32Array.from(starts);
  for (let at = 0; at < end; at += 3) {
    const slot = 2 * next[listed[at]]++;
    pairs[slot] = listed[at + 1];
    pairs[slot + 1] = listed[at + 2];
  }
  return { pairs, starts };
}

const remembered = new Map<string, Schedule>();
const MOST_REMEMBERED = 64;

/** The same for subproblems and batches, whose few small schedules are needed thousands of times. */
export function subproblemSchedule(name: OrderingName, count: number): Schedule {
  if (count > MOST_REMEMBERED) return scheduleOf(ORDERINGS[name], count);
  const key = `${name} ${count}`;
  const known = remembered.get(key);
  if (known) return { pairs: inHeap(known.pairs), starts: inHeap(known.starts) };
  const schedule = scheduleOf(ORDERINGS[name], count);
  remembered.set(key, { pairs: schedule.pairs.slice(), starts: schedule.starts.slice() });
  return schedule;
}

function inHeap(integers: Int32Array): Int32Array {
  const copy = allocateIntegers(integers.length);
  copy.set(integers);
  return copy;
}

/** The pairs of each round, as views of the schedule. */
export function roundsOf({ pairs, starts }: Schedule): Int32Array[] {
  return Array.from({ length: starts.length - 1 }, (_, round) =>
    pairs.subarray(2 * starts[round], 2 * starts[round + 1]),
  );
}

/** One round in which each index is paired with itself. */
export function diagonalSchedule(count: number): Schedule {
  const schedule = { pairs: allocateIntegers(2 * count), starts: allocateIntegers(2) };
  schedule.pairs.forEach((_, at) => (schedule.pairs[at] = at >> 1));
  schedule.starts[1] = count;
  return schedule;
}
