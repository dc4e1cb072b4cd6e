// QR and LQ factorizations of small blocks within a band, a reflector at a time. Reflectors and
// planes are held as in hermitian-chase.ts; `g` and `w` are scratch. Each reflector also multiplies
// the matching columns of a basis Z from the right, unless Z has no rows.

import { subtractMultiple } from "./band-elimination";
import { makeReflector, reflectBothSides, setProduct } from "./hermitian-chase";
import { imaginaryAt, storeComplex } from "./support/lanes";

/** A = Gᴴ·A if `left`, or else A·G. */
function reflectBlock(
  a: usize,
  aPlane: usize,
  stride: usize,
  rows: i32,
  cols: i32,
  g: usize,
  w: usize,
  plane: usize,
  left: bool,
): void {
  if (rows <= 0 || cols <= 0) return;
  setProduct(w, a, aPlane, stride, rows, cols, g, plane, left);
  const tauRe = load<f64>(g - 8);
  const tauIm = (left ? -1 : 1) * imaginaryAt(g - 8, plane);
  for (let j = 0, weight = left ? w : g; j < cols; j++, a += stride, weight += 8) {
    const re = load<f64>(weight);
    const im = imaginaryAt(weight, plane);
    subtractMultiple(
      a,
      aPlane,
      left ? g : w,
      plane,
      rows,
      tauRe * re + tauIm * im,
      tauIm * re - tauRe * im,
    );
  }
}

/** Makes the reflector that clears a column, or a row, after its first entry, and clears it. */
function clearLine(
  x: usize,
  xPlane: usize,
  step: usize,
  length: i32,
  g: usize,
  plane: usize,
  row: bool,
): void {
  for (let i = 0, at = x; i < length; i++, at += step) {
    storeComplex(g + 8 * i, plane, load<f64>(at), (row ? -1 : 1) * imaginaryAt(at, xPlane));
    storeComplex(at, xPlane, 0, 0);
  }
  store<f64>(x, makeReflector(g, plane, length));
}

/** Clears the first `count` columns below the diagonal; or if `byRows`, that many rows beyond it. */
export function triangularizeBlock(
  a: usize,
  aPlane: usize,
  stride: usize,
  rows: i32,
  cols: i32,
  count: i32,
  byRows: bool,
  g: usize,
  w: usize,
  plane: usize,
  z: usize,
  zPlane: usize,
  zStride: usize,
  zRows: i32,
): void {
  for (let k = 0; k < count; k++, a += stride + 8, z += zStride, rows--, cols--) {
    const length = byRows ? cols : rows;
    clearLine(a, aPlane, byRows ? stride : 8, length, g, plane, byRows);
    if (byRows) reflectBlock(a + 8, aPlane, stride, rows - 1, cols, g, w, plane, false);
    else reflectBlock(a + stride, aPlane, stride, rows, cols - 1, g, w, plane, true);
    reflectBlock(z, zPlane, zStride, zRows, length, g, w, plane, false);
  }
}

/**
 * Factors the panel of `width` columns at `a` as QR, and applies Q to both sides of a Hermitian
 * lower band: to the diagonal block beside the panel, and to the `below` rows under that block.
 */
export function passHermitianPanel(
  a: usize,
  aPlane: usize,
  stride: usize,
  rows: i32,
  width: i32,
  below: i32,
  g: usize,
  w: usize,
  plane: usize,
  z: usize,
  zPlane: usize,
  zStride: usize,
  zRows: i32,
): void {
  for (let k = 0; k < width && rows > 1; k++, a += stride + 8, z += zStride, rows--) {
    const diagonal = a + <usize>width * stride;
    clearLine(a, aPlane, 8, rows, g, plane, false);
    reflectBlock(a + stride, aPlane, stride, rows, width - 1, g, w, plane, true);
    reflectBothSides(diagonal, aPlane, stride, rows, g, w, plane);
    reflectBlock(diagonal + 8 * rows, aPlane, stride, below, rows, g, w, plane, false);
    reflectBlock(z, zPlane, zStride, zRows, rows, g, w, plane, false);
  }
}
