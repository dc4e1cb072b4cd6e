import { forEachNonzero, type Matrix } from "../../../engine/matrix/matrix";
import type { Span, Tile } from "./types";

const MOST_CELLS_A_SIDE = 4096;

/** Gathers the entries within a window into cells, in one pass over the matrix. */
export function patternTile(matrix: Matrix, rowsWanted: Span, colsWanted: Span): Tile {
  const rows = clip(rowsWanted, matrix.rows);
  const cols = clip(colsWanted, matrix.cols);
  const counts = new Uint32Array(rows.cells * cols.cells);
  const largest = new Float64Array(counts.length);
  const firstCols = new Int32Array(rows.cells).fill(matrix.cols);
  const firstRows = new Int32Array(cols.cells).fill(matrix.rows);
  forEachNonzero(matrix, (row, col, re, im) => {
    const y = cellOf(row, rows);
    const x = cellOf(col, cols);
    if (y >= 0 && col < firstCols[y]) firstCols[y] = col;
    if (x >= 0 && row < firstRows[x]) firstRows[x] = row;
    if (x < 0 || y < 0) return;
    const cell = y * cols.cells + x;
    const modulus = im === 0 ? Math.abs(re) : Math.hypot(re, im);
    counts[cell]++;
    if (!(modulus <= largest[cell])) largest[cell] = modulus;
  });
  const magnitudes = new Float32Array(counts.length);
  for (let cell = 0; cell < counts.length; cell++) {
    if (counts[cell] > 0) magnitudes[cell] = Math.log10(largest[cell]);
  }
  return { rows, cols, counts, magnitudes, firstCols, firstRows };
}

function clip(span: Span, size: number): Span {
  const start = Math.min(size, Math.max(0, Math.floor(span.start)));
  const end = Math.min(size, Math.max(start, Math.ceil(span.end)));
  const cells = Math.min(end - start, Math.max(1, Math.floor(span.cells)), MOST_CELLS_A_SIDE);
  return { start, end, cells };
}

/** −1 outside the span. */
function cellOf(index: number, { start, end, cells }: Span): number {
  return index < start || index >= end ? -1 : Math.floor(((index - start) * cells) / (end - start));
}
