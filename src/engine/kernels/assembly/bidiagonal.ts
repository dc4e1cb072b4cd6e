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
  for (let j = 0; j < cols; j += 4, a += 4 * stride, y += 32, r += 32) {
    const width = min(4, cols - j);
    addColumnDots(y, a, stride, rows, width, u, 1);
    for (let at: usize = 0; at < <usize>width * 8; at += 8) {
      const entry = tau * load<f64>(y + at);
      store<f64>(y + at, entry);
      store<f64>(r + at, load<f64>(r + at) - entry);
    }
    addColumns(w, a, stride, rows, width, r, 1);
  }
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
  for (let j = 0; j < cols; j++, a += stride, y += 8, r += 8) {
    addComplexColumnDots(y, yPlane, a, aPlane, stride, rows, 1, u, uPlane);
    const re = tauRe * load<f64>(y) - tauIm * load<f64>(y + yPlane);
    const im = tauRe * load<f64>(y + yPlane) + tauIm * load<f64>(y);
    store<f64>(y, re);
    store<f64>(y + yPlane, im);
    store<f64>(r, load<f64>(r) - re);
    store<f64>(r + rPlane, load<f64>(r + rPlane) - im);
    addComplexColumns(w, wPlane, a, aPlane, stride, rows, 1, r, rPlane);
  }
}
