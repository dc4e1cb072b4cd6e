import type { Matrix } from "../matrix/matrix";
import type { Structure } from "./analyse";
import { forEachReordered, type Ordering } from "./permute";

/** The first and last nonzero of each row, or of each column. An empty one has last < first. */
export interface Spans {
  readonly first: Int32Array;
  readonly last: Int32Array;
}

export interface Outline {
  readonly rows: Spans;
  readonly cols: Spans;
}

export type Envelope = Pick<Structure, "lowerBandwidth" | "upperBandwidth" | "profile">;

/** The outline of a matrix, or the one that it would have after reordering. */
export function outlineOf(matrix: Matrix, ordering?: Ordering): Outline {
  const rows = emptySpans(matrix.rows, matrix.cols);
  const cols = emptySpans(matrix.cols, matrix.rows);
  forEachReordered(matrix, ordering, (row, col) => {
    if (col < rows.first[row]) rows.first[row] = col;
    if (col > rows.last[row]) rows.last[row] = col;
    if (row < cols.first[col]) cols.first[col] = row;
    if (row > cols.last[col]) cols.last[col] = row;
  });
  return { rows, cols };
}

export function envelopeOf({ rows, cols }: Outline): Envelope {
  const [lower, upper] = [reachOf(rows), reachOf(cols)];
  return {
    lowerBandwidth: lower.longest,
    upperBandwidth: upper.longest,
    profile: lower.total + upper.total,
  };
}

export function countEmpty({ first, last }: Spans): number {
  return last.reduce((count, end, line) => count + Number(end < first[line]), 0);
}

function emptySpans(count: number, length: number): Spans {
  return { first: new Int32Array(count).fill(length), last: new Int32Array(count).fill(-1) };
}

/** How far before the diagonal the lines begin. */
function reachOf({ first, last }: Spans): { longest: number; total: number } {
  let longest = 0;
  let total = 0;
  for (let line = 0; line < first.length; line++) {
    const reach = last[line] < 0 ? 0 : Math.max(0, line - first[line]);
    longest = Math.max(longest, reach);
    total += reach;
  }
  return { longest, total };
}

/** Each row's first column in the least profile that holds the matrix and never steps back. */
export function convexProfile(matrix: Matrix, ordering?: Ordering): Int32Array {
  const first = outlineOf(matrix, ordering).rows.first.map((col, row) => Math.min(col, row));
  for (let row = first.length - 2; row >= 0; row--)
    first[row] = Math.min(first[row], first[row + 1]);
  return first;
}
