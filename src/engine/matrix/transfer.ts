/** Between plain matrices, which outlive a job, and dense views in the heap, which do not. */
import { copy, scale } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import type { Random } from "../random";
import { Dense } from "./dense";
import { fieldOf, forEachNonzero, type FullMatrix, type Matrix, zeroMatrix } from "./matrix";

/** factor·matrix in the heap. */
export function toDense(matrix: Matrix, factor = 1, field = fieldOf(matrix)): Dense {
  const dense = Dense.allocate(matrix.rows, matrix.cols, field);
  load(dense, matrix, factor);
  return dense;
}

/** Overwrites `target`, which may be any view of the right shape, with factor·matrix. */
export function load(target: Dense, matrix: Matrix, factor = 1): void {
  const { data, rows, cols, imaginaryOffset, imaginarySign } = target;
  if (matrix.storage === "full" && target.rowStride === 1) {
    for (let col = 0; col < cols; col++) {
      const [at, from] = [target.index(0, col), col * rows];
      data.set(matrix.re.subarray(from, from + rows), at);
      if (matrix.im) data.set(matrix.im.subarray(from, from + rows), at + imaginaryOffset);
    }
    if (factor !== 1) scale(target.realPlane(), factor);
    if (target.isComplex) scale(target.imaginaryPlane(), matrix.im ? factor * imaginarySign : 0);
    return;
  }
  scale(target, 0);
  forEachNonzero(matrix, (row, col, re, im) => {
    const at = target.index(row, col);
    data[at] = factor * re;
    if (im !== 0) data[at + imaginaryOffset] = imaginarySign * factor * im;
  });
}

/** A plain copy of factor·source. */
export function toMatrix(source: Dense, factor = 1): FullMatrix {
  const { rows, cols, field } = source;
  const matrix = zeroMatrix(rows, cols, field);
  scoped(() => {
    const column = Dense.allocate(rows, 1, field);
    const [re, im] = column.planes().map(entriesOf);
    for (let col = 0; col < cols; col++) {
      copy(column, source.column(col), factor);
      matrix.re.set(re, col * rows);
      matrix.im?.set(im, col * rows);
    }
  });
  return matrix;
}

/** A contiguous vector's real parts, as an array over the same memory. */
export function entriesOf(vector: Dense): Float64Array {
  return vector.data.subarray(vector.offset, vector.offset + vector.rows);
}

/** A column-major copy of a view. */
export function clone(source: Dense, field = source.field): Dense {
  const result = Dense.allocate(source.rows, source.cols, field);
  copy(result, source);
  return result;
}

/** Fills a view with independent normal entries of variance 1. */
export function randomize(target: Dense, random: Random): Dense {
  const deviation = target.isComplex ? Math.SQRT1_2 : 1;
  for (const plane of target.planes()) {
    for (let col = 0; col < plane.cols; col++) {
      for (let row = 0; row < plane.rows; row++) plane.set(row, col, deviation * random.normal());
    }
  }
  return target;
}
