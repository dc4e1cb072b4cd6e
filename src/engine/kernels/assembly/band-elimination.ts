// Elimination and substitution within a band. Entry (i, j) lies 8·i + stride·j bytes after the
// first, and each `plane` is the number of bytes to the imaginary parts, or 0 if there are none.

import { dotProduct } from "./matrix-vector";
import { addTo, imaginaryAt, multiplyAdd, multiplySubtract, storeComplex } from "./support/lanes";

/** y −= α·x */
export function subtractMultiple(
  y: usize,
  yPlane: usize,
  x: usize,
  xPlane: usize,
  length: i32,
  re: f64,
  im: f64,
): void {
  const pairs = (<usize>(length & ~1)) << 3;
  const real = f64x2.splat(re);
  if (!xPlane) {
    for (let at: usize = 0; at < pairs; at += 16) {
      v128.store(y + at, multiplySubtract(v128.load(y + at), v128.load(x + at), real));
    }
    if (length & 1) addTo(y + pairs, -re * load<f64>(x + pairs));
    return;
  }
  const imaginary = f64x2.splat(im);
  for (let at: usize = 0; at < pairs; at += 16) {
    const p = v128.load(x + at);
    const q = v128.load(x + xPlane + at);
    const to = y + yPlane + at;
    v128.store(y + at, multiplyAdd(multiplySubtract(v128.load(y + at), p, real), q, imaginary));
    v128.store(to, multiplySubtract(multiplySubtract(v128.load(to), q, real), p, imaginary));
  }
  if (!(length & 1)) return;
  addTo(y + pairs, im * load<f64>(x + xPlane + pairs) - re * load<f64>(x + pairs));
  addTo(y + yPlane + pairs, -re * load<f64>(x + xPlane + pairs) - im * load<f64>(x + pairs));
}

function sizeAt(x: usize, plane: usize): f64 {
  return abs(load<f64>(x)) + abs(imaginaryAt(x, plane));
}

function exchange(x: usize, y: usize, plane: usize): void {
  const re = load<f64>(x);
  const im = imaginaryAt(x, plane);
  storeComplex(x, plane, load<f64>(y), imaginaryAt(y, plane));
  storeComplex(y, plane, re, im);
}

/** x /= re + i·im, squaring nothing that could overflow. */
function divideEntries(x: usize, plane: usize, length: i32, re: f64, im: f64): void {
  const end = x + ((<usize>length) << 3);
  if (!plane) {
    for (; x < end; x += 8) store<f64>(x, load<f64>(x) / re);
    return;
  }
  const size = abs(re) + abs(im);
  const c = re / size;
  const s = im / size;
  const divisor = size * (c * c + s * s);
  for (; x < end; x += 8) {
    const p = load<f64>(x);
    const q = load<f64>(x + plane);
    storeComplex(x, plane, (p * c + q * s) / divisor, (q * c - p * s) / divisor);
  }
}

/**
 * A = LU, with the row exchanges listed in `exchanges` unless that is 0. They need room for `lower`
 * more superdiagonals. A pivot below `floor` is raised to it. Returns the first zero pivot, or −1.
 */
export function eliminateBand(
  a: usize,
  plane: usize,
  stride: usize,
  order: i32,
  lower: i32,
  upper: i32,
  exchanges: usize,
  floor: f64,
): i32 {
  for (let j = 0, reach = 0; j < order; j++, a += stride + 8) {
    const below = min(lower, order - 1 - j);
    let best = 0;
    if (exchanges) {
      for (let i = 1; i <= below; i++) {
        if (sizeAt(a + 8 * i, plane) > sizeAt(a + 8 * best, plane)) best = i;
      }
      store<i32>(exchanges + 4 * j, best);
    }
    reach = max(reach, min(j + best + upper, order - 1));
    for (let k = j, at = a; best > 0 && k <= reach; k++, at += stride)
      exchange(at, at + 8 * best, plane);
    if (sizeAt(a, plane) < floor) store<f64>(a, floor);
    if (sizeAt(a, plane) === 0) return j;
    divideEntries(a + 8, plane, below, load<f64>(a), imaginaryAt(a, plane));
    for (let k = j + 1, at = a + stride; k <= reach; k++, at += stride) {
      if (sizeAt(at, plane) === 0) continue;
      subtractMultiple(at + 8, plane, a + 8, plane, below, load<f64>(at), imaginaryAt(at, plane));
    }
  }
  return -1;
}

/**
 * The first `steps` columns of A = L·diag(±1)·Lᴴ, from the lower triangle and without exchanges.
 * L's diagonal carries the signs. Returns the first zero pivot, or −1.
 */
export function eliminateHermitianBand(
  a: usize,
  plane: usize,
  stride: usize,
  order: i32,
  width: i32,
  steps: i32,
): i32 {
  for (let j = 0; j < steps; j++, a += stride + 8) {
    const below = min(width, order - 1 - j);
    const pivot = load<f64>(a);
    if (!(abs(pivot) > 0)) return j;
    const sign = copysign<f64>(1, pivot);
    storeComplex(a, plane, sign * sqrt(abs(pivot)), 0);
    divideEntries(a + 8, plane, below, load<f64>(a), 0);
    for (let k = 1, to = a + stride + 8; k <= below; k++, to += stride + 8) {
      const from = a + 8 * k;
      if (sizeAt(from, plane) === 0) continue;
      subtractMultiple(
        to,
        plane,
        from,
        plane,
        below + 1 - k,
        sign * load<f64>(from),
        -sign * imaginaryAt(from, plane),
      );
    }
  }
  return -1;
}

/**
 * x = T⁻¹x or T⁻ᴴx, for a triangle of the band whose columns past `steps` are the identity's.
 * Entries of x below `floor` become zero, since arithmetic on subnormal numbers is slow.
 */
export function substituteBand(
  t: usize,
  plane: usize,
  stride: usize,
  order: i32,
  width: i32,
  steps: i32,
  x: usize,
  xPlane: usize,
  lower: bool,
  adjoint: bool,
  unit: bool,
  exchanges: usize,
  floor: f64,
): void {
  for (let step = 0; step < steps; step++) {
    const j = lower !== adjoint ? step : steps - 1 - step;
    const length = min(width, lower ? order - 1 - j : j);
    const offset = <usize>(lower ? 8 : -8 * length);
    const pivot = t + <usize>j * (stride + 8);
    const own = x + 8 * <usize>j;
    const column = pivot + offset;
    const others = own + offset;
    const partner = exchanges ? own + 8 * <usize>load<i32>(exchanges + 4 * j) : own;
    if (adjoint) {
      addTo(own, -dotProduct(column, others, length));
      if (plane) {
        addTo(own, -dotProduct(column + plane, others + xPlane, length));
        addTo(
          own + xPlane,
          dotProduct(column + plane, others, length) - dotProduct(column, others + xPlane, length),
        );
      }
    } else if (partner !== own) exchange(own, partner, xPlane);
    const im = imaginaryAt(pivot, plane);
    if (!unit) divideEntries(own, xPlane, 1, load<f64>(pivot), adjoint ? -im : im);
    if (sizeAt(own, xPlane) <= floor) storeComplex(own, xPlane, 0, 0);
    else if (!adjoint)
      subtractMultiple(
        others,
        xPlane,
        column,
        plane,
        length,
        load<f64>(own),
        imaginaryAt(own, xPlane),
      );
    if (adjoint && partner !== own) exchange(own, partner, xPlane);
  }
}
