// Hyman's recurrence solves all rows of (H − λI)·x = 0 but the first, whose remainder is a
// multiple of the determinant. A v128 holds one complex number.

import { multiplyAdd, multiplySubtract, sumLanes } from "./support/lanes";

const RANGE: f64 = 1e100;

function timesI(z: v128): v128 {
  return f64x2.mul(v128.shuffle<f64>(z, z, 1, 0), f64x2(-1, 1));
}

/** The product of z and the complex number at an address. */
function timesStored(address: usize, z: v128): v128 {
  const real = f64x2.mul(v128.load64_splat(address), z);
  return multiplyAdd(real, v128.load64_splat(address, 8), timesI(z));
}

/** Divides the doubles in a range by the largest of them. */
function normalize(from: usize, to: usize): void {
  let largest: f64 = 0;
  for (let at = from; at < to; at += 8) largest = max(largest, abs(load<f64>(at)));
  if (largest === 0) return;
  for (let at = from; at < to; at += 8) store<f64>(at, load<f64>(at) / largest);
}

/**
 * Runs up from row `high` to the top of its diagonal block, and returns that row. It leaves the
 * remainder and its derivative in λ at `result`.
 *
 * @param imaginary 0 for a real matrix. Entry (i, j) is double number origins[i] + j of each part.
 * @param weights for each row, −1 over its subdiagonal entry, or 0 where a block starts.
 * @param x room for an entry and its derivative for each row.
 */
export function hymanBlock(
  real: usize,
  imaginary: usize,
  origins: usize,
  ends: usize,
  weights: usize,
  width: i32,
  high: i32,
  valueRe: f64,
  valueIm: f64,
  x: usize,
  result: usize,
): i32 {
  const shiftRe = f64x2.splat(valueRe);
  const shiftIm = f64x2.splat(valueIm);
  let entry = f64x2(1, 0);
  let slope = f64x2.splat(0);
  let i = high;
  while (true) {
    const row = <usize>i;
    const own = x + (row << 5);
    v128.store(own, entry);
    v128.store(own, slope, 16);
    const size = sumLanes(f64x2.abs(entry));
    if (size > RANGE || size < 1 / RANGE) {
      normalize(own, x + ((<usize>(min(high, i + width) + 1)) << 5));
      entry = v128.load(own);
      slope = v128.load(own, 16);
    }
    let sum = multiplySubtract(f64x2.splat(0), shiftIm, timesI(entry));
    let rate = multiplySubtract(f64x2.neg(entry), shiftIm, timesI(slope));
    sum = multiplySubtract(sum, shiftRe, entry);
    rate = multiplySubtract(rate, shiftRe, slope);
    const last = x + ((<usize>min(high, load<i32>(ends + (row << 2)))) << 5);
    let offset = (<usize>(load<i32>(origins + (row << 2)) + i)) << 3;
    for (let at = own; at <= last; at += 32, offset += 8) {
      const part = v128.load64_splat(real + offset);
      sum = multiplyAdd(sum, part, v128.load(at));
      rate = multiplyAdd(rate, part, v128.load(at, 16));
      if (imaginary === 0) continue;
      const other = v128.load64_splat(imaginary + offset);
      sum = multiplyAdd(sum, other, timesI(v128.load(at)));
      rate = multiplyAdd(rate, other, timesI(v128.load(at, 16)));
    }
    const weight = weights + (row << 4);
    if (load<f64>(weight) === 0 && load<f64>(weight, 8) === 0) {
      v128.store(result, sum);
      v128.store(result, rate, 16);
      break;
    }
    entry = timesStored(weight, sum);
    slope = timesStored(weight, rate);
    i--;
  }
  return i;
}
