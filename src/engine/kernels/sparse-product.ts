/** A sparse matrix in the heap, by rows, and its threaded product with a block of vectors. */
import { Dense } from "../matrix/dense";
import type { SparseMatrix } from "../matrix/matrix";
import { copy, fill } from "./entrywise";
import { allocateDoubles, allocateIntegers, scoped } from "./heap";
import { kernels } from "./instance";
import { defineTask, partsFor } from "./pool";

/** Row i holds the entries from starts[i] up to starts[i + 1], in the columns `indices`. */
export interface CompressedRows {
  readonly starts: Int32Array;
  readonly indices: Int32Array;
  readonly re: Float64Array;
  readonly im?: Float64Array;
}

type Lines = [starts: number, indices: number, entries: number, first: number, end: number];

interface Signatures {
  addLineDots(...values: [y: number, x: number, ...Lines, alpha: number]): void;
  addLineDotsOfFour(
    ...values: [y: number, x: number, ...Lines, alpha: number, yStride: number, xStride: number]
  ): void;
}

/** Multiplications that repay a thread. */
const GRAIN = 8000;

/** The rows of factor·Aᴴ, which are A's columns. */
export function adjointRows(matrix: SparseMatrix, factor: number): CompressedRows {
  const count = matrix.colStart[matrix.cols];
  const rows = allocateRows(matrix, matrix.cols);
  const { starts, indices, re, im } = rows;
  starts.set(matrix.colStart);
  indices.set(matrix.rowIndex.subarray(0, count));
  for (let at = 0; at < count; at++) re[at] = factor * matrix.re[at];
  if (im && matrix.im) for (let at = 0; at < count; at++) im[at] = -factor * matrix.im[at];
  return rows;
}

/** The rows of factor·A. */
export function compressedRows(matrix: SparseMatrix, factor: number): CompressedRows {
  const { colStart, rowIndex, cols } = matrix;
  const rows = allocateRows(matrix, matrix.rows);
  const { starts, indices, re, im } = rows;
  for (let at = 0; at < indices.length; at++) starts[rowIndex[at]]++;
  for (let row = 0; row < matrix.rows; row++) starts[row + 1] += starts[row];
  // Each row fills from its end, which leaves `starts` at the beginnings.
  for (let col = cols - 1; col >= 0; col--) {
    for (let from = colStart[col]; from < colStart[col + 1]; from++) {
      const to = --starts[rowIndex[from]];
      indices[to] = col;
      re[to] = factor * matrix.re[from];
      if (im && matrix.im) im[to] = factor * matrix.im[from];
    }
  }
  return rows;
}

function allocateRows({ colStart, cols, im }: SparseMatrix, rows: number): CompressedRows {
  const count = colStart[cols];
  return {
    starts: allocateIntegers(rows + 1),
    indices: allocateIntegers(count),
    re: allocateDoubles(count),
    im: im && allocateDoubles(count),
  };
}

/** Y = A·X, where Y is complex if A or X is. The result does not depend on the number of threads. */
export function multiplySparse(y: Dense, a: CompressedRows, x: Dense): void {
  if (y.rowStride === 1 && x.rowStride === 1) {
    const work = (a.re.length + y.rows) * x.cols * (a.im ? 2 : 1) * (x.isComplex ? 2 : 1);
    return sharedRows.run(partsFor(work, GRAIN), y, x, a.starts, a.indices, a.re, a.im);
  }
  scoped(() => {
    const [output, input] = [y, x].map((view) => Dense.allocate(view.rows, view.cols, view.field));
    copy(input, x);
    multiplySparse(output, a, input);
    copy(y, output);
  });
}

const sharedRows = defineTask(
  "sparse-product",
  (
    part,
    parts,
    y: Dense,
    x: Dense,
    starts: Int32Array,
    indices: Int32Array,
    re: Float64Array,
    im: Float64Array | undefined,
  ) => {
    const first = rowAtShare(starts, part / parts);
    const end = rowAtShare(starts, (part + 1) / parts);
    const add = (to: Dense, entries: Float64Array, from: Dense, alpha: number): void =>
      addPlane(
        to,
        from,
        [starts.byteOffset, indices.byteOffset, entries.byteOffset, first, end],
        alpha,
      );
    fill(y.rowRange(first, end), 0);
    const [yRe, yIm] = y.planes();
    const [xRe, xIm] = x.planes();
    add(yRe, re, xRe, 1);
    if (xIm) add(yIm, re, xIm, x.imaginarySign * y.imaginarySign);
    if (im) add(yIm, im, xRe, y.imaginarySign);
    if (im && xIm) add(yRe, im, xIm, -x.imaginarySign);
  },
);

/** The row before which lies this share of the work, at one unit for each entry and each row. */
function rowAtShare(starts: Int32Array, share: number): number {
  let [low, high] = [0, starts.length - 1];
  const work = share * (starts[high] + high);
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (starts[middle] + middle < work) low = middle + 1;
    else high = middle;
  }
  return low;
}

function addPlane(y: Dense, x: Dense, lines: Lines, alpha: number): void {
  const { addLineDots, addLineDotsOfFour } = kernels<Signatures>();
  let j = 0;
  for (; j + 4 <= x.cols; j += 4) {
    const [to, from] = [8 * y.index(0, j), 8 * x.index(0, j)];
    addLineDotsOfFour(to, from, ...lines, alpha, 8 * y.colStride, 8 * x.colStride);
  }
  for (; j < x.cols; j++) addLineDots(8 * y.index(0, j), 8 * x.index(0, j), ...lines, alpha);
}
