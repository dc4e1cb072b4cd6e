// Forward substitution with one complex triangle under four shifts at once. Each entry of the
// triangle is loaded once and serves all four.

import { multiplyAdd, multiplySubtract } from "./support/lanes";

/**
 * xₖ = (T − zₖI)⁻¹xₖ for a lower triangular T; negative steps make it back substitution. A row of
 * X, like the shifts, is four real parts and then four imaginary ones.
 */
export function substituteShifted(
  t: usize,
  tDown: usize,
  tAcross: usize,
  tPlane: usize,
  x: usize,
  xDown: usize,
  order: i32,
  shifts: usize,
): void {
  for (let i = 0; i < order; i++) {
    const row = x + <usize>i * xDown;
    // Eight separate sums keep the multipliers busy.
    let re0 = v128.load(row);
    let re1 = v128.load(row, 16);
    let im0 = v128.load(row, 32);
    let im1 = v128.load(row, 48);
    let crossRe0 = f64x2.splat(0);
    let crossRe1 = crossRe0;
    let crossIm0 = crossRe0;
    let crossIm1 = crossRe0;
    let entry = t + <usize>i * tDown;
    for (let known = x; known !== row; known += xDown, entry += tAcross) {
      const c = v128.load64_splat(entry);
      const d = v128.load64_splat(entry + tPlane);
      let part = v128.load(known);
      re0 = multiplySubtract(re0, c, part);
      crossIm0 = multiplySubtract(crossIm0, d, part);
      part = v128.load(known, 16);
      re1 = multiplySubtract(re1, c, part);
      crossIm1 = multiplySubtract(crossIm1, d, part);
      part = v128.load(known, 32);
      im0 = multiplySubtract(im0, c, part);
      crossRe0 = multiplyAdd(crossRe0, d, part);
      part = v128.load(known, 48);
      im1 = multiplySubtract(im1, c, part);
      crossRe1 = multiplyAdd(crossRe1, d, part);
    }
    divideByPivots(row, f64x2.add(re0, crossRe0), f64x2.add(im0, crossIm0), entry, tPlane, shifts);
    divideByPivots(
      row + 16,
      f64x2.add(re1, crossRe1),
      f64x2.add(im1, crossIm1),
      entry,
      tPlane,
      shifts + 16,
    );
  }
}

/** Stores (re + i·im) / (tᵢᵢ − z) for two shifts. A pivot too small to square gives no number. */
function divideByPivots(
  to: usize,
  re: v128,
  im: v128,
  entry: usize,
  tPlane: usize,
  shifts: usize,
): void {
  const c = f64x2.sub(v128.load64_splat(entry), v128.load(shifts));
  const d = f64x2.sub(v128.load64_splat(entry + tPlane), v128.load(shifts, 32));
  const size = multiplyAdd(f64x2.mul(c, c), d, d);
  v128.store(to, f64x2.div(multiplyAdd(f64x2.mul(re, c), im, d), size));
  v128.store(to, f64x2.div(multiplySubtract(f64x2.mul(im, c), re, d), size), 32);
}
