import { ColumnSorter } from "./column-sorter";
import {
  fieldOf,
  forEachNonzero,
  type FullMatrix,
  type Matrix,
  type SparseMatrix,
  zeroMatrix,
} from "./matrix";

/** About what two transpositions cost, in moves within a column. */
const MOVES_PER_ENTRY = 16;

/** Gathers entries in any order and compresses them, in O(entries + rows + cols) time. */
export class Triplets extends ColumnSorter {
  /** Sums duplicates in the order of adding. The matrix takes over the storage, so call it last. */
  toSparse(): SparseMatrix {
    const matrix = this.sort();
    // Transposing is a stable sort by row, so doing it twice orders every column.
    return compact(sortByInsertion(matrix) ? matrix : transposeSparse(transposeSparse(matrix)));
  }
}

/** The matrix itself if it is sparse already. */
export function toSparse(matrix: Matrix): SparseMatrix {
  if (matrix.storage === "sparse") return matrix;
  let nonzeros = 0;
  forEachNonzero(matrix, () => nonzeros++);
  const triplets = new Triplets(matrix.rows, matrix.cols, fieldOf(matrix), nonzeros);
  forEachNonzero(matrix, (row, col, re, im) => triplets.add(row, col, re, im));
  return triplets.toSparse();
}

/** The matrix itself if it is full already. */
export function toFull(matrix: Matrix): FullMatrix {
  if (matrix.storage === "full") return matrix;
  const full = zeroMatrix(matrix.rows, matrix.cols, fieldOf(matrix));
  forEachNonzero(matrix, (row, col, re, im) => {
    full.re[row + col * full.rows] = re;
    if (full.im) full.im[row + col * full.rows] = im;
  });
  return full;
}

/** The column of each stored entry, to go with `rowIndex`. */
export function columnIndices({ cols, colStart, re }: SparseMatrix): Int32Array {
  const indices = new Int32Array(re.length);
  for (let col = 0; col < cols; col++) indices.fill(col, colStart[col], colStart[col + 1]);
  return indices;
}

/** Aᵀ in the same storage, not conjugated. */
export function transpose<M extends Matrix>(matrix: M): M {
  return (matrix.storage === "sparse" ? transposeSparse(matrix) : transposeFull(matrix)) as M;
}

function transposeFull({ rows, cols, re, im }: FullMatrix): FullMatrix {
  const result = zeroMatrix(cols, rows, im ? "complex" : "real");
  transposeInto(result.re, re, rows, cols);
  if (im && result.im) transposeInto(result.im, im, rows, cols);
  return result;
}

/** Works on strips of rows, so that the lines being written stay in the cache. */
function transposeInto(to: Float64Array, from: Float64Array, rows: number, cols: number): void {
  const strip = 32;
  for (let first = 0; first < rows; first += strip) {
    const end = Math.min(rows, first + strip);
    for (let col = 0; col < cols; col++) {
      for (let row = first; row < end; row++) to[col + row * cols] = from[row + col * rows];
    }
  }
}

function transposeSparse(matrix: SparseMatrix): SparseMatrix {
  const { rows, cols } = matrix;
  const count = matrix.re.length;
  const colStart = startsOf(matrix.rowIndex, rows);
  const next = colStart.slice(0, rows);
  const rowIndex = new Int32Array(count);
  const re = new Float64Array(count);
  const im = matrix.im && new Float64Array(count);
  for (let col = 0; col < cols; col++) {
    for (let from = matrix.colStart[col]; from < matrix.colStart[col + 1]; from++) {
      const to = next[matrix.rowIndex[from]]++;
      rowIndex[to] = col;
      re[to] = matrix.re[from];
      if (im && matrix.im) im[to] = matrix.im[from];
    }
  }
  return { storage: "sparse", rows: cols, cols: rows, colStart, rowIndex, re, ...(im && { im }) };
}

/** Where each of `groups` groups starts once the entries are sorted by `group`. */
function startsOf(group: Int32Array, groups: number): Int32Array {
  const starts = new Int32Array(groups + 1);
  for (let at = 0; at < group.length; at++) starts[group[at] + 1]++;
  for (let i = 0; i < groups; i++) starts[i + 1] += starts[i];
  return starts;
}

/**
 * Orders each column in place, which is quickest for columns that are short or nearly in order.
 * Gives up, and returns false, once that has taken more than a few moves per entry.
 */
function sortByInsertion({ cols, colStart, rowIndex, re, im }: SparseMatrix): boolean {
  let movesLeft = MOVES_PER_ENTRY * re.length;
  for (let col = 0; col < cols; col++) {
    const first = colStart[col];
    for (let from = first + 1; from < colStart[col + 1]; from++) {
      const row = rowIndex[from];
      const real = re[from];
      const imaginary = im ? im[from] : 0;
      let to = from;
      for (; to > first && rowIndex[to - 1] > row; to--) {
        rowIndex[to] = rowIndex[to - 1];
        re[to] = re[to - 1];
        if (im) im[to] = im[to - 1];
      }
      rowIndex[to] = row;
      re[to] = real;
      if (im) im[to] = imaginary;
      if ((movesLeft -= from - to) < 0) return false;
    }
  }
  return true;
}

/** Sums neighbouring duplicates and drops zeros, overwriting the argument. */
function compact({ rows, cols, colStart, rowIndex, re, im }: SparseMatrix): SparseMatrix {
  let kept = 0;
  for (let col = 0, at = 0; col < cols; col++) {
    for (const end = colStart[col + 1]; at < end;) {
      const row = rowIndex[at];
      let real = re[at];
      let imaginary = im ? im[at] : 0;
      while (++at < end && rowIndex[at] === row) {
        real += re[at];
        if (im) imaginary += im[at];
      }
      if (real === 0 && imaginary === 0) continue;
      rowIndex[kept] = row;
      if (im) im[kept] = imaginary;
      re[kept++] = real;
    }
    colStart[col + 1] = kept;
  }
  // A copy pays only if it frees a fair share of the memory.
  const trim = <T extends Int32Array | Float64Array>(values: T): T =>
    (kept * values.BYTES_PER_ELEMENT > 0.95 * values.buffer.byteLength
      ? values.subarray(0, kept)
      : values.slice(0, kept)) as T;
  const numbers = im ? { re: trim(re), im: trim(im) } : { re: trim(re) };
  return { storage: "sparse", rows, cols, colStart, rowIndex: trim(rowIndex), ...numbers };
}
