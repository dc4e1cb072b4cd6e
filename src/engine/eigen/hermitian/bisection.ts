/**
 * Chosen eigenvalues of a tridiagonal matrix by bisection on Sturm counts (Givens, 1954).
 * Each value costs O(n) a bit, whatever the others do, so they spread over lanes and threads.
 */
import { allocateDoubles, allocateIntegers, scoped } from "../../kernels/heap";
import { kernels } from "../../kernels/instance";
import { defineTask, partsFor, shareStart } from "../../kernels/pool";
import type { Observer } from "../../observer";
import { type Tridiagonal, tridiagonalNorm } from "../../reduce/tridiagonal";
import { EPSILON } from "../../scalar";
import { inverseIteration } from "./inverse-iteration";
import type { TridiagonalSolver } from "./tridiagonal-solver";

interface Signatures {
  countNegativePivots(...values: [number, number, number, number, order: number]): void;
}

/** Of the values in the interval, or of all: the k largest, smallest, or nearest to a target. */
export interface Selection {
  readonly interval?: readonly [number, number];
  readonly k?: number;
  readonly which?: "largest" | "smallest";
  readonly near?: number;
  /** An interval this narrow, relative to ‖T‖, is halved no more even if it could be. */
  readonly floor?: number;
}

/** Leaves room for the digits of values somewhat below the norm, at a few more halvings. */
export const DEFAULT_FLOOR = 1e-20;
/** Keeps the points away from the size by which the kernel nudges its pivots. */
const LEAST_FLOOR = 1e-280;
/** Enough to halve any interval down to the least floor. */
const MOST_HALVINGS = 1000;
/** A count is exact for a matrix within this much of T, relative to ‖T‖ (Kahan, 1966). */
const COUNT_ERROR = 3 * EPSILON;
const LANES = 8;
const STAIRCASE_POINTS = 128;
const GRAIN = 1000;
/** Pivots for each bit of a batch of values, between reports of progress. */
const BATCH_PIVOTS = 1 << 21;

/** The vectors, if they are wanted, are by inverse iteration. */
export function bisection(selection: Selection): TridiagonalSolver {
  return (matrix, { vectors, factor = 1 }, observer) => {
    observer.stage("bisection");
    const found = scoped(() => findSelected(matrix, selection, factor, observer));
    return {
      ...found,
      vectors: vectors && inverseIteration(matrix, found.values, vectors, observer),
    };
  };
}

/** Counts the eigenvalues below eight points at a time. It lives in the heap. */
export class SturmCounter {
  readonly points = allocateDoubles(LANES);
  private readonly counts = allocateIntegers(LANES);

  constructor(
    readonly diagonal: Float64Array,
    readonly squares: Float64Array,
  ) {}

  static of({ diagonal, offDiagonal }: Tridiagonal): SturmCounter {
    const order = diagonal.length;
    const counter = new SturmCounter(allocateDoubles(order), allocateDoubles(order));
    counter.diagonal.set(diagonal);
    offDiagonal.forEach((entry, i) => (counter.squares[i + 1] = entry * entry));
    return counter;
  }

  countAtPoints(): Int32Array {
    const { counts, points, diagonal, squares } = this;
    kernels<Signatures>().countNegativePivots(
      counts.byteOffset,
      points.byteOffset,
      diagonal.byteOffset,
      squares.byteOffset,
      diagonal.length,
    );
    return counts;
  }

  countBelow(x: number): number {
    this.points.fill(x);
    return this.countAtPoints()[0];
  }
}

function findSelected(
  matrix: Tridiagonal,
  selection: Selection,
  factor: number,
  observer: Observer,
): { values: Float64Array; radii: Float64Array } {
  const counter = SturmCounter.of(matrix);
  const size = tridiagonalNorm(matrix);
  const [least, most] = gershgorinInterval(matrix, COUNT_ERROR * size);
  reportStaircase(counter, least, most, observer);
  const [first, end] = indexRange(counter, selection, factor);
  const lows = allocateDoubles(end - first).fill(least);
  const highs = allocateDoubles(end - first).fill(most);
  narrow(
    counter,
    first,
    lows,
    highs,
    size * Math.max(selection.floor ?? DEFAULT_FLOOR, LEAST_FLOOR),
    observer,
  );

  const values = Float64Array.from(lows, (low, i) => representative(low, highs[i]));
  const radii = Float64Array.from(lows, (low, i) => highs[i] - low + COUNT_ERROR * size);
  const { k = Infinity, near } = selection;
  let [from, to] = [0, values.length];
  while (near !== undefined && to - from > k) {
    if (near * factor - values[from] > values[to - 1] - near * factor) from++;
    else to--;
  }
  return { values: values.slice(from, to), radii: radii.slice(from, to) };
}

/** The middle, unless zero is inside or the ends are neighbours; a value may equal its low end. */
function representative(low: number, high: number): number {
  if (low <= 0 && high > 0) return 0;
  const middle = (low + high) / 2;
  return middle === high ? low : middle;
}

/** Widened, because an eigenvalue can sit on an end. */
export function gershgorinInterval(
  { diagonal, offDiagonal }: Tridiagonal,
  margin: number,
): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  for (let i = 0; i < diagonal.length; i++) {
    const before = i > 0 ? Math.abs(offDiagonal[i - 1]) : 0;
    const radius = before + (i < offDiagonal.length ? Math.abs(offDiagonal[i]) : 0);
    least = Math.min(least, diagonal[i] - radius);
    most = Math.max(most, diagonal[i] + radius);
  }
  return [least - margin, most + margin];
}

/** Indices from the smallest value. Near a target, the range has k candidates on each side. */
function indexRange(counter: SturmCounter, selection: Selection, factor: number): [number, number] {
  const { interval, k = Infinity, which, near } = selection;
  let [first, end] = [0, counter.diagonal.length];
  if (interval) {
    const [low, high] = interval.map((edge) => edge * factor);
    first = counter.countBelow(low);
    end = counter.countBelow(high + Math.max(EPSILON * Math.abs(high), LEAST_FLOOR));
  }
  if (near !== undefined) {
    const below = Math.max(first, Math.min(end, counter.countBelow(near * factor)));
    return [Math.max(first, below - k), Math.min(end, below + k)];
  }
  return which === "smallest" ? [first, Math.min(end, first + k)] : [Math.max(first, end - k), end];
}

function reportStaircase(
  counter: SturmCounter,
  least: number,
  most: number,
  observer: Observer,
): void {
  const spacing = (most - least) / (STAIRCASE_POINTS - 1);
  for (let start = 0; start < STAIRCASE_POINTS && spacing > 0; start += LANES) {
    for (let lane = 0; lane < LANES; lane++)
      counter.points[lane] = least + (start + lane) * spacing;
    for (const count of counter.countAtPoints()) observer.step("sturm-staircase", count);
  }
}

/** Halves the intervals of the values from index `first` on, until each is as narrow as can be. */
function narrow(
  { diagonal, squares }: SturmCounter,
  first: number,
  lows: Float64Array,
  highs: Float64Array,
  floor: number,
  observer: Observer,
): void {
  const halvings = allocateIntegers(lows.length);
  const widths = allocateDoubles(MOST_HALVINGS);
  const threads = partsFor(lows.length * diagonal.length, GRAIN);
  const batch = threads * LANES * Math.ceil(BATCH_PIVOTS / (LANES * diagonal.length));
  for (let start = 0; start < lows.length; start += batch) {
    const end = Math.min(lows.length, start + batch);
    const own = [lows.subarray(start, end), highs.subarray(start, end)] as const;
    const history = [halvings.subarray(start, end), start === 0 ? widths : undefined] as const;
    const parts = Math.min(threads, Math.ceil((end - start) / LANES));
    sharedIntervals.run(parts, diagonal, squares, first + start, ...own, floor, ...history);
    observer.progress(end / lows.length);
  }
  for (let i = 0; i < halvings[0]; i++) observer.step("bisection-width", widths[i] / widths[0]);
  observer.count(
    "halving",
    halvings.reduce((sum, count) => sum + count, 0),
  );
}

/** `widths` gets the history of the first interval. */
const sharedIntervals = defineTask(
  "bisection",
  (
    part,
    parts,
    diagonal: Float64Array,
    squares: Float64Array,
    first: number,
    lows: Float64Array,
    highs: Float64Array,
    floor: number,
    halvings: Int32Array,
    widths: Float64Array | undefined,
  ) => {
    const counter = new SturmCounter(diagonal, squares);
    const { points } = counter;
    const end = shareStart(lows.length, part + 1, parts, LANES);
    for (let start = shareStart(lows.length, part, parts, LANES); start < end; start += LANES) {
      const lanes = Math.min(LANES, end - start);
      for (let round = 0, active = true; active && round < MOST_HALVINGS; round++) {
        if (widths && start === 0) widths[round] = highs[0] - lows[0];
        for (let i = 0; i < lanes; i++) points[i] = (lows[start + i] + highs[start + i]) / 2;
        const counts = counter.countAtPoints();
        active = false;
        for (let lane = 0, i = start; lane < lanes; lane++, i++) {
          const middle = points[lane];
          if (middle === lows[i] || middle === highs[i] || highs[i] - lows[i] <= floor) continue;
          (counts[lane] > first + i ? highs : lows)[i] = middle;
          halvings[i]++;
          active = true;
        }
      }
    }
  },
);
