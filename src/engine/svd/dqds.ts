/**
 * Differential qd with shifts (Fernando and Parlett, 1994), with the shift of Andrisani and
 * Di Lena (1998). It works on the squares q and e of a bidiagonal's entries. A transform takes B
 * to B̂ with B̂ᵀB̂ = BBᵀ − sI, and subtracts nothing but s, so every value keeps its digits.
 */
import { NotConverged } from "../errors";
import type { Observer } from "../observer";
import { type Bidiagonal, largestEntry } from "../reduce/bidiagonal";
import { ROUNDOFF, scaleToward } from "../scalar";
import { estimateSmallest, twoByTwoValues } from "./bidiagonal-solver";

/** Squaring halves the range of exponents, so the largest entry is moved near the top of it. */
const TOP_EXPONENT = 480;
const WIDEST_SPREAD = 1e-280;
export const NEGLIGIBLE = ROUNDOFF ** 2;
export const TRANSFORMS_PER_VALUE = 100;

/** Rows `start` to `end`, inclusive, whose squared values are those of q and e plus `shifted`. */
export interface Segment {
  start: number;
  end: number;
  shifted: number;
  /** What rounding has dropped from `shifted`. */
  lost: number;
}

/** Whether the nonzero singular values span little enough to survive squaring. */
export function fitsWhenSquared(matrix: Bidiagonal): boolean {
  const largest = largestEntry(matrix);
  // An exact zero is harmless, so it must not hide how small the rest are.
  const diagonal = matrix.diagonal.map((entry) => entry || largest);
  return largest === 0 || estimateSmallest({ ...matrix, diagonal }) / largest >= WIDEST_SPREAD;
}

/** The singular values, descending, in O(n²) time and O(n) memory. B is left as it is. */
export function dqds(matrix: Bidiagonal, observer: Observer): Float64Array {
  observer.stage("dqds");
  return throughSquares(matrix, (q, e) => new QdTable(q, e, observer).solve());
}

/** The singular values, descending, by a solver that takes squares and gives squares in any order. */
export function throughSquares(
  matrix: Bidiagonal,
  solve: (q: Float64Array, e: Float64Array) => Float64Array,
): Float64Array {
  const scale = scaleToward(largestEntry(matrix), TOP_EXPONENT);
  const square = (entry: number): number => (entry * scale) ** 2;
  return solve(matrix.diagonal.map(square), matrix.offDiagonal.map(square))
    .map((value) => Math.sqrt(value) / scale)
    .sort()
    .reverse();
}

/**
 * One transform of rows `start` to `end` into `nextQ` and `nextE`, keeping each auxiliary d.
 * Returns the row at which d went negative, or −1 if none did.
 */
export function transform(
  { q, e, nextQ, nextE, nextD }: QdArrays,
  start: number,
  end: number,
  shift: number,
): number {
  let d = q[start] - shift;
  for (let k = start; k < end; k++) {
    if (!(d >= 0)) return k;
    nextD[k] = d;
    const sum = d + e[k];
    const ratio = q[k + 1] / sum;
    nextQ[k] = sum;
    if (ratio > 1e-300 && ratio < 1e300) {
      nextE[k] = e[k] * ratio;
      d = d * ratio - shift;
    } else {
      nextE[k] = q[k + 1] * (e[k] / sum);
      d = q[k + 1] * (d / sum) - shift;
    }
  }
  nextQ[end] = nextD[end] = d;
  return d >= 0 ? -1 : end;
}

/** Makes a segment's successful transform its current state. */
export function accept({ q, e, nextQ, nextE }: QdArrays, segment: Segment, shift: number): void {
  const { start, end } = segment;
  q.set(nextQ.subarray(start, end + 1), start);
  e.set(nextE.subarray(start, end), start);
  addShift(segment, shift);
}

/** Adds a shift of either sign to the total, and keeps what rounding drops. */
export function addShift(segment: Segment, shift: number): void {
  const { shifted } = segment;
  const total = (segment.shifted = shifted + shift);
  segment.lost +=
    Math.abs(shift) < Math.abs(shifted) ? shift - (total - shifted) : shifted - (total - shift);
}

/** The squared values of a segment of one row or two. */
export function solveShort({ q, e }: QdArrays, { start, end, shifted, lost }: Segment): number[] {
  const root = Math.sqrt;
  const pair = end > start && twoByTwoValues(root(q[start]), root(e[start]), root(q[end]));
  const rest = pair ? pair.map((value) => value * value) : [q[start]];
  return rest.map((value) => shifted + (value + lost));
}

export type QdArrays = Readonly<Record<"q" | "e" | "nextQ" | "nextE" | "nextD", Float64Array>>;

class QdTable implements QdArrays {
  readonly nextQ: Float64Array;
  readonly nextE: Float64Array;
  /** After an accepted transform, its auxiliary values, which guide the next shift. */
  readonly nextD: Float64Array;
  private readonly values: number[] = [];
  private readonly pending: Segment[] = [];
  private transforms = 0;

  constructor(
    readonly q: Float64Array,
    readonly e: Float64Array,
    private readonly observer: Observer,
  ) {
    [this.nextQ, this.nextE, this.nextD] = [q.slice(), q.slice(), q.slice()];
    if (q.length > 0) this.pending.push({ start: 0, end: q.length - 1, shifted: 0, lost: 0 });
  }

  /** The squared singular values, in no order. */
  solve(): Float64Array {
    for (let segment; (segment = this.pending.pop());) this.finish(segment);
    return Float64Array.from(this.values);
  }

  private finish(segment: Segment): void {
    const { q } = this;
    let guided = false;
    /** A lower bound on the smallest squared value that is left, beyond the shifts. */
    let floor = 0;
    for (;;) {
      const deflated = this.deflate(segment);
      if (segment.end < segment.start) return;
      if (this.split(segment, segment.shifted + floor)) {
        guided = false;
        continue;
      }
      if ((deflated || !guided) && 1.5 * q[segment.start] < q[segment.end]) {
        q.subarray(segment.start, segment.end + 1).reverse();
        this.e.subarray(segment.start, segment.end).reverse();
        this.observer.event("reversal");
        guided = false;
      }
      const shift = this.advance(segment, guided ? this.chooseShift(segment) : 0);
      floor = shift === 0 ? this.harmonicSum(segment.start, segment.end) : 0;
      guided = true;
    }
  }

  /** Takes converged values off the bottom, and says whether there were any. */
  private deflate(segment: Segment): boolean {
    const { q, e, values } = this;
    const { start, shifted, lost } = segment;
    const found = values.length;
    let { end } = segment;
    while (end > start && e[end - 1] <= NEGLIGIBLE * (shifted + q[end])) {
      values.push(shifted + (q[end--] + lost));
    }
    if (end <= start + 1) {
      values.push(...solveShort(this, { ...segment, end }));
      end = start - 1;
    }
    segment.end = end;
    if (values.length === found) return false;
    this.observer.event("deflation", values.length);
    this.observer.progress(1 - (1 - values.length / q.length) ** 2);
    return true;
  }

  /** Sets aside what lies above the lowest negligible e, if there is one. */
  private split(segment: Segment, smallest: number): boolean {
    const negligible = NEGLIGIBLE * smallest;
    for (let k = segment.end - 1; k >= segment.start; k--) {
      if (this.e[k] > negligible) continue;
      this.pending.push({ ...segment, end: k });
      segment.start = k + 1;
      this.observer.event("split");
      return true;
    }
    return false;
  }

  /** The least d and its neighbours estimate the smallest value; away from the end, less surely. */
  private chooseShift({ start, end }: Segment): number {
    const d = this.nextD;
    let least = end;
    for (let k = end - 1; k >= start; k--) if (d[k] < d[least]) least = k;
    const shift = this.harmonicSum(Math.max(start, least - 1), Math.min(end, least + 1));
    return least < end ? shift / 2 : shift;
  }

  private harmonicSum(start: number, end: number): number {
    let sum = 0;
    for (let k = start; k <= end; k++) sum += 1 / this.nextD[k];
    return 1 / sum;
  }

  /** Transforms with the shift, or a smaller one if it overshoots. Returns the one that held. */
  private advance(segment: Segment, shift: number): number {
    const { q, e, observer } = this;
    const { start, end } = segment;
    for (let rejections = 1; ; rejections++) {
      if (++this.transforms > TRANSFORMS_PER_VALUE * q.length) {
        throw new NotConverged(this.transforms - 1, q.length - this.values.length);
      }
      const failed = transform(this, start, end, shift);
      if (failed < 0) accept(this, segment, shift);
      observer.step("dqds-transform", e[end - 1] / (segment.shifted + q[end]));
      if (failed < 0) return shift;
      observer.event("rejection");
      // A failure in the last row says by how much the shift was too large.
      const corrected = failed === end ? shift + this.nextD[end] : 0;
      shift = rejections === 3 ? 0 : corrected > 0 ? corrected * (1 - 4 * ROUNDOFF) : shift / 4;
    }
  }
}
