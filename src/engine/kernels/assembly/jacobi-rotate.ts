// Applies the recorded rotations J = [c, σ; −conj σ, c] of disjoint pairs. `plane` leads from a real
// part to its imaginary part, and is 0 for a real matrix. Column heights are multiples of four.
import { Record } from "./support/jacobi-rule";
import { multiplyAdd, multiplySubtract } from "./support/lanes";

/** Columns that meet all the row rotations while they are in the cache. */
const COLUMN_GROUP = 8;

/** A ← A·J */
export function rotateColumnPairs(
  a: usize,
  stride: usize,
  plane: usize,
  height: i32,
  records: usize,
  count: i32,
): void {
  const bytes = (<usize>height) << 3;
  for (; count > 0; count--, records += <usize>Record.Bytes) {
    const x = a + <usize>load<i32>(records) * stride;
    const y = a + <usize>load<i32>(records, 4) * stride;
    const c = v128.load64_splat(records, Record.Cosine);
    const s = v128.load64_splat(records, Record.Sine);
    if (plane) {
      turnComplexColumns(
        x,
        y,
        plane,
        bytes,
        c,
        s,
        v128.load64_splat(records, Record.ImaginarySine),
      );
      continue;
    }
    for (let at: usize = 0; at < bytes; at += 32) {
      const first = x + at;
      const second = y + at;
      const x0 = v128.load(first);
      const y0 = v128.load(second);
      const x1 = v128.load(first, 16);
      const y1 = v128.load(second, 16);
      v128.store(first, multiplySubtract(f64x2.mul(c, x0), s, y0));
      v128.store(second, multiplyAdd(f64x2.mul(c, y0), s, x0));
      v128.store(first, multiplySubtract(f64x2.mul(c, x1), s, y1), 16);
      v128.store(second, multiplyAdd(f64x2.mul(c, y1), s, x1), 16);
    }
  }
}

function turnComplexColumns(
  x: usize,
  y: usize,
  plane: usize,
  bytes: usize,
  c: v128,
  sRe: v128,
  sIm: v128,
): void {
  for (const end = x + bytes; x < end; x += 16, y += 16) {
    const xRe = v128.load(x);
    const xIm = v128.load(x + plane);
    const yRe = v128.load(y);
    const yIm = v128.load(y + plane);
    v128.store(x, multiplySubtract(multiplySubtract(f64x2.mul(c, xRe), sRe, yRe), sIm, yIm));
    v128.store(x + plane, multiplyAdd(multiplySubtract(f64x2.mul(c, xIm), sRe, yIm), sIm, yRe));
    v128.store(y, multiplySubtract(multiplyAdd(f64x2.mul(c, yRe), sRe, xRe), sIm, xIm));
    v128.store(y + plane, multiplyAdd(multiplyAdd(f64x2.mul(c, yIm), sRe, xIm), sIm, xRe));
  }
}

/** A ← Jᴴ·A, within the columns from `first` up to `end`. */
export function rotateRowPairs(
  a: usize,
  stride: usize,
  plane: usize,
  first: i32,
  end: i32,
  records: usize,
  count: i32,
): void {
  const lastRecord = records + <usize>(count * Record.Bytes);
  for (; first < end; first += COLUMN_GROUP) {
    const from = a + <usize>first * stride;
    const bytes = <usize>min(COLUMN_GROUP, end - first) * stride;
    for (let record = records; record < lastRecord; record += <usize>Record.Bytes) {
      const x = from + ((<usize>load<i32>(record)) << 3);
      const y = from + ((<usize>load<i32>(record, 4)) << 3);
      const c = load<f64>(record, Record.Cosine);
      const s = load<f64>(record, Record.Sine);
      if (plane) {
        turnComplexRows(x, y, plane, stride, bytes, c, s, load<f64>(record, Record.ImaginarySine));
        continue;
      }
      for (let at: usize = 0; at < bytes; at += stride) {
        const upper = load<f64>(x + at);
        const lower = load<f64>(y + at);
        store<f64>(x + at, c * upper - s * lower);
        store<f64>(y + at, c * lower + s * upper);
      }
    }
  }
}

function turnComplexRows(
  x: usize,
  y: usize,
  plane: usize,
  stride: usize,
  bytes: usize,
  c: f64,
  sRe: f64,
  sIm: f64,
): void {
  for (const end = x + bytes; x < end; x += stride, y += stride) {
    const xRe = load<f64>(x);
    const xIm = load<f64>(x + plane);
    const yRe = load<f64>(y);
    const yIm = load<f64>(y + plane);
    store<f64>(x, c * xRe - sRe * yRe + sIm * yIm);
    store<f64>(x + plane, c * xIm - sRe * yIm - sIm * yRe);
    store<f64>(y, c * yRe + sRe * xRe + sIm * xIm);
    store<f64>(y + plane, c * yIm + sRe * xIm - sIm * xRe);
  }
}

/** Writes what the rotations make of their own 2 × 2 blocks: a real diagonal, and exact zeros. */
export function settlePairs(
  a: usize,
  stride: usize,
  plane: usize,
  records: usize,
  count: i32,
): void {
  for (; count > 0; count--, records += <usize>Record.Bytes) {
    const p = <usize>load<i32>(records);
    const q = <usize>load<i32>(records, 4);
    if (plane) storeDiagonalBlock(a + plane, stride, p, q, 0, 0);
    const first = load<f64>(records, Record.First);
    storeDiagonalBlock(a, stride, p, q, first, load<f64>(records, Record.Second));
  }
}

function storeDiagonalBlock(a: usize, stride: usize, p: usize, q: usize, x: f64, y: f64): void {
  store<f64>(a + p * stride + (p << 3), x);
  store<f64>(a + p * stride + (q << 3), 0);
  store<f64>(a + q * stride + (p << 3), 0);
  store<f64>(a + q * stride + (q << 3), y);
}
