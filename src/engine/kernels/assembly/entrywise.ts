// Entry-by-entry passes over real views. `down` steps between rows, `across` between columns.

import { multiplyAdd, multiplySubtract, sumLanes } from "./support/lanes";

/** Rows at a time when a pass transposes, so that both sides' cache lines are used in full. */
const STRIP = 32;

function combinePair(y: usize, x: v128, alpha: v128, beta: v128, adding: bool): void {
  const term = f64x2.mul(alpha, x);
  v128.store(y, adding ? multiplyAdd(term, beta, v128.load(y)) : term);
}

/** For a Y with contiguous columns and an X with contiguous rows, both even, in 2 × 2 blocks. */
function combineTurned(
  y: usize,
  yAcross: usize,
  x: usize,
  xDown: usize,
  rows: i32,
  cols: i32,
  alpha: f64,
  beta: f64,
): void {
  const alphas = f64x2.splat(alpha);
  const betas = f64x2.splat(beta);
  const adding = beta !== 0;
  for (let first = 0; first < rows; first += STRIP) {
    const length = (<usize>min(STRIP, rows - first)) << 3;
    for (let j: usize = 0; j < <usize>cols; j += 2) {
      let to = y + j * yAcross + 8 * <usize>first;
      let from = x + 8 * j + <usize>first * xDown;
      const end = to + length;
      do {
        const upper = v128.load(from);
        const lower = v128.load(from + xDown);
        combinePair(to, v128.shuffle<f64>(upper, lower, 0, 2), alphas, betas, adding);
        combinePair(to + yAcross, v128.shuffle<f64>(upper, lower, 1, 3), alphas, betas, adding);
        from += 2 * xDown;
      } while ((to += 16) !== end);
    }
  }
}

/** Y = α·X + β·Y. Y is not read when β = 0. */
export function combineEntries(
  y: usize,
  yDown: usize,
  yAcross: usize,
  x: usize,
  xDown: usize,
  xAcross: usize,
  rows: i32,
  cols: i32,
  alpha: f64,
  beta: f64,
): void {
  const turned = yDown === 8 && xDown !== 8 && xAcross === 8 && cols > 1;
  if (turned) combineTurned(y, yAcross, x, xDown, rows & ~1, cols & ~1, alpha, beta);
  const paired = yDown === 8 && xDown === 8 ? rows & ~1 : 0;
  const end = (<usize>paired) << 3;
  const alphas = f64x2.splat(alpha);
  const betas = f64x2.splat(beta);
  for (let j = 0; j < cols && paired > 0; j++) {
    const to = y + <usize>j * yAcross;
    const from = x + <usize>j * xAcross;
    let at: usize = 0;
    do combinePair(to + at, v128.load(from + at), alphas, betas, beta !== 0);
    while ((at += 16) < end);
  }
  if (turned && cols & 1) {
    const last = <usize>(cols - 1);
    combineEntries(y + last * yAcross, 8, 0, x + 8 * last, xDown, 0, rows & ~1, 1, alpha, beta);
  }
  for (let first = turned ? rows & ~1 : paired; first < rows; first += STRIP) {
    for (let j = 0; j < cols; j++) {
      let to = y + <usize>j * yAcross + <usize>first * yDown;
      let from = x + <usize>j * xAcross + <usize>first * xDown;
      for (let left = min(STRIP, rows - first); left > 0; left--, to += yDown, from += xDown) {
        const term = alpha * load<f64>(from);
        store<f64>(to, beta === 0 ? term : term + beta * load<f64>(to));
      }
    }
  }
}

export function fillEntries(
  y: usize,
  down: usize,
  across: usize,
  rows: i32,
  cols: i32,
  value: f64,
): void {
  const paired = down === 8 ? rows & ~1 : 0;
  for (let j = 0; j < cols; j++, y += across) {
    let to = y;
    for (let i = 0; i < paired; i += 2, to += 16) v128.store(to, f64x2.splat(value));
    for (let i = paired; i < rows; i++, to += down) store<f64>(to, value);
  }
}

/** Σ (scale·x)² */
export function sumOfSquares(
  x: usize,
  down: usize,
  across: usize,
  rows: i32,
  cols: i32,
  scale: f64,
): f64 {
  const paired = down === 8 ? rows & ~3 : 0;
  const scales = f64x2.splat(scale);
  let total: f64 = 0;
  for (let j = 0; j < cols; j++, x += across) {
    let from = x;
    let sum0 = f64x2.splat(0);
    let sum1 = sum0;
    for (let i = 0; i < paired; i += 4, from += 32) {
      const first = f64x2.mul(scales, v128.load(from));
      const second = f64x2.mul(scales, v128.load(from, 16));
      sum0 = multiplyAdd(sum0, first, first);
      sum1 = multiplyAdd(sum1, second, second);
    }
    let sum = sumLanes(f64x2.add(sum0, sum1));
    for (let i = paired; i < rows; i++, from += down) {
      const entry = scale * load<f64>(from);
      sum += entry * entry;
    }
    total += sum;
  }
  return total;
}

/** (X, Y) becomes (cX + sY, cY − sX), for two views with the same strides. */
export function rotateEntries(
  x: usize,
  y: usize,
  down: usize,
  across: usize,
  rows: i32,
  cols: i32,
  cosine: f64,
  sine: f64,
): void {
  const end = down === 8 ? (<usize>(rows & ~1)) << 3 : 0;
  const c = f64x2.splat(cosine);
  const s = f64x2.splat(sine);
  for (let j = 0; j < cols; j++, x += across, y += across) {
    let at: usize = 0;
    for (; at < end; at += 16) {
      const first = v128.load(x + at);
      const second = v128.load(y + at);
      v128.store(x + at, multiplyAdd(f64x2.mul(c, first), s, second));
      v128.store(y + at, multiplySubtract(f64x2.mul(c, second), s, first));
    }
    for (let i = <i32>(end >> 3); i < rows; i++, at += down) {
      const first = load<f64>(x + at);
      const second = load<f64>(y + at);
      store<f64>(x + at, cosine * first + sine * second);
      store<f64>(y + at, cosine * second - sine * first);
    }
  }
}
