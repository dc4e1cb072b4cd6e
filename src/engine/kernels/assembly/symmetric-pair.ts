// Y += A·X for a real symmetric A and two columns X, in one reading of A's lower triangle: each
// entry serves both columns, as itself and as its mirror image.

import { addTo, multiplyAdd, sumLanes } from "./support/lanes";

/** y[row] += entry·x[col] and y[col] += entry·x[row], with rows and columns in bytes. */
function addMirrored(y: usize, x: usize, entry: f64, row: usize, col: usize): void {
  addTo(y + row, entry * load<f64>(x + col));
  if (row !== col) addTo(y + col, entry * load<f64>(x + row));
}

/** The columns of Y are y and z, and those of X are u and v. */
export function addSymmetricPair(
  y: usize,
  z: usize,
  a: usize,
  stride: usize,
  order: i32,
  u: usize,
  v: usize,
): void {
  const end = (<usize>order) << 3;
  // An odd order's first column goes alone, which leaves whole pairs of rows and columns.
  const first = (<usize>(order & 1)) << 3;
  if (first) {
    for (let at: usize = 0; at < end; at += 8) {
      addMirrored(y, u, load<f64>(a + at), at, 0);
      addMirrored(z, v, load<f64>(a + at), at, 0);
    }
    a += stride;
  }
  for (let col = first; col < end; col += 16, a += 2 * stride) {
    const b = a + stride;
    const u0 = v128.load64_splat(u + col);
    const u1 = v128.load64_splat(u + col, 8);
    const v0 = v128.load64_splat(v + col);
    const v1 = v128.load64_splat(v + col, 8);
    let au = f64x2.splat(0);
    let av = au;
    let bu = au;
    let bv = au;
    let at = col + 16;
    if (at < end) {
      do {
        const p = v128.load(a + at);
        const q = v128.load(b + at);
        const us = v128.load(u + at);
        au = multiplyAdd(au, p, us);
        bu = multiplyAdd(bu, q, us);
        const vs = v128.load(v + at);
        av = multiplyAdd(av, p, vs);
        bv = multiplyAdd(bv, q, vs);
        v128.store(y + at, multiplyAdd(multiplyAdd(v128.load(y + at), p, u0), q, u1));
        v128.store(z + at, multiplyAdd(multiplyAdd(v128.load(z + at), p, v0), q, v1));
        at += 16;
      } while (at < end);
    }
    addTo(y + col, sumLanes(au));
    addTo(y + col + 8, sumLanes(bu));
    addTo(z + col, sumLanes(av));
    addTo(z + col + 8, sumLanes(bv));
    addCorner(y + col, u + col, a + col, b + col);
    addCorner(z + col, v + col, a + col, b + col);
  }
}

/** The 2 × 2 block on the diagonal, whose columns start at a and b. */
function addCorner(y: usize, x: usize, a: usize, b: usize): void {
  addMirrored(y, x, load<f64>(a), 0, 0);
  addMirrored(y, x, load<f64>(a, 8), 8, 0);
  addMirrored(y, x, load<f64>(b, 8), 8, 8);
}
