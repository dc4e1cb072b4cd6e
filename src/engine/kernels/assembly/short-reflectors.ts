// Reflectors P = I − τvvᴴ of length two or three, with τ real and v led by 1, so that P = Pᴴ.
//
// A record holds one: its position and length as 32-bit integers, τ, then the real and the
// imaginary parts of v's other two entries. `plane` leads from a real part to its imaginary
// part, and is 0 for a real matrix.

import { multiplyAdd, multiplySubtract, sumLanes } from "./support/lanes";

const RECORD: usize = 48;

/** Two entries `step` apart. `Access` is v128 where they are neighbours, and f64 elsewhere. */
function loadPair<Access>(at: usize, step: usize): v128 {
  if (isVector<Access>()) return v128.load(at);
  return v128.load64_lane(at + step, v128.load64_zero(at), 1);
}

function storePair<Access>(at: usize, step: usize, pair: v128): void {
  if (isVector<Access>()) return v128.store(at, pair);
  v128.store64_lane(at, pair, 0);
  v128.store64_lane(at + step, pair, 1);
}

/** At length two, c is b again and v₂ = 0. Storing c first makes that harmless. */
function reflectNeighbours(a: usize, b: usize, c: usize, tau: v128, v1: v128, v2: v128): void {
  const x = v128.load(a);
  const y = v128.load(b);
  const z = v128.load(c);
  const weight = f64x2.mul(tau, multiplyAdd(multiplyAdd(x, y, v1), z, v2));
  v128.store(c, multiplySubtract(z, weight, v2));
  v128.store(b, multiplySubtract(y, weight, v1));
  v128.store(a, f64x2.sub(x, weight));
}

/** Mixes the lines that start at a, b and c, each of `count` entries `along` apart. */
function reflectReal(a: usize, b: usize, c: usize, along: usize, count: i32, record: usize): void {
  if (along === 8) {
    const tau = v128.load64_splat(record, 8);
    const v1 = v128.load64_splat(record, 16);
    const v2 = v128.load64_splat(record, 24);
    for (; count >= 8; count -= 8, a += 64, b += 64, c += 64) {
      reflectNeighbours(a, b, c, tau, v1, v2);
      reflectNeighbours(a + 16, b + 16, c + 16, tau, v1, v2);
      reflectNeighbours(a + 32, b + 32, c + 32, tau, v1, v2);
      reflectNeighbours(a + 48, b + 48, c + 48, tau, v1, v2);
    }
  }
  const tau = load<f64>(record, 8);
  const v1 = load<f64>(record, 16);
  const v2 = load<f64>(record, 24);
  for (; count > 0; count--, a += along, b += along, c += along) {
    const x = load<f64>(a);
    const y = load<f64>(b);
    const z = load<f64>(c);
    const weight = tau * (x + y * v1 + z * v2);
    store<f64>(c, z - weight * v2);
    store<f64>(b, y - weight * v1);
    store<f64>(a, x - weight);
  }
}

/** The same for `pairs` pairs of complex entries. A `sign` of −1 conjugates v. */
function reflectComplex<Access>(
  a: usize,
  b: usize,
  c: usize,
  plane: usize,
  step: usize,
  pairs: i32,
  record: usize,
  sign: f64,
): void {
  const tau = v128.load64_splat(record, 8);
  const re1 = v128.load64_splat(record, 16);
  const re2 = v128.load64_splat(record, 24);
  const im1 = f64x2.splat(sign * load<f64>(record, 32));
  const im2 = f64x2.splat(sign * load<f64>(record, 40));
  for (; pairs > 0; pairs--, a += 2 * step, b += 2 * step, c += 2 * step) {
    const xRe = loadPair<Access>(a, step);
    const xIm = loadPair<Access>(a + plane, step);
    const yRe = loadPair<Access>(b, step);
    const yIm = loadPair<Access>(b + plane, step);
    const zRe = loadPair<Access>(c, step);
    const zIm = loadPair<Access>(c + plane, step);
    let re = multiplySubtract(multiplyAdd(xRe, yRe, re1), yIm, im1);
    let im = multiplyAdd(multiplyAdd(xIm, yRe, im1), yIm, re1);
    re = f64x2.mul(tau, multiplySubtract(multiplyAdd(re, zRe, re2), zIm, im2));
    im = f64x2.mul(tau, multiplyAdd(multiplyAdd(im, zRe, im2), zIm, re2));
    storePair<Access>(a, step, f64x2.sub(xRe, re));
    storePair<Access>(a + plane, step, f64x2.sub(xIm, im));
    storePair<Access>(c, step, multiplySubtract(multiplySubtract(zRe, re, re2), im, im2));
    storePair<Access>(c + plane, step, multiplyAdd(multiplySubtract(zIm, im, re2), re, im2));
    storePair<Access>(b, step, multiplySubtract(multiplySubtract(yRe, re, re1), im, im1));
    storePair<Access>(b + plane, step, multiplyAdd(multiplySubtract(yIm, im, re1), re, im1));
  }
}

/**
 * Applies records in order to lines that lie `across` apart: to columns from the right with a
 * `sign` of 1, or to rows from the left with −1.
 */
export function reflectLines(
  lines: usize,
  plane: usize,
  across: usize,
  along: usize,
  count: i32,
  sign: f64,
  record: usize,
  records: i32,
): void {
  for (; records > 0; records--, record += RECORD) {
    const a = lines + <usize>load<i32>(record) * across;
    const b = a + across;
    const c = a + <usize>(load<i32>(record, 4) - 1) * across;
    if (plane === 0) {
      reflectReal(a, b, c, along, count, record);
      continue;
    }
    if (along === 8) reflectComplex<v128>(a, b, c, plane, 8, count >> 1, record, sign);
    else reflectComplex<f64>(a, b, c, plane, along, count >> 1, record, sign);
    // An odd entry goes through both lanes.
    const last = <usize>(count - 1) * along;
    if (count & 1) reflectComplex<f64>(a + last, b + last, c + last, plane, 0, 1, record, sign);
  }
}

/** Records the reflector that maps the contiguous vector x to β·e₁, and leaves β·e₁ in x. */
export function recordReflector(
  record: usize,
  position: i32,
  x: usize,
  plane: usize,
  length: i32,
): void {
  const zero = f64x2.splat(0);
  let head = loadPair<f64>(x, plane);
  let second = loadPair<f64>(x + 8, plane);
  let third = length > 2 ? loadPair<f64>(x + 16, plane) : zero;
  if (plane === 0) {
    head = f64x2.replace_lane(head, 1, 0);
    second = f64x2.replace_lane(second, 1, 0);
    third = f64x2.replace_lane(third, 1, 0);
  }
  store<i32>(record, position);
  store<i32>(record, length, 4);
  store<f64>(record, 0, 8);
  v128.store(record, zero, 16);
  v128.store(record, zero, 32);
  if (!v128.any_true(f64x2.ne(f64x2.add(f64x2.abs(second), f64x2.abs(third)), zero))) return;

  const sum = squared(head) + squared(second) + squared(third);
  const factor = safeFactor(sum);
  head = scaled(head, factor);
  second = scaled(second, factor);
  third = scaled(third, factor);
  const size = sqrt(squared(head) + squared(second) + squared(third));
  const phase = phaseOf(head);
  const lead = dot(head, phase);
  // β = −phase·size, opposite to the head, and v = x / (head − β).
  const turned = f64x2(-f64x2.extract_lane(phase, 1), f64x2.extract_lane(phase, 0));
  const divisor = f64x2.splat(lead + size);
  store<f64>(record, 1 + lead / size, 8);
  v128.store(record, f64x2.div(f64x2(dot(second, phase), dot(third, phase)), divisor), 16);
  v128.store(record, f64x2.div(f64x2(dot(second, turned), dot(third, turned)), divisor), 32);
  for (let i = 1; i < length; i++) storePair<f64>(x + 8 * <usize>i, plane, zero);
  const beta = scaled(phase, -size / factor);
  v128.store64_lane(x + plane, beta, 1);
  v128.store64_lane(x, beta, 0);
}

function dot(x: v128, y: v128): f64 {
  return sumLanes(f64x2.mul(x, y));
}

function squared(z: v128): f64 {
  return dot(z, z);
}

function scaled(z: v128, factor: f64): v128 {
  return f64x2.mul(z, f64x2.splat(factor));
}

/** 1, or the 2^±600 that brings numbers with this sum of squares to where squaring is safe. */
function safeFactor(squares: f64): f64 {
  if (squares < 1e-280) return reinterpret<f64>((<i64>(1023 + 600)) << 52);
  return squares > 1e280 ? reinterpret<f64>((<i64>(1023 - 600)) << 52) : 1;
}

/** z / |z| for a complex number in two lanes, and 1 for zero. */
function phaseOf(z: v128): v128 {
  if (f64x2.extract_lane(z, 1) === 0) return f64x2(f64x2.extract_lane(z, 0) < 0 ? -1 : 1, 0);
  const safe = scaled(z, safeFactor(squared(z)));
  return f64x2.div(safe, f64x2.splat(sqrt(squared(safe))));
}

/**
 * Moves a bulge down a Hessenberg window of `order` rows, by the reflectors at positions `from`
 * up to `to`, and records them. Each clears the column before it; one at position 0 has no such
 * column, and brings in a new bulge from the vector `seed`, which has three real parts and then
 * three imaginary ones.
 */
export function chaseBulge(
  h: usize,
  plane: usize,
  stride: usize,
  order: i32,
  from: i32,
  to: i32,
  seed: usize,
  record: usize,
): void {
  for (let k = from; k < to; k++, record += RECORD) {
    const length = min(3, order - k);
    const column = h + <usize>k * stride;
    if (k === 0) recordReflector(record, k, seed, plane === 0 ? 0 : 24, length);
    else recordReflector(record, k, column - stride + 8 * <usize>k, plane, length);
    reflectLines(column, plane, 8, stride, order - k, -1, record, 1);
    reflectLines(h, plane, stride, 8, min(k + 4, order), 1, record, 1);
  }
}
