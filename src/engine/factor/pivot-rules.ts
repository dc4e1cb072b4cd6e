/** Gauss elimination under each of the pivot rules in Rutishauser (1990), chapter 2. */
import { Unsuitable } from "../errors";
import { swap } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { rowSizes } from "../kernels/row-sizes";
import type { Dense } from "../matrix/dense";
import type { Observer } from "../observer";
import { modulus } from "../scalar";
import { eliminate, eliminateInBlocks, type Lu, partialPivotLu } from "./lu";
import { exchange, identityOrder, indexOfLargest, rowOfLargest } from "./pivoting";

export const PIVOT_RULES = [
  "partial",
  "scaled",
  "diagonal",
  "complete",
  "relative-partial",
  "relative-complete",
] as const;

export type PivotRule = (typeof PIVOT_RULES)[number];

export type Place = readonly [row: number, col: number];

/** Picks from the reduced block, knowing each row's sum over the columns that are finished. */
type Search = (block: Dense, finished: Float64Array) => Place;

/**
 * PAQ = LU, overwriting a column-major A. Rules that look at one column run in blocks. The others
 * need the whole reduced matrix at each step, and are several times slower.
 */
export function gaussElimination(a: Dense, rule: PivotRule, observer: Observer): Lu {
  switch (rule) {
    case "partial":
      return partialPivotLu(a, observer);
    case "scaled":
      return eliminateInBlocks(a, scaledRule(a), observer);
    case "diagonal":
      return eliminateInBlocks(a, diagonalRule, observer);
    case "complete":
      return eliminateBySteps(a, largestEntry, observer);
    case "relative-partial":
      return { ...eliminateBySteps(a, relativePartial, observer), columnOrder: undefined };
    case "relative-complete":
      return eliminateBySteps(a, relativeComplete, observer);
  }
}

export function largestEntry(block: Dense): Place {
  const row = scoped(() => indexOfLargest(rowSizes(block).largest));
  return [row, rowOfLargest(block.row(row).transpose())];
}

/** The largest of |re| + |im| in a column-major view. */
export function largestSize(a: Dense): number {
  return scoped(() => rowSizes(a).largest.reduce((most, size) => Math.max(most, size), 0));
}

function diagonalRule(column: Dense, step: number): number {
  const stuck = modulus(column.get(0)) === 0 && rowOfLargest(column) > 0;
  if (stuck) throw new Unsuitable("breakdown", step);
  return 0;
}

/** Partial pivoting as if each row of A had been divided by its largest entry. */
function scaledRule(a: Dense): (column: Dense, step: number) => number {
  const sizes = scoped(() => rowSizes(a).largest.slice());
  return (column, step) => {
    const row = bestQuotient(column, sizes.subarray(step));
    exchange(sizes, step, step + row);
    return row;
  };
}

function relativePartial(block: Dense): Place {
  return [bestQuotient(block.column(0), rowSizes(block.block(0, 1)).sums), 0];
}

function relativeComplete(block: Dense, finished: Float64Array): Place {
  const { sums, largest } = rowSizes(block);
  const row = indexOfLargest(largest.map((size, i) => size && size / (sums[i] + finished[i])));
  return [row, rowOfLargest(block.row(row).transpose())];
}

/** The row with the largest |entry| / weight. Any nonzero entry beats a zero one. */
function bestQuotient(column: Dense, weights: Float64Array): number {
  let best = 0;
  let bestScore = -1;
  for (let i = 0; i < column.rows; i++) {
    const size = Math.abs(column.re(i)) + Math.abs(column.im(i));
    if (size > 0 && size / weights[i] > bestScore) {
      bestScore = size / weights[i];
      best = i;
    }
  }
  return best;
}

function eliminateBySteps(a: Dense, search: Search, observer: Observer): Lu {
  const steps = Math.min(a.rows, a.cols);
  const [rowOrder, columnOrder] = [identityOrder(a.rows), identityOrder(a.cols)];
  const finished = new Float64Array(a.rows);
  for (let k = 0; k < steps; k++) {
    const block = a.block(k, k);
    const [row, col] = scoped(() => search(block, finished.subarray(k)));
    swap(a.row(k).transpose(), a.row(k + row).transpose());
    swap(a.column(k), a.column(k + col));
    exchange(rowOrder, k, k + row);
    exchange(finished, k, k + row);
    exchange(columnOrder, k, k + col);
    // Crout's lower factor holds this column as it is before the division.
    for (let i = k; i < a.rows; i++) finished[i] += Math.abs(a.re(i, k)) + Math.abs(a.im(i, k));
    eliminate(block);
    observer.progress(1 - (1 - k / steps) ** 3);
  }
  return { packed: a, rowOrder, columnOrder };
}
