import { Dense } from "../../matrix/dense";
import type { Silhouette } from "../../observer";

/** An upper Hessenberg matrix with a ragged profile, row by row, in ordinary arrays. */
export interface HessenbergRows {
  readonly order: number;
  /** Row i runs from column i − 1, which is a zero for the first row, to ends[i] ≥ i. */
  readonly ends: Int32Array;
  /** Entry (i, j) is at origins[i] + j. */
  readonly origins: Int32Array;
  readonly re: Float64Array;
  /** Zeros for a real matrix. */
  readonly im: Float64Array;
  readonly isComplex: boolean;
}

/** Reads the subdiagonal and up to `upper` superdiagonals, so `h` may be a band's `entries`. */
export function hessenbergRows(h: Dense, upper = h.cols): HessenbergRows {
  const order = h.rows;
  const ends = Int32Array.from({ length: order }, (_, i) => {
    let end = Math.min(order - 1, i + upper);
    while (end > i && h.re(i, end) === 0 && h.im(i, end) === 0) end--;
    return end;
  });
  const rows = zeroRows(ends, h.isComplex);
  for (let i = 0; i < order; i++) {
    for (let j = Math.max(0, i - 1); j <= ends[i]; j++) {
      rows.re[rows.origins[i] + j] = h.re(i, j);
      rows.im[rows.origins[i] + j] = h.im(i, j);
    }
  }
  return { ...rows, isComplex: rows.im.some((part) => part !== 0) };
}

/** Allocates the matrix as a square array. */
export function toSquare({ order, ends, origins, re, im, isComplex }: HessenbergRows): Dense {
  const h = Dense.zeros(order, order, isComplex ? "complex" : "real");
  ends.forEach((end, i) => {
    for (let j = Math.max(0, i - 1); j <= end; j++) {
      h.set(i, j, { re: re[origins[i] + j], im: im[origins[i] + j] });
    }
  });
  return h;
}

export function zeroRows(ends: Int32Array, isComplex: boolean): HessenbergRows {
  let size = 0;
  const origins = ends.map((end, i) => (size += end - i + 2) - end - 1);
  const [re, im] = [new Float64Array(size), new Float64Array(size)];
  return { order: ends.length, ends, origins, re, im, isComplex };
}

/** The transpose with its indices reversed. Its eigenvectors are the left ones, upside down. */
export function flipped(h: HessenbergRows): HessenbergRows {
  const last = h.order - 1;
  const ends = firstRows(h)
    .reverse()
    .map((row) => last - row);
  const result = zeroRows(ends, h.isComplex);
  for (let i = 0; i <= last; i++) {
    for (let j = Math.max(0, i - 1); j <= h.ends[i]; j++) {
      result.re[result.origins[last - j] + last - i] = h.re[h.origins[i] + j];
      result.im[result.origins[last - j] + last - i] = h.im[h.origins[i] + j];
    }
  }
  return result;
}

export function upperBandwidth({ ends }: HessenbergRows): number {
  return ends.reduce((widest, end, i) => Math.max(widest, end - i), 0);
}

/** The largest row sum of |re| + |im|, which bounds every eigenvalue. */
export function rowNorm({ ends, origins, re, im }: HessenbergRows): number {
  return ends.reduce((most, end, i) => {
    let sum = 0;
    for (let at = origins[i] + i - 1; at <= origins[i] + end; at++) {
      sum += Math.abs(re[at]) + Math.abs(im[at]);
    }
    return Math.max(most, sum);
  }, 0);
}

export function silhouetteOf(h: HessenbergRows): Silhouette {
  const first = firstRows(h);
  const span = (col: number): [number, number] => [first[col], Math.min(h.order - 1, col + 1)];
  return { rows: h.order, cols: h.order, span };
}

/** The first row that reaches each column. */
function firstRows({ ends }: HessenbergRows): Int32Array {
  let row = 0;
  return ends.map((_, col) => {
    while (ends[row] < col) row++;
    return row;
  });
}
