import { Record } from "./jacobi-rule";

export function ruleOf(rule: usize, slot: i32): f64 {
  return load<f64>(rule + ((<usize>slot) << 3));
}

export function setRule(rule: usize, slot: i32, value: f64): void {
  store<f64>(rule + ((<usize>slot) << 3), value);
}

/** |x + iy|, with no square that could overflow or vanish. */
export function modulusOf(x: f64, y: f64): f64 {
  if (y === 0) return abs(x);
  const larger = max(abs(x), abs(y));
  const ratio = min(abs(x), abs(y)) / larger;
  return larger * sqrt(1 + ratio * ratio);
}

/** The tangent, at most 1 in modulus, of the rotation that diagonalizes [a, g; g, b] for g ≠ 0. */
export function smallTangent(a: f64, b: f64, g: f64): f64 {
  // Adding zero turns −0 into +0.
  const half = 0.5 * (b - a) + 0;
  const sizes = f64x2.abs(f64x2(half, g));
  const larger = f64x2.pmax(sizes, f64x2.shuffle(sizes, sizes, 1, 0));
  const scaled = f64x2.div(f64x2(half, g), larger);
  const x = f64x2.extract_lane(scaled, 0);
  const y = f64x2.extract_lane(scaled, 1);
  return y / (x + copysign(sqrt(x * x + y * y), x));
}

/**
 * 1/√(1 + t²), as its distance from 1. The plain formula rounds upwards more often than not for
 * small t, and over thousands of rotations that lengthens the vectors.
 */
export function cosineOf(t: f64): f64 {
  const square = t * t;
  return 1 - square / (1 + square + sqrt(1 + square));
}

/** Records c, and σ as `sine` times the phase of x + iy ≠ 0. */
export function storeComplexRotation(record: usize, c: f64, sine: f64, x: f64, y: f64): void {
  // Scaling first keeps the phase a unit even where x and y are subnormal.
  const larger = max(abs(x), abs(y));
  const re = x / larger;
  const im = y / larger;
  const factor = sine / sqrt(re * re + im * im);
  store<f64>(record, c, Record.Cosine);
  store<f64>(record, factor * re, Record.Sine);
  store<f64>(record, factor * im, Record.ImaginarySine);
}
