// Products of compressed lines with dense vectors. Line i has the entries from starts[i] up to
// starts[i + 1], at the places that `indices` gives. Each line writes one entry of the result,
// so threads that take different lines never meet.

import { addTo } from "./support/lanes";

/** y[i] += α·(line i)·x, for i from `first` up to `end`. */
export function addLineDots(
  y: usize,
  x: usize,
  starts: usize,
  indices: usize,
  entries: usize,
  first: usize,
  end: usize,
  alpha: f64,
): void {
  let at = <usize>load<i32>(starts + (first << 2));
  for (let line = first; line < end; line++) {
    const stop = <usize>load<i32>(starts + (line << 2), 4);
    let sum: f64 = 0;
    for (; at < stop; at++) {
      const place = (<usize>load<i32>(indices + (at << 2))) << 3;
      sum += load<f64>(entries + (at << 3)) * load<f64>(x + place);
    }
    addTo(y + (line << 3), alpha * sum);
  }
}

/** The same for four columns of X and Y, which reads the lines once for all of them. */
export function addLineDotsOfFour(
  y: usize,
  x: usize,
  starts: usize,
  indices: usize,
  entries: usize,
  first: usize,
  end: usize,
  alpha: f64,
  yStride: usize,
  xStride: usize,
): void {
  let at = <usize>load<i32>(starts + (first << 2));
  for (let line = first; line < end; line++) {
    const stop = <usize>load<i32>(starts + (line << 2), 4);
    let sum0: f64 = 0;
    let sum1: f64 = 0;
    let sum2: f64 = 0;
    let sum3: f64 = 0;
    for (; at < stop; at++) {
      const from = x + ((<usize>load<i32>(indices + (at << 2))) << 3);
      const entry = load<f64>(entries + (at << 3));
      sum0 += entry * load<f64>(from);
      sum1 += entry * load<f64>(from + xStride);
      sum2 += entry * load<f64>(from + 2 * xStride);
      sum3 += entry * load<f64>(from + 3 * xStride);
    }
    const to = y + (line << 3);
    addTo(to, alpha * sum0);
    addTo(to + yStride, alpha * sum1);
    addTo(to + 2 * yStride, alpha * sum2);
    addTo(to + 3 * yStride, alpha * sum3);
  }
}
