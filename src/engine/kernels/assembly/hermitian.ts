// y += A·x for a Hermitian A, reading its lower triangle once: each entry serves as itself and
// as its mirror image. The kernels take the first `cols` columns of a matrix of order `rows`,
// so that threads can divide the triangle into trapezoids.

import { addTo, multiplyAdd, multiplySubtract, sumLanes } from "./support/lanes";

/** The same for the entries from row `from` up to row `to` of one column, below its diagonal. */
function addMirroredEntries(y: usize, a: usize, x: usize, from: usize, to: usize): void {
  const weight = load<f64>(x);
  let sum: f64 = 0;
  for (let at = from; at < to; at += 8) {
    const entry = load<f64>(a + at);
    addTo(y + at, entry * weight);
    sum += entry * load<f64>(x + at);
  }
  addTo(y, sum + load<f64>(a) * weight);
}

export function addSymmetricColumns(
  y: usize,
  a: usize,
  stride: usize,
  rows: i32,
  cols: i32,
  x: usize,
): void {
  for (; cols >= 4; cols -= 4, rows -= 4, a += 4 * stride + 32, x += 32, y += 32) {
    const pairs = (<usize>(rows & ~1)) << 3;
    const a1 = a + stride;
    const a2 = a1 + stride;
    const a3 = a2 + stride;
    const x0 = v128.load64_splat(x);
    const x1 = v128.load64_splat(x, 8);
    const x2 = v128.load64_splat(x, 16);
    const x3 = v128.load64_splat(x, 24);
    let sum0 = f64x2.splat(0);
    let sum1 = sum0;
    let sum2 = sum0;
    let sum3 = sum0;
    for (let at: usize = 32; at < pairs; at += 32) {
      let pair = v128.load(x + at);
      let entries = v128.load(a + at);
      let total = multiplyAdd(v128.load(y + at), entries, x0);
      sum0 = multiplyAdd(sum0, entries, pair);
      entries = v128.load(a1 + at);
      total = multiplyAdd(total, entries, x1);
      sum1 = multiplyAdd(sum1, entries, pair);
      entries = v128.load(a2 + at);
      total = multiplyAdd(total, entries, x2);
      sum2 = multiplyAdd(sum2, entries, pair);
      entries = v128.load(a3 + at);
      sum3 = multiplyAdd(sum3, entries, pair);
      v128.store(y + at, multiplyAdd(total, entries, x3));
      if (at + 16 === pairs) break;
      pair = v128.load(x + at, 16);
      entries = v128.load(a + at, 16);
      total = multiplyAdd(v128.load(y + at, 16), entries, x0);
      sum0 = multiplyAdd(sum0, entries, pair);
      entries = v128.load(a1 + at, 16);
      total = multiplyAdd(total, entries, x1);
      sum1 = multiplyAdd(sum1, entries, pair);
      entries = v128.load(a2 + at, 16);
      total = multiplyAdd(total, entries, x2);
      sum2 = multiplyAdd(sum2, entries, pair);
      entries = v128.load(a3 + at, 16);
      sum3 = multiplyAdd(sum3, entries, pair);
      v128.store(y + at, multiplyAdd(total, entries, x3), 16);
    }
    addTo(y, sumLanes(sum0));
    addTo(y + 8, sumLanes(sum1));
    addTo(y + 16, sumLanes(sum2));
    addTo(y + 24, sumLanes(sum3));
    for (let at: usize = 0, column = a; at < 32; at += 8, column += stride) {
      addMirroredEntries(y + at, column + at, x + at, 8, 32 - at);
      if (rows & 1) {
        const entry = load<f64>(column + pairs);
        addTo(y + pairs, entry * load<f64>(x + at));
        addTo(y + at, entry * load<f64>(x + pairs));
      }
    }
  }
  for (; cols > 0; cols--, rows--, a += stride + 8, x += 8, y += 8) {
    addMirroredEntries(y, a, x, 8, (<usize>rows) << 3);
  }
}

/** The diagonal's imaginary parts are taken as zero. */
export function addHermitianColumns(
  y: usize,
  yImaginary: usize,
  a: usize,
  aImaginary: usize,
  stride: usize,
  rows: i32,
  cols: i32,
  x: usize,
  xImaginary: usize,
): void {
  for (; cols > 0; cols--, rows--, a += stride + 8, x += 8, y += 8) {
    const end = (<usize>rows) << 3;
    const aIm = a + aImaginary;
    const xIm = x + xImaginary;
    const yIm = y + yImaginary;
    const weightRe = v128.load64_splat(x);
    const weightIm = v128.load64_splat(xIm);
    let reRe = f64x2.splat(0);
    let reIm = reRe;
    let imRe = reRe;
    let imIm = reRe;
    let at: usize = 8;
    for (; at + 8 < end; at += 16) {
      const p = v128.load(a + at);
      const q = v128.load(aIm + at);
      const re = v128.load(x + at);
      const im = v128.load(xIm + at);
      reRe = multiplyAdd(reRe, p, re);
      reIm = multiplyAdd(reIm, p, im);
      imRe = multiplyAdd(imRe, q, re);
      imIm = multiplyAdd(imIm, q, im);
      const real = multiplyAdd(v128.load(y + at), p, weightRe);
      const imaginary = multiplyAdd(v128.load(yIm + at), p, weightIm);
      v128.store(y + at, multiplySubtract(real, q, weightIm));
      v128.store(yIm + at, multiplyAdd(imaginary, q, weightRe));
    }
    addTo(y, sumLanes(f64x2.add(reRe, imIm)) + load<f64>(a) * load<f64>(x));
    addTo(yIm, sumLanes(f64x2.sub(reIm, imRe)) + load<f64>(a) * load<f64>(xIm));
    if (at < end) {
      const p = load<f64>(a + at);
      const q = load<f64>(aIm + at);
      addTo(y + at, p * load<f64>(x) - q * load<f64>(xIm));
      addTo(yIm + at, p * load<f64>(xIm) + q * load<f64>(x));
      addTo(y, p * load<f64>(x + at) + q * load<f64>(xIm + at));
      addTo(yIm, p * load<f64>(xIm + at) - q * load<f64>(x + at));
    }
  }
}
