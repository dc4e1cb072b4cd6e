/**
 * The Cholesky–Rutishauser iteration with the shifts of Andrisani and Di Lena (1998), on the
 * squares q and e of a bidiagonal's entries. The ratios rₖ = (eₖ/qₖ)(1 + rₖ₋₁) serve three ends:
 * dropping eₖ changes no value by more than a relative √rₖ, they give an unshifted step, and they
 * give the shift of the dqds transform that follows it.
 */
import { NotConverged } from "../errors";
import type { Observer } from "../observer";
import type { Bidiagonal } from "../reduce/bidiagonal";
import {
  accept,
  NEGLIGIBLE,
  type QdArrays,
  type Segment,
  solveShort,
  throughSquares,
  transform,
  TRANSFORMS_PER_VALUE,
} from "./dqds";

/** By how much a neighbour with ratio r can lower the value that a q stands for. */
const MARGINS = {
  safe: (r: number) => (1 + Math.sqrt(r)) ** 2,
  tight: (r: number) => (2 + r + Math.sqrt(r) * Math.sqrt(r + 4)) / 2,
  none: undefined,
};

export type ShiftRule = keyof typeof MARGINS;

/** A larger ratio counts as infinite: it could multiply a quotient that has underflowed. */
const LARGEST_RATIO = 1e150;
const MOST_REJECTIONS = 3;
/** Without shifts convergence is linear, and a small matrix may need this many steps too. */
const UNSHIFTED_ALLOWANCE = 100_000;

/** The singular values, descending, each to high relative accuracy. B is left as it is. */
export function choleskyRutishauser(
  matrix: Bidiagonal,
  rule: ShiftRule,
  observer: Observer,
): Float64Array {
  observer.stage("cholesky-rutishauser");
  return throughSquares(matrix, (q, e) => new RatioTable(q, e, rule, observer).solve());
}

/** Fills in the ratios down to the first negligible e. Returns its row, or `end` if there is none. */
export function findRatios(
  q: Float64Array,
  e: Float64Array,
  ratios: Float64Array,
  { start, end, shifted }: Segment,
): number {
  for (let k = start, ratio = 0; k < end; k++) {
    ratio = (e[k] / q[k]) * (1 + ratio);
    if (ratio <= NEGLIGIBLE || e[k] <= NEGLIGIBLE * shifted) return k;
    if (!(ratio < LARGEST_RATIO)) ratio = Infinity;
    ratios[k] = ratio;
  }
  return end;
}

/** One step without a shift, in place, from finite ratios. Returns the row of the least new q. */
export function unshiftedStep(
  q: Float64Array,
  e: Float64Array,
  ratios: Float64Array,
  { start, end }: Segment,
): number {
  let least = start;
  for (let k = start; k < end; k++) {
    q[k] = (e[k] / ratios[k]) * (1 + ratios[k]);
    e[k] = q[k + 1] * (e[k] / q[k]);
    if (q[k] < q[least]) least = k;
  }
  q[end] /= 1 + ratios[end - 1];
  return q[end] <= q[least] ? end : least;
}

class RatioTable {
  private readonly arrays: QdArrays;
  private readonly ratios: Float64Array;
  private readonly values: number[] = [];
  private readonly pending: Segment[] = [];
  private transforms = 0;

  constructor(
    q: Float64Array,
    e: Float64Array,
    private readonly rule: ShiftRule,
    private readonly observer: Observer,
  ) {
    this.arrays = { q, e, nextQ: q.slice(), nextE: q.slice(), nextD: q.slice() };
    this.ratios = e.slice();
    if (q.length > 0) this.pending.push({ start: 0, end: q.length - 1, shifted: 0, lost: 0 });
  }

  solve(): Float64Array {
    for (let segment; (segment = this.pending.pop());) {
      this.shorten(segment);
      this.values.push(...solveShort(this.arrays, segment));
      this.observer.progress(1 - (1 - this.values.length / this.arrays.q.length) ** 2);
    }
    return Float64Array.from(this.values);
  }

  /** Iterates until the segment has at most two rows, and sets aside what splits off below. */
  private shorten(segment: Segment): void {
    const { q, e } = this.arrays;
    for (let fresh = true; segment.end > segment.start + 1;) {
      const { start, end } = segment;
      if (fresh && 1.5 * q[start] < q[end]) {
        q.subarray(start, end + 1).reverse();
        e.subarray(start, end).reverse();
        this.observer.event("reversal");
      }
      segment.end = findRatios(q, e, this.ratios, segment);
      fresh = segment.end < end;
      if (fresh) this.setAside({ ...segment, start: segment.end + 1, end });
      if (segment.end > start + 1) this.cycle(segment);
    }
  }

  private setAside(segment: Segment): void {
    const converged = segment.start === segment.end;
    if (converged) this.values.push(...solveShort(this.arrays, segment));
    else this.pending.push(segment);
    this.observer.event(converged ? "deflation" : "split");
  }

  private cycle(segment: Segment): void {
    const { arrays, ratios, observer } = this;
    const last = ratios[segment.end - 1];
    observer.step("deflation-bound", Math.sqrt(last));
    this.countTransform();
    if (last === Infinity) {
      observer.event("guard");
      this.tryShift(segment, 0);
      return;
    }
    const least = unshiftedStep(arrays.q, arrays.e, ratios, segment);
    const margin = MARGINS[this.rule];
    if (margin) this.shiftedStep(segment, least, margin);
  }

  /** Each rejection brings in the margins of the next ratio outward, on both sides. */
  private shiftedStep(segment: Segment, least: number, margin: (ratio: number) => number): void {
    let shift = this.arrays.q[least];
    for (let reach = 0; reach < MOST_REJECTIONS; reach++) {
      const [above, below] = [least - 1 - reach, least + reach];
      if (above < segment.start && below >= segment.end) return;
      if (above >= segment.start) shift /= margin(this.ratios[above]);
      if (below < segment.end) shift /= margin(this.ratios[below]);
      if (shift === 0) return;
      this.countTransform();
      if (this.tryShift(segment, shift)) return this.observer.count("shifted-step", 1);
      this.observer.event("rejection");
    }
  }

  private tryShift(segment: Segment, shift: number): boolean {
    const held = transform(this.arrays, segment.start, segment.end, shift) < 0;
    if (held) accept(this.arrays, segment, shift);
    return held;
  }

  private countTransform(): void {
    const order = this.arrays.q.length;
    const most = TRANSFORMS_PER_VALUE * order + (this.rule === "none" ? UNSHIFTED_ALLOWANCE : 0);
    if (this.transforms++ === most) throw new NotConverged(most, order - this.values.length);
  }
}
