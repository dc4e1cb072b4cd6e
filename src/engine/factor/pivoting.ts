/** Searches, exchanges and permutations that pivoted factorizations share. */
import { permuteColumns } from "../kernels/entrywise";
import { defineTask, partsFor, shareStart } from "../kernels/pool";
import type { Dense } from "../matrix/dense";
import { hypot } from "../scalar";

/** Exchanged pairs that repay a thread. */
const GRAIN = 4_000;

export function identityOrder(length: number): Int32Array {
  const order = new Int32Array(length);
  for (let i = 0; i < length; i++) order[i] = i;
  return order;
}

export function exchange(list: Float64Array | Int32Array, i: number, j: number): void {
  const held = list[i];
  list[i] = list[j];
  list[j] = held;
}

/** The first place, from `start` on, of the largest value. */
export function indexOfLargest(values: Float64Array, start = 0): number {
  let best = start;
  for (let i = start + 1; i < values.length; i++) if (values[i] > values[best]) best = i;
  return best;
}

/** The first row of a vector's entry of largest modulus. */
export function rowOfLargest({ data, offset, rows, rowStride, imaginaryOffset }: Dense): number {
  let best = 0;
  let largest = 0;
  for (let i = 0, at = offset; i < rows; i++, at += rowStride) {
    const size = imaginaryOffset ? hypot(data[at], data[at + imaginaryOffset]) : Math.abs(data[at]);
    if (size > largest) {
      largest = size;
      best = i;
    }
  }
  return best;
}

/** Moves row order[i] to place i. */
export function permuteRows(target: Dense, order: ArrayLike<number>): void {
  if (target.rowStride !== 1) return permuteColumns(target.transpose(), order);
  const { data, rows, cols } = target;
  const held = new Float64Array(rows);
  for (const plane of target.planes()) {
    for (let col = 0; col < cols; col++) {
      const at = plane.index(0, col);
      for (let i = 0; i < rows; i++) held[i] = data[at + order[i]];
      data.set(held, at);
    }
  }
}

/** Exchanges row k with row partners[k], for k from `start` up to `end`. The list is in the heap. */
export function exchangeRows(a: Dense, partners: Int32Array, start: number, end: number): void {
  sharedColumns.run(partsFor(a.cols * (end - start), GRAIN), a, partners, start, end);
}

const sharedColumns = defineTask(
  "exchange-rows",
  (part, parts, a: Dense, partners: Int32Array, start: number, end: number) => {
    const [first, last] = [shareStart(a.cols, part, parts), shareStart(a.cols, part + 1, parts)];
    const { data, rowStride } = a;
    for (const plane of a.planes()) {
      for (let col = first; col < last; col++) {
        const top = plane.index(0, col);
        for (let k = start; k < end; k++) {
          exchange(data, top + k * rowStride, top + partners[k] * rowStride);
        }
      }
    }
  },
);

/** A vector's ∞-norm. */
export function largestModulus(x: Dense): number {
  return x.rows === 0 ? 0 : modulusAt(x, rowOfLargest(x));
}

export function modulusAt(a: Dense, row: number, col = 0): number {
  return a.isComplex ? hypot(a.re(row, col), a.im(row, col)) : Math.abs(a.re(row, col));
}
