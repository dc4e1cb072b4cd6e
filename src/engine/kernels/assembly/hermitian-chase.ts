// One step of the chase that takes a Hermitian band to tridiagonal form (Lang, 1993).
//
//     ┌───┐               B, below the diagonal, still awaits the previous reflector H from the
//     │ . │               right, which fills it in. A new reflector G then clears B's first
//     ├───┼───┐           column, and is applied to the rest of B from the left and to the
//     │ B │ D │           diagonal block D from both sides.
//     └───┴───┘
//
// A reflector I − τvvᴴ is held as its v, led by 1, with τ in the place before. Each `plane` is the
// number of bytes from real parts to imaginary parts, and is 0 for a real matrix.

import { addHermitianColumns, addSymmetricColumns } from "./hermitian";
import {
  addColumnDots,
  addColumns,
  addComplexColumnDots,
  addComplexColumns,
  dotProduct,
} from "./matrix-vector";
import { addTo, imaginaryAt, multiplyAdd, multiplySubtract, storeComplex } from "./support/lanes";

/** In a matrix of norm near 1, a column with a smaller sum of squares is as good as zero. */
const NEGLIGIBLE_SQUARES: f64 = 1e-280;

/** Vectors have room for a last odd entry's partner. */
function clear(x: usize, plane: usize, length: i32): void {
  for (let at: usize = 0; at < (<usize>length) << 3; at += 16) {
    v128.store(x + at, f64x2.splat(0));
    v128.store(x + plane + at, f64x2.splat(0));
  }
}

/** y = α·(y − γ·x) */
function subtractAndScale(
  y: usize,
  x: usize,
  plane: usize,
  length: i32,
  gammaRe: f64,
  gammaIm: f64,
  alphaRe: f64,
  alphaIm: f64,
): void {
  for (let at: usize = 0; at < (<usize>length) << 3; at += 16) {
    let re = multiplySubtract(v128.load(y + at), v128.load(x + at), f64x2.splat(gammaRe));
    let result = f64x2.mul(re, f64x2.splat(alphaRe));
    if (plane) {
      const xIm = v128.load(x + plane + at);
      let im = multiplySubtract(v128.load(y + plane + at), xIm, f64x2.splat(gammaRe));
      im = multiplySubtract(im, v128.load(x + at), f64x2.splat(gammaIm));
      re = multiplyAdd(re, xIm, f64x2.splat(gammaIm));
      result = multiplySubtract(f64x2.mul(re, f64x2.splat(alphaRe)), im, f64x2.splat(alphaIm));
      im = multiplyAdd(f64x2.mul(im, f64x2.splat(alphaRe)), re, f64x2.splat(alphaIm));
      v128.store(y + plane + at, im);
    }
    v128.store(y + at, result);
  }
}

/** The real part of xᴴy. */
function realDot(x: usize, y: usize, plane: usize, length: i32): f64 {
  return dotProduct(x, y, length) + (plane ? dotProduct(x + plane, y + plane, length) : 0);
}

/** Turns x into the v of the reflector whose adjoint maps it to β·e₁, and returns the real β. */
export function makeReflector(x: usize, plane: usize, length: i32): f64 {
  const re = load<f64>(x);
  const im = imaginaryAt(x, plane);
  const squares = realDot(x + 8, x + 8, plane, length - 1) + im * im;
  let beta = re;
  if (squares < NEGLIGIBLE_SQUARES) {
    clear(x, plane, length);
    storeComplex(x - 8, plane, 0, 0);
  } else {
    beta = -copysign(sqrt(re * re + squares), re);
    const size = (re - beta) * (re - beta) + im * im;
    subtractAndScale(x, x, plane, length, 0, 0, (re - beta) / size, -im / size);
    storeComplex(x - 8, plane, (beta - re) / beta, -im / beta);
  }
  storeComplex(x, plane, 1, 0);
  return beta;
}

/** A −= p·qᵀ + sign·r·sᵀ. If `lower`, only from each even column's diagonal down. */
function subtractRealPair(
  a: usize,
  stride: usize,
  rows: i32,
  cols: i32,
  p: usize,
  q: usize,
  r: usize,
  s: usize,
  sign: f64,
  lower: bool,
): void {
  const pairs = (<usize>(rows & ~1)) << 3;
  for (let col: usize = 0; col < (<usize>cols) << 3; col += 16, a += 2 * stride) {
    // A last odd column is its own partner, and is stored twice.
    const partner: usize = col + 8 < (<usize>cols) << 3 ? 1 : 0;
    const next = a + partner * stride;
    const q0 = load<f64>(q + col);
    const q1 = load<f64>(q + col + 8 * partner);
    const s0 = sign * load<f64>(s + col);
    const s1 = sign * load<f64>(s + col + 8 * partner);
    const firstQ = f64x2.splat(q0);
    const firstS = f64x2.splat(s0);
    const secondQ = f64x2.splat(q1);
    const secondS = f64x2.splat(s1);
    let at: usize = lower ? col : 0;
    if (at < pairs) {
      do {
        const x = v128.load(p + at);
        const y = v128.load(r + at);
        const first = multiplySubtract(v128.load(a + at), x, firstQ);
        const second = multiplySubtract(v128.load(next + at), x, secondQ);
        v128.store(a + at, multiplySubtract(first, y, firstS));
        v128.store(next + at, multiplySubtract(second, y, secondS));
      } while ((at += 16) < pairs);
    }
    if (!(rows & 1)) continue;
    addTo(a + pairs, -load<f64>(p + pairs) * q0 - load<f64>(r + pairs) * s0);
    if (partner) addTo(next + pairs, -load<f64>(p + pairs) * q1 - load<f64>(r + pairs) * s1);
  }
}

/** A −= p·qᴴ + r·sᴴ */
function subtractPair(
  a: usize,
  aPlane: usize,
  stride: usize,
  rows: i32,
  cols: i32,
  p: usize,
  q: usize,
  r: usize,
  s: usize,
  plane: usize,
  lower: bool,
): void {
  subtractRealPair(a, stride, rows, cols, p, q, r, s, 1, lower);
  if (!plane) return;
  subtractRealPair(a, stride, rows, cols, p + plane, q + plane, r + plane, s + plane, 1, lower);
  subtractRealPair(a + aPlane, stride, rows, cols, p + plane, q, p, q + plane, -1, lower);
  subtractRealPair(a + aPlane, stride, rows, cols, r + plane, s, r, s + plane, -1, lower);
}

/** D = GᴴDG = D − gwᴴ − wgᴴ, where x = τ·D·g and w = x − ½|τ|²(gᴴDg)·g. */
export function reflectBothSides(
  d: usize,
  dPlane: usize,
  stride: usize,
  order: i32,
  g: usize,
  w: usize,
  plane: usize,
): void {
  const re = load<f64>(g - 8);
  const im = imaginaryAt(g - 8, plane);
  clear(w, plane, order);
  if (plane) addHermitianColumns(w, plane, d, dPlane, stride, order, order, g, plane);
  else addSymmetricColumns(w, d, stride, order, order, g);
  const half = realDot(g, w, plane, order) / 2;
  subtractAndScale(w, g, plane, order, half * re, -half * im, re, im);
  subtractPair(d, dPlane, stride, order, order, g, w, w, g, plane, true);
}

/** y = A·x, or Aᴴ·x, for an A of the given rows and columns. */
export function setProduct(
  y: usize,
  a: usize,
  aPlane: usize,
  stride: usize,
  rows: i32,
  cols: i32,
  x: usize,
  plane: usize,
  adjoint: bool,
): void {
  clear(y, plane, adjoint ? cols : rows);
  if (adjoint && plane) addComplexColumnDots(y, plane, a, aPlane, stride, rows, cols, x, plane);
  else if (adjoint) addColumnDots(y, a, stride, rows, cols, x, 1);
  else if (plane) addComplexColumns(y, plane, a, aPlane, stride, rows, cols, x, plane);
  else addColumns(y, a, stride, rows, cols, x, 1);
}

/**
 * B = GᴴBH, where B is the stored block or its adjoint, and G clears B's first column. Makes G in
 * `g`, given H in `h`; `w` and `u` are scratch. The two updates are one pass: B −= whᴴ + guᴴ, with
 * w = τ·B·h and u = π·(B − whᴴ)ᴴg. A bidiagonal chase is made of these steps alone.
 */
export function passBulge(
  b: usize,
  bPlane: usize,
  stride: usize,
  rows: i32,
  cols: i32,
  h: usize,
  g: usize,
  w: usize,
  u: usize,
  plane: usize,
  adjoint: bool,
): void {
  const length = adjoint ? cols : rows;
  const end = (<usize>length) << 3;
  const down: usize = adjoint ? stride : 8;
  const sign: f64 = adjoint ? -1 : 1;
  setProduct(w, b, bPlane, stride, rows, cols, h, plane, adjoint);
  subtractAndScale(w, w, plane, length, 0, 0, load<f64>(h - 8), imaginaryAt(h - 8, plane));
  for (let at: usize = 0, from = b; at < end; at += 8, from += down) {
    store<f64>(g + at, load<f64>(from) - load<f64>(w + at));
    if (plane)
      store<f64>(g + plane + at, sign * load<f64>(from + bPlane) - load<f64>(w + plane + at));
  }
  const beta = makeReflector(g, plane, length);

  setProduct(u, b, bPlane, stride, rows, cols, g, plane, !adjoint);
  const overlapRe = realDot(w, g, plane, length);
  const overlapIm = plane ? dotProduct(w, g + plane, length) - dotProduct(w + plane, g, length) : 0;
  const piIm = imaginaryAt(g - 8, plane);
  subtractAndScale(
    u,
    h,
    plane,
    adjoint ? rows : cols,
    overlapRe,
    overlapIm,
    load<f64>(g - 8),
    piIm,
  );
  if (adjoint) subtractPair(b, bPlane, stride, rows, cols, h, w, u, g, plane, false);
  else subtractPair(b, bPlane, stride, rows, cols, w, h, g, u, plane, false);
  for (let i = 0, to = b; i < length; i++, to += down) storeComplex(to, bPlane, 0, 0);
  store<f64>(b, beta);
}

/** Passes the bulge through B and then D. The places just above D's diagonal are overwritten. */
export function chaseHermitianBulge(
  b: usize,
  bPlane: usize,
  stride: usize,
  rows: i32,
  cols: i32,
  h: usize,
  g: usize,
  w: usize,
  u: usize,
  plane: usize,
): void {
  passBulge(b, bPlane, stride, rows, cols, h, g, w, u, plane, false);
  reflectBothSides(b + <usize>cols * stride, bPlane, stride, rows, g, w, plane);
}
