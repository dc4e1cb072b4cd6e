// Forward substitution with a small triangle, on several right-hand sides at once. The sides lie
// row by row, so that a register holds two of them. Negative steps make it back substitution.

import { multiplyAdd, multiplySubtract } from "./support/lanes";

/** X = T⁻¹X for a real lower triangular T. X's rows are padded to a multiple of eight. */
export function substituteReal(
  t: usize,
  tDown: usize,
  tAcross: usize,
  x: usize,
  xDown: usize,
  order: i32,
  sides: i32,
  unit: bool,
): void {
  for (; sides > 0; sides -= 8, x += 64) {
    for (let i = 0; i < order; i++) {
      const row = x + <usize>i * xDown;
      let sum0 = v128.load(row);
      let sum1 = v128.load(row, 16);
      let sum2 = v128.load(row, 32);
      let sum3 = v128.load(row, 48);
      let entry = t + <usize>i * tDown;
      for (let known = x; known !== row; known += xDown, entry += tAcross) {
        const weight = v128.load64_splat(entry);
        sum0 = multiplySubtract(sum0, weight, v128.load(known));
        sum1 = multiplySubtract(sum1, weight, v128.load(known, 16));
        sum2 = multiplySubtract(sum2, weight, v128.load(known, 32));
        sum3 = multiplySubtract(sum3, weight, v128.load(known, 48));
      }
      if (!unit) {
        const pivot = v128.load64_splat(entry);
        sum0 = f64x2.div(sum0, pivot);
        sum1 = f64x2.div(sum1, pivot);
        sum2 = f64x2.div(sum2, pivot);
        sum3 = f64x2.div(sum3, pivot);
      }
      v128.store(row, sum0);
      v128.store(row, sum1, 16);
      v128.store(row, sum2, 32);
      v128.store(row, sum3, 48);
    }
  }
}

/** The same for complex T and X, whose imaginary parts lie `tPlane` and `xPlane` further on. */
export function substituteComplex(
  t: usize,
  tDown: usize,
  tAcross: usize,
  x: usize,
  xDown: usize,
  order: i32,
  sides: i32,
  unit: bool,
  tPlane: usize,
  xPlane: usize,
): void {
  for (; sides > 0; sides -= 4, x += 32) {
    for (let i = 0; i < order; i++) {
      const row = x + <usize>i * xDown;
      let re0 = v128.load(row);
      let re1 = v128.load(row, 16);
      let im0 = v128.load(row + xPlane);
      let im1 = v128.load(row + xPlane, 16);
      let entry = t + <usize>i * tDown;
      for (let known = x; known !== row; known += xDown, entry += tAcross) {
        const c = v128.load64_splat(entry);
        const d = v128.load64_splat(entry + tPlane);
        let p = v128.load(known);
        let q = v128.load(known + xPlane);
        re0 = multiplyAdd(multiplySubtract(re0, c, p), d, q);
        im0 = multiplySubtract(multiplySubtract(im0, c, q), d, p);
        p = v128.load(known, 16);
        q = v128.load(known + xPlane, 16);
        re1 = multiplyAdd(multiplySubtract(re1, c, p), d, q);
        im1 = multiplySubtract(multiplySubtract(im1, c, q), d, p);
      }
      const pivotRe = unit ? 1.0 : load<f64>(entry);
      const pivotIm = unit ? 0.0 : load<f64>(entry + tPlane);
      storeQuotients(row, xPlane, re0, im0, pivotRe, pivotIm);
      storeQuotients(row + 16, xPlane, re1, im1, pivotRe, pivotIm);
    }
  }
}

/** Stores (re + i·im) / (c + i·d), with the divisor scaled so that its square stays in range. */
function storeQuotients(to: usize, plane: usize, re: v128, im: v128, c: f64, d: f64): void {
  const size = max(abs(c), abs(d));
  const p = c / size;
  const q = d / size;
  const divisor = f64x2.splat(c * p + d * q);
  const ps = f64x2.splat(p);
  const qs = f64x2.splat(q);
  v128.store(to, f64x2.div(multiplyAdd(f64x2.mul(re, ps), im, qs), divisor));
  v128.store(to + plane, f64x2.div(multiplySubtract(f64x2.mul(im, ps), re, qs), divisor));
}
