// Products of a column-major matrix with contiguous vectors. Several columns go through each
// loop together, so that the vector is loaded, or stored, once for all of them.
// A complex operand's imaginary parts lie a given number of bytes after its real parts.

import { addTo, multiplyAdd, multiplySubtract, sumLanes } from "./support/lanes";

/** y += α·A·x */
export function addColumns(
  y: usize,
  a: usize,
  stride: usize,
  rows: i32,
  cols: i32,
  x: usize,
  alpha: f64,
): void {
  const pairs = (<usize>(rows & ~1)) << 3;
  let j = 0;
  for (; j + 4 <= cols; j += 4, a += 4 * stride, x += 32) {
    const x0 = f64x2.splat(alpha * load<f64>(x));
    const x1 = f64x2.splat(alpha * load<f64>(x, 8));
    const x2 = f64x2.splat(alpha * load<f64>(x, 16));
    const x3 = f64x2.splat(alpha * load<f64>(x, 24));
    const a1 = a + stride;
    const a2 = a1 + stride;
    const a3 = a2 + stride;
    let at: usize = 0;
    if (pairs > 0) {
      do {
        let sum = multiplyAdd(v128.load(y + at), v128.load(a + at), x0);
        sum = multiplyAdd(sum, v128.load(a1 + at), x1);
        sum = multiplyAdd(sum, v128.load(a2 + at), x2);
        v128.store(y + at, multiplyAdd(sum, v128.load(a3 + at), x3));
        if (at + 16 === pairs) break;
        sum = multiplyAdd(v128.load(y + at, 16), v128.load(a + at, 16), x0);
        sum = multiplyAdd(sum, v128.load(a1 + at, 16), x1);
        sum = multiplyAdd(sum, v128.load(a2 + at, 16), x2);
        v128.store(y + at, multiplyAdd(sum, v128.load(a3 + at, 16), x3), 16);
      } while ((at += 32) !== pairs);
    }
    if (rows & 1) {
      for (let q: usize = 0; q < 4; q++) {
        addTo(y + pairs, alpha * load<f64>(x + 8 * q) * load<f64>(a + q * stride + pairs));
      }
    }
  }
  for (; j < cols; j++, a += stride, x += 8) {
    const weight = alpha * load<f64>(x);
    const x0 = f64x2.splat(weight);
    for (let at: usize = 0; at < pairs; at += 16) {
      v128.store(y + at, multiplyAdd(v128.load(y + at), v128.load(a + at), x0));
    }
    if (rows & 1) addTo(y + pairs, weight * load<f64>(a + pairs));
  }
}

/** xᵀy for contiguous vectors. */
export function dotProduct(x: usize, y: usize, length: i32): f64 {
  const end = (<usize>length) << 3;
  let sum0 = f64x2.splat(0);
  let sum1 = sum0;
  let at: usize = 0;
  for (; at + 32 <= end; at += 32) {
    sum0 = multiplyAdd(sum0, v128.load(x + at), v128.load(y + at));
    sum1 = multiplyAdd(sum1, v128.load(x + at, 16), v128.load(y + at, 16));
  }
  let sum = sumLanes(f64x2.add(sum0, sum1));
  for (; at < end; at += 8) sum += load<f64>(x + at) * load<f64>(y + at);
  return sum;
}

/** y += α·Aᵀ·x */
export function addColumnDots(
  y: usize,
  a: usize,
  stride: usize,
  rows: i32,
  cols: i32,
  x: usize,
  alpha: f64,
): void {
  const pairs = (<usize>(rows & ~1)) << 3;
  let j = 0;
  for (; j + 4 <= cols; j += 4, a += 4 * stride, y += 32) {
    const a1 = a + stride;
    const a2 = a1 + stride;
    const a3 = a2 + stride;
    let sum0 = f64x2.splat(0);
    let sum1 = sum0;
    let sum2 = sum0;
    let sum3 = sum0;
    for (let at: usize = 0; at < pairs; at += 16) {
      const pair = v128.load(x + at);
      sum0 = multiplyAdd(sum0, v128.load(a + at), pair);
      sum1 = multiplyAdd(sum1, v128.load(a1 + at), pair);
      sum2 = multiplyAdd(sum2, v128.load(a2 + at), pair);
      sum3 = multiplyAdd(sum3, v128.load(a3 + at), pair);
    }
    if (rows & 1) {
      const last = v128.load64_zero(x + pairs);
      sum0 = multiplyAdd(sum0, v128.load64_zero(a + pairs), last);
      sum1 = multiplyAdd(sum1, v128.load64_zero(a1 + pairs), last);
      sum2 = multiplyAdd(sum2, v128.load64_zero(a2 + pairs), last);
      sum3 = multiplyAdd(sum3, v128.load64_zero(a3 + pairs), last);
    }
    addTo(y, alpha * sumLanes(sum0));
    addTo(y + 8, alpha * sumLanes(sum1));
    addTo(y + 16, alpha * sumLanes(sum2));
    addTo(y + 24, alpha * sumLanes(sum3));
  }
  for (; j < cols; j++, a += stride, y += 8) addTo(y, alpha * dotProduct(a, x, rows));
}

/** y += A·x, all complex. */
export function addComplexColumns(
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
  const pairs = (<usize>(rows & ~1)) << 3;
  const yIm = y + yImaginary;
  for (let j = 0; j < cols; j++, a += stride, x += 8) {
    const re = v128.load64_splat(x);
    const im = v128.load64_splat(x + xImaginary);
    const aIm = a + aImaginary;
    for (let at: usize = 0; at < pairs; at += 16) {
      const p = v128.load(a + at);
      const q = v128.load(aIm + at);
      v128.store(y + at, multiplySubtract(multiplyAdd(v128.load(y + at), p, re), q, im));
      v128.store(yIm + at, multiplyAdd(multiplyAdd(v128.load(yIm + at), p, im), q, re));
    }
    if (rows & 1) {
      const p = load<f64>(a + pairs);
      const q = load<f64>(aIm + pairs);
      addTo(y + pairs, p * load<f64>(x) - q * load<f64>(x + xImaginary));
      addTo(yIm + pairs, p * load<f64>(x + xImaginary) + q * load<f64>(x));
    }
  }
}

/** y += Aᴴ·x, all complex. */
export function addComplexColumnDots(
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
  const pairs = (<usize>(rows & ~1)) << 3;
  const xIm = x + xImaginary;
  for (let j = 0; j < cols; j++, a += stride, y += 8) {
    const aIm = a + aImaginary;
    let reRe = f64x2.splat(0);
    let reIm = reRe;
    let imRe = reRe;
    let imIm = reRe;
    for (let at: usize = 0; at < pairs; at += 16) {
      const p = v128.load(a + at);
      const q = v128.load(aIm + at);
      const re = v128.load(x + at);
      const im = v128.load(xIm + at);
      reRe = multiplyAdd(reRe, p, re);
      reIm = multiplyAdd(reIm, p, im);
      imRe = multiplyAdd(imRe, q, re);
      imIm = multiplyAdd(imIm, q, im);
    }
    let real = sumLanes(f64x2.add(reRe, imIm));
    let imaginary = sumLanes(f64x2.sub(reIm, imRe));
    if (rows & 1) {
      const p = load<f64>(a + pairs);
      const q = load<f64>(aIm + pairs);
      real += p * load<f64>(x + pairs) + q * load<f64>(xIm + pairs);
      imaginary += p * load<f64>(xIm + pairs) - q * load<f64>(x + pairs);
    }
    addTo(y, real);
    addTo(y + yImaginary, imaginary);
  }
}
