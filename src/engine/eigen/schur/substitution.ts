/** Back substitution with T − λI within one diagonal block of a Schur form. */
import { scale } from "../../kernels/entrywise";
import type { Dense } from "../../matrix/dense";
import { type Complex, divide, EPSILON, minus, times } from "../../scalar";
import { blockOrder, blockOrderBefore, eigenvalueAt, magnitude, type Range } from "./form";

/** A vector is scaled down once an entry passes this; with the least pivot, none can overflow. */
const LARGEST_ENTRY = 1e60;
const LEAST_PIVOT = 1e-100;

/**
 * Finds the given rows of x, the vector of eigenvalue j, which hold their right-hand sides.
 * A pivot below ε|λ| or `leastGap` is raised to that, which perturbs T by no more.
 */
export function substitute(
  t: Dense,
  x: Dense,
  j: number,
  { start, end }: Range,
  leastGap: number,
): void {
  const value = eigenvalueAt(t, j);
  const least = Math.max(EPSILON * size(value), leastGap, LEAST_PIVOT);
  for (let k = Math.min(end, j + blockOrder(t, j)), order; k > start;) {
    order = blockOrderBefore(t, k);
    k -= order;
    if (k === j) startVector(t, x, j, value);
    else if (order === 2) solvePair(t, x, k, value, least);
    else x.set(k, 0, divide(x.get(k), pivot(minus(t.get(k, k), value), least)));
    const largest = Math.max(magnitude(x, k, 0), magnitude(x, k + order - 1, 0));
    if (largest > LARGEST_ENTRY) scale(x, 1 / largest);
    for (let col = k; col < k + order; col++) subtractColumn(t, x, col, start, k);
  }
}

function size(z: Complex): number {
  return Math.abs(z.re) + Math.abs(z.im);
}

function pivot(z: Complex, least: number): Complex {
  return size(z) < least ? { re: least, im: 0 } : z;
}

/** [a b; c a] has the vector (b, iω) for a + iω, and also (iω, c). */
function startVector(t: Dense, x: Dense, j: number, { im }: Complex): void {
  if (blockOrder(t, j) === 1) return x.set(j, 0, 1);
  const [b, c] = [t.re(j, j + 1), t.re(j + 1, j)];
  const upper = Math.abs(b) >= Math.abs(c);
  x.set(j, 0, upper ? 1 : { re: 0, im: im / c });
  x.set(j + 1, 0, upper ? { re: 0, im: im / b } : 1);
}

/** Solves with the real block at (k, k), less λI, by elimination with row pivoting. */
function solvePair(t: Dense, x: Dense, k: number, value: Complex, least: number): void {
  const diagonal = { re: t.re(k, k) - value.re, im: -value.im };
  const b = { re: t.re(k, k + 1), im: 0 };
  const c = { re: t.re(k + 1, k), im: 0 };
  const swapped = size(c) > size(diagonal);
  const lead = pivot(swapped ? c : diagonal, least);
  const next = swapped ? diagonal : b;
  const side = x.get(swapped ? k + 1 : k);
  const multiplier = divide(swapped ? diagonal : c, lead);
  const last = pivot(minus(swapped ? b : diagonal, times(multiplier, next)), least);
  const second = divide(minus(x.get(swapped ? k : k + 1), times(multiplier, side)), last);
  x.set(k, 0, divide(minus(side, times(next, second)), lead));
  x.set(k + 1, 0, second);
}

/** x −= x[col]·T[:, col], in the rows from `start` up to `end`. */
function subtractColumn(t: Dense, x: Dense, col: number, start: number, end: number): void {
  const { data, imaginaryOffset: xPlane } = x;
  const tPlane = t.imaginaryOffset;
  const re = x.re(col);
  const im = x.im(col);
  for (let to = x.index(start), from = t.index(start, col); start < end; start++, to++, from++) {
    const p = data[from];
    const q = tPlane === 0 ? 0 : data[from + tPlane];
    data[to] -= p * re - q * im;
    if (xPlane !== 0) data[to + xPlane] -= p * im + q * re;
  }
}
