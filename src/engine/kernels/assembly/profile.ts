// A QR step on a symmetric matrix within a convex profile. Line i holds row i, with its entry in
// column j at entries[origin[i] + j]; `origin` and `last` are arrays of 32-bit integers.
import { multiplyAdd, multiplySubtract } from "./support/lanes";

/** In a matrix of norm near 1, a smaller entry is not worth a rotation, and its square is unsafe. */
const VANISHING: f64 = 1e-140;

function integerAt(array: usize, index: i32): i32 {
  return load<i32>(array + ((<usize>index) << 2));
}

function place(entries: usize, origin: usize, line: i32, position: i32): usize {
  return entries + ((<usize>(integerAt(origin, line) + position)) << 3);
}

/** Contiguous (x, y) become (cx + sy, cy − sx). */
export function rotateLines(x: usize, y: usize, count: i32, cosine: f64, sine: f64): void {
  const c = f64x2.splat(cosine);
  const s = f64x2.splat(sine);
  for (; count > 1; count -= 2, x += 16, y += 16) {
    const first = v128.load(x);
    const second = v128.load(y);
    v128.store(x, multiplyAdd(f64x2.mul(c, first), s, second));
    v128.store(y, multiplySubtract(f64x2.mul(c, second), s, first));
  }
  if (count === 0) return;
  const first = load<f64>(x);
  const second = load<f64>(y);
  store<f64>(x, cosine * first + sine * second);
  store<f64>(y, cosine * second - sine * first);
}

/**
 * A − shift·I = QR for rows `start` to `end`. Line j is left with column j of R, as far as the
 * profile goes, and `rotations`, unless it is 0, with each cosine and sine. `pivotRow` has room for
 * a whole row. Returns how many pivots are negative, which is how many values lie below the shift.
 */
export function factorProfile(
  entries: usize,
  origin: usize,
  last: usize,
  start: i32,
  end: i32,
  shift: f64,
  rotations: usize,
  pivotRow: usize,
): i32 {
  for (let k = start; k <= end; k++) {
    const diagonal = place(entries, origin, k, k);
    store<f64>(diagonal, load<f64>(diagonal) - shift);
  }
  let negatives = 0;
  for (let k = start; k <= end; k++) {
    const bottom = integerAt(last, k);
    const own = (<usize>(bottom - k + 1)) << 3;
    memory.copy(pivotRow, place(entries, origin, k, k), own);
    memory.fill(pivotRow + own, 0, (<usize>(integerAt(last, bottom) - bottom)) << 3);
    let pivot = load<f64>(pivotRow);
    const sign: f64 = pivot < 0 ? -1 : 1;
    if (pivot < 0) negatives++;
    for (let i = k + 1; i <= bottom; i++) {
      const row = place(entries, origin, i, k);
      const entry = load<f64>(row);
      let cosine: f64 = 1;
      let sine: f64 = 0;
      if (abs(entry) > VANISHING) {
        const length = sign * sqrt(pivot * pivot + entry * entry);
        cosine = pivot / length;
        sine = entry / length;
        pivot = length;
        rotateLines(pivotRow + 8, row + 8, integerAt(last, i) - k, cosine, sine);
      }
      if (rotations === 0) continue;
      store<f64>(rotations, cosine);
      store<f64>(rotations, sine, 8);
      rotations += 16;
    }
    store<f64>(pivotRow, pivot);
    for (let i = k; i <= bottom; i++) {
      store<f64>(place(entries, origin, i, k), load<f64>(pivotRow + ((<usize>(i - k)) << 3)));
    }
  }
  return negatives;
}

/** Forms the lower triangle of RQ + shift·I from what `factorProfile` left, and mirrors it. */
export function recombineProfile(
  entries: usize,
  origin: usize,
  last: usize,
  start: i32,
  end: i32,
  shift: f64,
  rotations: usize,
): void {
  for (let k = start; k <= end; k++) {
    const bottom = integerAt(last, k);
    const column = place(entries, origin, k, k);
    memory.fill(column + 8, 0, (<usize>(bottom - k)) << 3);
    for (let i = k + 1; i <= bottom; i++, rotations += 16) {
      const sine = load<f64>(rotations, 8);
      if (sine === 0) continue;
      rotateLines(column, place(entries, origin, i, k), i - k + 1, load<f64>(rotations), sine);
    }
    store<f64>(column, load<f64>(column) + shift);
    for (let i = k + 1; i <= bottom; i++) {
      store<f64>(place(entries, origin, i, k), load<f64>(column + ((<usize>(i - k)) << 3)));
    }
  }
}
