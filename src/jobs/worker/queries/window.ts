/** Reading a window of a matrix, in time that does not depend on what lies outside it. */
import { fieldOf, type Matrix, zeroMatrix } from "../../../engine/matrix/matrix";
import { hypot } from "../../../engine/scalar";
import { Refusal } from "../../failure";
import type { BlockSummary, Entries, Range } from "./picture-types";

const MOST_ENTRIES = 1e5;

export function clip({ start, end }: Range, size: number): Range {
  const first = Math.min(size, Math.max(0, Math.floor(start)));
  return { start: first, end: Math.min(size, Math.max(first, Math.ceil(end))) };
}

/** The position in `re` of a column's first stored entry at or below `row`. */
export function positionFrom(matrix: Matrix, row: number, col: number): number {
  if (matrix.storage === "full") return row + col * matrix.rows;
  let low = matrix.colStart[col];
  if (row === 0) return low;
  let high = matrix.colStart[col + 1];
  if (row === matrix.rows) return high;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (matrix.rowIndex[middle] < row) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The modulus of a stored entry. NaN counts as infinite, so that it is never overlooked. */
export function sizeAt(re: Float64Array, im: Float64Array | undefined, at: number): number {
  const size = im ? hypot(re[at], im[at]) : Math.abs(re[at]);
  return size < Infinity ? size : Infinity;
}

function forEachStored(
  matrix: Matrix,
  rows: Range,
  cols: Range,
  visit: (row: number, col: number, at: number) => void,
): void {
  for (let col = cols.start; col < cols.end; col++) {
    const end = positionFrom(matrix, rows.end, col);
    for (let at = positionFrom(matrix, rows.start, col); at < end; at++) {
      visit(matrix.storage === "full" ? at - col * matrix.rows : matrix.rowIndex[at], col, at);
    }
  }
}

export function entriesIn(matrix: Matrix, rowsWanted: Range, colsWanted: Range): Entries {
  const [rows, cols] = [clip(rowsWanted, matrix.rows), clip(colsWanted, matrix.cols)];
  const [height, width] = [rows.end - rows.start, cols.end - cols.start];
  if (height * width > MOST_ENTRIES) throw new Refusal("Too many entries were asked for at once.");
  const { re, im } = zeroMatrix(height, width, fieldOf(matrix));
  forEachStored(matrix, rows, cols, (row, col, at) => {
    const to = row - rows.start + (col - cols.start) * height;
    re[to] = matrix.re[at];
    if (im && matrix.im) im[to] = matrix.im[at];
  });
  return { rows, cols, re, im };
}

export function summarizeBlock(
  matrix: Matrix,
  rowsWanted: Range,
  colsWanted: Range,
): BlockSummary | undefined {
  const [rows, cols] = [clip(rowsWanted, matrix.rows), clip(colsWanted, matrix.cols)];
  const { re, im } = matrix;
  let nonzeros = 0;
  let best = { size: 0, at: -1, row: 0, col: 0 };
  forEachStored(matrix, rows, cols, (row, col, at) => {
    const size = sizeAt(re, im, at);
    if (size > 0) nonzeros++;
    if (size > best.size) best = { size, at, row, col };
  });
  if (nonzeros === 0) return undefined;
  const largest = { re: re[best.at], im: im?.[best.at] ?? 0 };
  return { rows, cols, nonzeros, largest, place: [best.row, best.col] };
}
