// Both matrix-vector products of a bidiagonalization step in one pass over the matrix
// (Howell, Demmel, Fulton, Hammarling and Marmol, 2008). For each column j:
//
//     yⱼ = τ·(yⱼ + Aⱼᴴu),    rⱼ −= yⱼ,    w += Aⱼ·rⱼ
//
// The second product finds the column still in the cache.

import {
  addColumnDots,
  addColumns,
  addComplexColumnDots,
  addComplexColumns,
} from "./matrix-vector";
import { addTo, multiplyAdd, multiplySubtract, sumLanes } from "./support/lanes";

/** Turns `count` finished dots in y into entries of y and r. */
function settle(y: usize, r: usize, count: i32, tau: f64): void {
  for (let at: usize = 0; at < <usize>count * 8; at += 8) {
    const entry = tau * load<f64>(y + at);
    store<f64>(y + at, entry);
    store<f64>(r + at, load<f64>(r + at) - entry);
  }
}

/**
 * w += A·r for the four columns at `a`, and y += Aᵀu for the four after them, in one loop.
 * The arithmetic on the cached four then hides the wait for the others. `rows` is a multiple of 4.
 */
function addAndDotAhead(
  a: usize,
  stride: usize,
  rows: i32,
  u: usize,
  w: usize,
  y: usize,
  r: usize,
): void {
  const r0 = v128.load64_splat(r);
  const r1 = v128.load64_splat(r, 8);
  const r2 = v128.load64_splat(r, 16);
  const r3 = v128.load64_splat(r, 24);
  let dot0 = f64x2.splat(0);
  let dot1 = dot0;
  let dot2 = dot0;
  let dot3 = dot0;
  for (const end = u + 8 * <usize>rows; u !== end; u += 32, w += 32, a += 32) {
    let at = a;
    let top = multiplyAdd(v128.load(w), v128.load(at), r0);
    let bottom = multiplyAdd(v128.load(w, 16), v128.load(at, 16), r0);
    top = multiplyAdd(top, v128.load((at += stride)), r1);
    bottom = multiplyAdd(bottom, v128.load(at, 16), r1);
    top = multiplyAdd(top, v128.load((at += stride)), r2);
    bottom = multiplyAdd(bottom, v128.load(at, 16), r2);
    v128.store(w, multiplyAdd(top, v128.load((at += stride)), r3));
    v128.store(w, multiplyAdd(bottom, v128.load(at, 16), r3), 16);
    top = v128.load(u);
    bottom = v128.load(u, 16);
    dot0 = addDot(dot0, (at += stride), top, bottom);
    dot1 = addDot(dot1, (at += stride), top, bottom);
    dot2 = addDot(dot2, (at += stride), top, bottom);
    dot3 = addDot(dot3, at + stride, top, bottom);
  }
  addTo(y, sumLanes(dot0));
  addTo(y + 8, sumLanes(dot1));
  addTo(y + 16, sumLanes(dot2));
  addTo(y + 24, sumLanes(dot3));
}

function addDot(sum: v128, column: usize, top: v128, bottom: v128): v128 {
  return multiplyAdd(multiplyAdd(sum, v128.load(column), top), v128.load(column, 16), bottom);
}

export function sweepColumns(
  a: usize,
  stride: usize,
  rows: i32,
  cols: i32,
  u: usize,
  w: usize,
  y: usize,
  r: usize,
  tau: f64,
): void {
  // The odd rows go first, since the columns' ends are aligned more often than their starts.
  const odd = rows & 3;
  const skip = 8 * <usize>odd;
  addColumnDots(y, a, stride, odd, cols, u, 1);
  addColumnDots(y, a + skip, stride, rows - odd, min(4, cols), u + skip, 1);
  for (let j = 0; j < cols; j += 4) {
    const group = a + skip + <usize>j * stride;
    const at = 8 * <usize>j;
    const width = min(4, cols - j);
    settle(y + at, r + at, width, tau);
    if (j + 8 <= cols) {
      addAndDotAhead(group, stride, rows - odd, u + skip, w + skip, y + at + 32, r + at);
    } else {
      addColumns(w + skip, group, stride, rows - odd, width, r + at, 1);
      addColumnDots(y + at + 32, group + 4 * stride, stride, rows - odd, cols - j - 4, u + skip, 1);
    }
  }
  addColumns(w, a, stride, odd, cols, r, 1);
}

/** The same for one complex column and the next. `rows` is a multiple of 4, and not 0. */
function addAndDotComplexAhead(
  a: usize,
  stride: usize,
  rows: i32,
  u: usize,
  w: usize,
  y: usize,
  r: usize,
  aPlane: usize,
  uPlane: usize,
  wPlane: usize,
  yPlane: usize,
  rPlane: usize,
): void {
  const re = v128.load64_splat(r);
  const im = v128.load64_splat(r + rPlane);
  let reRe = f64x2.splat(0);
  let reIm = reRe;
  let imRe = reRe;
  let imIm = reRe;
  const end = u + 8 * <usize>rows;
  do {
    let p = v128.load(a);
    let q = v128.load(a + aPlane);
    addComplexPair(w, w + wPlane, p, q, re, im);
    p = v128.load(a, 16);
    q = v128.load(a + aPlane, 16);
    addComplexPair(w + 16, w + wPlane + 16, p, q, re, im);
    const ahead = a + stride;
    const topRe = v128.load(u);
    const bottomRe = v128.load(u, 16);
    const topIm = v128.load(u + uPlane);
    const bottomIm = v128.load(u + uPlane, 16);
    p = v128.load(ahead);
    q = v128.load(ahead, 16);
    reRe = f64x2.add(reRe, multiplyAdd(f64x2.mul(p, topRe), q, bottomRe));
    reIm = f64x2.add(reIm, multiplyAdd(f64x2.mul(p, topIm), q, bottomIm));
    p = v128.load(ahead + aPlane);
    q = v128.load(ahead + aPlane, 16);
    imRe = f64x2.add(imRe, multiplyAdd(f64x2.mul(p, topRe), q, bottomRe));
    imIm = f64x2.add(imIm, multiplyAdd(f64x2.mul(p, topIm), q, bottomIm));
    a += 32;
    w += 32;
  } while ((u += 32) !== end);
  addTo(y, sumLanes(f64x2.add(reRe, imIm)));
  addTo(y + yPlane, sumLanes(f64x2.sub(reIm, imRe)));
}

function addComplexPair(wRe: usize, wIm: usize, p: v128, q: v128, re: v128, im: v128): void {
  v128.store(wRe, multiplySubtract(multiplyAdd(v128.load(wRe), p, re), q, im));
  v128.store(wIm, multiplyAdd(multiplyAdd(v128.load(wIm), p, im), q, re));
}

/** Each `…Plane` is the number of bytes from an operand's real parts to its imaginary parts. */
export function sweepComplexColumns(
  a: usize,
  stride: usize,
  rows: i32,
  cols: i32,
  u: usize,
  w: usize,
  y: usize,
  r: usize,
  tauRe: f64,
  tauIm: f64,
  aPlane: usize,
  uPlane: usize,
  wPlane: usize,
  yPlane: usize,
  rPlane: usize,
): void {
  const odd = rows & 3;
  const even = rows - odd;
  const skip = 8 * <usize>odd;
  const firstR = r;
  let column = a + skip;
  addComplexColumnDots(y, yPlane, a, aPlane, stride, odd, cols, u, uPlane);
  addComplexColumnDots(y, yPlane, column, aPlane, stride, even, min(1, cols), u + skip, uPlane);
  for (let j = 0; j < cols; j++, column += stride, y += 8, r += 8) {
    const re = tauRe * load<f64>(y) - tauIm * load<f64>(y + yPlane);
    const im = tauRe * load<f64>(y + yPlane) + tauIm * load<f64>(y);
    store<f64>(y, re);
    store<f64>(y + yPlane, im);
    store<f64>(r, load<f64>(r) - re);
    store<f64>(r + rPlane, load<f64>(r + rPlane) - im);
    if (j + 1 < cols && even > 0) {
      // prettier-ignore
      addAndDotComplexAhead(
        column, stride, even, u + skip, w + skip, y + 8, r, aPlane, uPlane, wPlane, yPlane, rPlane,
      );
    } else addComplexColumns(w + skip, wPlane, column, aPlane, stride, even, 1, r, rPlane);
  }
  addComplexColumns(w, wPlane, a, aPlane, stride, odd, cols, firstR, rPlane);
}
