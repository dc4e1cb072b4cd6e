import { heap } from "../kernels/heap";
import { kernels } from "../kernels/instance";
import { Dense } from "../matrix/dense";
import { hypot } from "../scalar";

type View = [address: number, down: number, across: number];
type Size = [rows: number, cols: number];

export interface FrontKernels {
  combineEntries(...values: [...View, ...View, ...Size, alpha: number, beta: number]): void;
  fillEntries(...values: [...View, ...Size, value: number]): void;
  extendAdd(
    ...values: [
      front: number,
      stride: number,
      block: number,
      order: number,
      places: number,
      lowerOnly: boolean,
    ]
  ): void;
  subtractPending(
    ...values: [
      y: number,
      a: number,
      w: number,
      spare: number,
      stride: number,
      ...Size,
      plane: number,
    ]
  ): void;
}

/** D⁻¹ in A = L·D·U, by step of elimination. */
export interface InversePivots {
  readonly diagonal: Dense;
  /** Entry s is (s + 1, s) of a Hermitian 2 × 2 block, and otherwise zero. */
  readonly below: Dense;
}

/** A pivot is at least this share of its column, which bounds the multipliers by its reciprocal. */
export const PIVOT_THRESHOLD = 0.1;
/** Pivots whose updates are gathered into one matrix product. */
const BLOCK = 32;

/**
 * A dense frontal matrix F, whose first `summed` rows and columns will get no further terms and
 * so may be pivots. Elimination leaves L in F's first columns and F − L·Wᴴ in the rest. W lies to
 * the right of F, in one array. Updates wait for a block of pivots; a candidate's column alone is
 * brought up to date, in W. Most fronts are tiny, so entries are addressed without views.
 */
export abstract class Front {
  protected readonly kernel = kernels<FrontKernels>();
  data = heap();
  offset = 0;
  /** From a real part to its imaginary part; 0 if real. */
  plane = 0;
  order = 0;
  summed = 0;
  eliminated = 0;
  /** The index in the whole matrix of each row and each column. */
  rows: Int32Array = new Int32Array(0);
  cols: Int32Array = this.rows;
  /** Steps of elimination that earlier fronts took. */
  protected firstStep = 0;
  /** The pivots whose updates have reached the summed rows and columns. */
  protected applied = 0;

  constructor(protected readonly inverse: InversePivots) {}

  /** Starts a front of zeros at `offset` in the heap. */
  open(offset: number, plane: number, rows: Int32Array, cols: Int32Array, summed: number): void {
    this.firstStep += this.eliminated;
    this.eliminated = this.applied = 0;
    this.data = heap();
    this.offset = offset;
    this.plane = plane;
    this.rows = rows;
    this.cols = cols;
    this.order = rows.length;
    this.summed = summed;
    this.kernel.fillEntries(8 * offset, 8, 0, this.order * this.order, 1, 0);
    if (plane) this.kernel.fillEntries(8 * (offset + plane), 8, 0, this.order * this.order, 1, 0);
  }

  /** Takes stable pivots until every remaining candidate has failed; those wait for the parent. */
  eliminate(): void {
    for (let candidate = 0, failures = 0; failures < this.summed - this.eliminated; candidate++) {
      if (candidate < this.eliminated || candidate >= this.summed) candidate = this.eliminated;
      failures = this.tryPivot(candidate) ? 0 : failures + 1;
      if (this.eliminated - this.applied >= BLOCK) this.applyPending();
    }
    this.applyPending();
    if (this.eliminated > 0 && this.summed < this.order) this.updateBorder();
  }

  at(row: number, col: number): number {
    return this.offset + row + col * this.order;
  }

  /** Copies `cols` columns from (row, col) down to `to` in the heap, without gaps, plane by plane. */
  pack(to: number, row: number, col: number, cols: number): void {
    const rows = this.order - row;
    for (let part = 0; part < (this.plane ? 2 : 1); part++) {
      const target = 8 * (to + part * rows * cols);
      const from = 8 * (this.at(row, col) + part * this.plane);
      this.kernel.combineEntries(target, 8, 8 * rows, from, 8, 8 * this.order, rows, cols, 1, 0);
    }
  }

  /** Eliminates with this column if that is stable, and says whether it did. */
  protected abstract tryPivot(candidate: number): boolean;
  /** Applies the pivots from `applied` on to the remaining summed rows and columns. */
  protected abstract updateSummed(): void;
  /** Applies all pivots to the block beyond the summed rows and columns. */
  protected abstract updateBorder(): void;

  private applyPending(): void {
    if (this.applied < this.eliminated && this.eliminated < this.summed) this.updateSummed();
    this.applied = this.eliminated;
  }

  protected block(row: number, col: number, rows: number, cols: number): Dense {
    return new Dense(this.data, this.at(row, col), rows, cols, 1, this.order, this.plane);
  }

  protected modulusAt(at: number): number {
    return this.plane ? hypot(this.data[at], this.data[at + this.plane]) : Math.abs(this.data[at]);
  }

  /** The largest modulus in a range of a column's rows. */
  protected largest(col: number, from: number, end: number): number {
    let largest = 0;
    for (let at = this.at(from, col), last = this.at(end, col); at < last; at++) {
      const size = this.modulusAt(at);
      if (size > largest) largest = size;
    }
    return largest;
  }

  /** The remaining summed row with the largest entry of a column, or −1 if all are zero. */
  protected bestSummedRow(col: number, except = -1): number {
    let [best, largest] = [-1, 0];
    for (let row = this.eliminated; row < this.summed; row++) {
      const size = this.modulusAt(this.at(row, col));
      if (row === except || !(size > largest)) continue;
      best = row;
      largest = size;
    }
    return best;
  }

  /** Copies entries that lie `step` apart down a column, conjugated if `sign` is −1. */
  protected gather(to: number, from: number, step: number, count: number, sign: number): void {
    const { kernel, plane } = this;
    kernel.combineEntries(8 * to, 8, 0, 8 * from, 8 * step, 0, count, 1, 1, 0);
    if (!plane) return;
    kernel.combineEntries(
      8 * (to + plane),
      8,
      0,
      8 * (from + plane),
      8 * step,
      0,
      count,
      1,
      sign,
      0,
    );
  }

  /** Column `to` = keep·itself + (re + i·im)·column `from`, from `row` down. */
  protected combine(to: number, from: number, row: number, re: number, im: number, keep = 0): void {
    const { kernel } = this;
    const y = 8 * this.at(row, to);
    const x = 8 * this.at(row, from);
    const plane = 8 * this.plane;
    const count = this.order - row;
    kernel.combineEntries(y, 8, 0, x, 8, 0, count, 1, re, keep);
    if (!plane) return;
    kernel.combineEntries(y + plane, 8, 0, x + plane, 8, 0, count, 1, re, keep);
    if (im === 0) return;
    kernel.combineEntries(y, 8, 0, x + plane, 8, 0, count, 1, -im, 1);
    kernel.combineEntries(y + plane, 8, 0, x, 8, 0, count, 1, im, 1);
  }

  /**
   * Subtracts the waiting updates from column `to`: P·(row `line` of Q)ᴴ, where P and Q are L and
   * W in either order, given by their first columns.
   */
  protected catchUp(to: number, p: number, q: number, line: number): void {
    const { eliminated, applied, order } = this;
    if (eliminated === applied) return;
    this.kernel.subtractPending(
      8 * this.at(eliminated, to),
      8 * this.at(eliminated, p + applied),
      8 * this.at(line, q + applied),
      8 * this.at(0, order + this.summed + 1),
      8 * order,
      order - eliminated,
      eliminated - applied,
      8 * this.plane,
    );
  }

  /** Exchanges two runs of entries, conjugating both if `sign` is −1. */
  protected exchange(
    x: number,
    xStep: number,
    y: number,
    yStep: number,
    count: number,
    sign = 1,
  ): void {
    const { data, plane } = this;
    for (; count > 0; count--, x += xStep, y += yStep) {
      const re = data[x];
      data[x] = data[y];
      data[y] = re;
      if (!plane) continue;
      const im = data[x + plane];
      data[x + plane] = sign * data[y + plane];
      data[y + plane] = sign * im;
    }
  }

  /** Exchanges two rows within `count` columns from `col` on. */
  protected exchangeRows(first: number, second: number, col: number, count: number): void {
    this.exchange(this.at(first, col), this.order, this.at(second, col), this.order, count);
  }
}
