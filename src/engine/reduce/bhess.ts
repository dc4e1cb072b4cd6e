/**
 * BHESS (Howell, Geist and Rowan, 1998): Gaussian similarities that reduce a real matrix to a
 * Hessenberg form with a narrow band. Each step clears a column, and also a row if the multipliers
 * allow that; a row that must wait stays pending, so there is no breakdown.
 */
import { divideEntries } from "../factor/lu";
import { rowOfLargest } from "../factor/pivoting";
import { fill, norm, swap } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { dot } from "../kernels/matrix-vector";
import { multiplyAdd } from "../kernels/product";
import type { Dense } from "../matrix/dense";
import { clone } from "../matrix/transfer";
import { type Observer, unobserved } from "../observer";
import {
  type Elementary,
  lineOf,
  productOfFactors,
  reflection,
  shear,
  type Similarity,
  unitLine,
} from "./similarity";

/**
 * Overwrites A, of norm near 1, with H. Allocates the N of A = N·H·N⁻¹, unless it is the identity.
 *
 * @param tolerance about the mean square that a row's multipliers may have. With 0, H is full.
 */
export function bhess(
  a: Dense,
  tolerance: number,
  observer: Observer = unobserved,
): Similarity | undefined {
  observer.stage("bhess-reduction");
  const factors: Elementary[] = [];
  let pending: number[] = [];
  for (let k = 0; k + 2 < a.rows; k++) {
    pending = [...pending, k].filter((i) => norm(a.row(i, k + 1)) > 0);
    const u = a.column(k, k + 1);
    let multiplier = 0;
    if (norm(u) > 0) {
      const rowAt = (i: number): Dense => a.row(i, k + 1).transpose();
      const row = pending.find((i) => qualifies(u, rowAt(i), tolerance));
      const pivot = row === undefined ? rowOfLargest(u) : minimaxPivot(u, rowAt(row));
      const step = { a, k, top: pending[0] ?? k, factors };
      if (pivot > 0) interchange(step, pivot);
      multiplier = scoped(() => clearColumn(step));
      if (row !== undefined)
        multiplier = Math.max(
          multiplier,
          scoped(() => clearRow(step, row)),
        );
      pending = pending.filter((i) => i !== row);
    }
    observer.step("bhess-multiplier", multiplier);
    observer.step("bhess-pending", pending.length);
    observer.progress(1 - (1 - k / a.rows) ** 3);
  }
  return factors.length > 0 ? productOfFactors(factors, a.rows, "real") : undefined;
}

interface Step {
  readonly a: Dense;
  /** The column that is being cleared. */
  readonly k: number;
  /** The first row that reaches beyond it. */
  readonly top: number;
  readonly factors: Elementary[];
}

/** vᵀu does not change during the step, and is the product of the two pivots. */
function qualifies(u: Dense, v: Dense, tolerance: number): boolean {
  return norm(u) * norm(v) < tolerance * (u.rows - 1) * Math.abs(dot(v, u).re);
}

/** The position that makes the largest multiplier, of the column or the row, least. */
function minimaxPivot(u: Dense, v: Dense): number {
  const [inColumn, inRow] = [largestExcept(u), largestExcept(v)];
  const overlap = Math.abs(dot(v, u).re);
  let [best, least] = [rowOfLargest(u), Infinity];
  for (let p = 0; p < u.rows; p++) {
    const pivot = Math.abs(u.re(p));
    const multiplier = Math.max(inColumn(p) / pivot, (pivot * inRow(p)) / overlap);
    if (multiplier < least) [best, least] = [p, multiplier];
  }
  return best;
}

/** The largest modulus among the entries other than a given one. */
function largestExcept(x: Dense): (position: number) => number {
  const first = rowOfLargest(x);
  let second = 0;
  for (let i = 0; i < x.rows; i++) if (i !== first) second = Math.max(second, Math.abs(x.re(i)));
  return (position) => (position === first ? second : Math.abs(x.re(first)));
}

function interchange({ a, k, top, factors }: Step, pivot: number): void {
  swap(a.row(k + 1, k), a.row(k + 1 + pivot, k));
  swap(a.column(k + 1, top), a.column(k + 1 + pivot, top));
  const entries = new Float64Array(pivot + 1);
  [entries[0], entries[pivot]] = [1, -1];
  factors.push(reflection({ start: k + 1, entries }, 1));
}

/** Returns the largest multiplier. */
function clearColumn({ a, k, top, factors }: Step): number {
  const m = takeMultipliers(a.column(k, k + 1));
  if (!m) return 0;
  multiplyAdd(a.block(k + 2, k + 1), m, a.row(k + 1, k + 1), -1);
  multiplyAdd(a.column(k + 1, top), a.block(top, k + 2), m);
  factors.push(shear(lineOf(m, k + 2), unitLine(k + 1), 1));
  return Math.abs(m.re(rowOfLargest(m)));
}

function clearRow({ a, k, top, factors }: Step, row: number): number {
  const r = takeMultipliers(a.row(row, k + 1).transpose());
  if (!r) return 0;
  multiplyAdd(a.block(top, k + 2), a.column(k + 1, top), r.transpose(), -1);
  fill(a.row(row, k + 2), 0);
  multiplyAdd(a.row(k + 1, k + 1), r.transpose(), a.block(k + 2, k + 1));
  factors.push(shear(unitLine(k + 1), lineOf(r, k + 2), -1));
  return Math.abs(r.re(rowOfLargest(r)));
}

/** Clears a vector below its first entry, and allocates what was there over that entry, if any. */
function takeMultipliers(x: Dense): Dense | undefined {
  const tail = x.column(0, 1);
  if (norm(tail) === 0) return undefined;
  const multipliers = clone(tail);
  divideEntries(multipliers, x.get(0));
  fill(tail, 0);
  return multipliers;
}
