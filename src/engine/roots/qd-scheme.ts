/**
 * Zeros by the quotient-difference scheme, in real arithmetic and with no starting guess.
 * Each function takes a balanced polynomial, and returns nothing where its scheme fails.
 */
import { type QdRow, qdValues } from "../eigen/lr-qd-qr/qd";
import type { Observer } from "../observer";
import { type Complex, plus } from "../scalar";

const NEGLIGIBLE = 1e-12;
/** Enough to part zeros whose moduli differ by half a percent. */
const MOST_STEPS = 5000;

/**
 * The qₖ approach the zeros in order of falling modulus, and eₖ falls like |zₖ₊₁/zₖ| per step.
 * It stalls if three zeros are equally far from the origin, and needs every coefficient nonzero.
 */
export function qdScheme(
  coefficients: Float64Array,
  origin: number,
  observer: Observer,
): Complex[] | undefined {
  const a = expandAbout(coefficients, origin);
  if (a.includes(0)) return undefined;
  const degree = a.length - 1;
  const q = new Float64Array(degree).fill(-a[1] / a[0], 0, 1);
  const e = Float64Array.from({ length: degree - 1 }, (_, k) => a[k + 2] / a[k + 1]);
  const [before, sizes] = [q.slice(), e.slice()];
  const open = (k: number): boolean => k < e.length && sizes[k] > NEGLIGIBLE;
  for (let step = 0; step < MOST_STEPS; step++) {
    before.set(q);
    rhombusStep(q, e);
    let settled = true;
    for (let k = 0; k < e.length; k++) {
      sizes[k] = Math.abs(e[k]) / (Math.abs(q[k]) + Math.abs(q[k + 1]));
      if (!Number.isFinite(sizes[k])) return undefined;
      if (k > 0 && open(k) && open(k - 1)) settled = false;
    }
    if (degree > 1) observer.step("qd-scheme", sizes);
    if (!settled) continue;
    const zeros: Complex[] = [];
    for (let k = 0; k < degree; k = zeros.length) {
      if (open(k)) zeros.push(...quadraticZeros(q[k] + q[k + 1], before[k] * q[k + 1]));
      else zeros.push({ re: q[k], im: 0 });
    }
    return zeros.map((z) => plus(z, origin));
  }
  return undefined;
}

/** The rhombus rules, for all the q's and then all the e's. The sum of the q's stays as it is. */
export function rhombusStep(q: Float64Array, e: Float64Array): void {
  for (let k = 0; k < e.length; k++) {
    q[k] += e[k];
    q[k + 1] -= e[k];
  }
  for (let k = 0; k < e.length; k++) e[k] *= q[k + 1] / q[k];
}

/** For zeros that are positive and simple, as the eigenvalues of a positive row. */
export function positiveRowZeros(
  coefficients: Float64Array,
  observer: Observer,
): Complex[] | undefined {
  const row = rowOfPolynomial(coefficients);
  if (![...row.q, ...row.e].every((entry) => entry > 0 && entry < Infinity)) return undefined;
  return Array.from(qdValues(row, {}, {}, observer).values, (re) => ({ re, im: 0 }));
}

/** The continued fraction of p′/(n·p), by Euclid's algorithm on monic polynomials. */
export function rowOfPolynomial(coefficients: Float64Array): QdRow {
  const degree = coefficients.length - 1;
  const [q, e] = [new Float64Array(degree), new Float64Array(degree - 1)];
  let u = coefficients.map((coefficient) => coefficient / coefficients[0]);
  let v = u.subarray(0, degree).map((coefficient, k) => (coefficient * (degree - k)) / degree);
  for (let k = 0; k < degree; k++) {
    const first = u.subarray(1).map((coefficient, j) => (v[j + 1] ?? 0) - coefficient);
    q[k] = first[0];
    u = first.map((coefficient) => coefficient / q[k]);
    if (k === degree - 1) break;
    const second = u.subarray(1).map((coefficient, j) => coefficient - v[j + 1]);
    e[k] = second[0];
    v = second.map((coefficient) => coefficient / e[k]);
  }
  return { q, e };
}

/** The coefficients of p(origin + z), by repeated synthetic division. */
function expandAbout(coefficients: Float64Array, origin: number): Float64Array {
  const a = coefficients.slice();
  for (let end = a.length; origin !== 0 && end > 1; end--) {
    for (let k = 1; k < end; k++) a[k] += origin * a[k - 1];
  }
  return a;
}

function quadraticZeros(sum: number, product: number): Complex[] {
  const half = sum / 2;
  const discriminant = half * half - product;
  const root = Math.sqrt(Math.abs(discriminant));
  if (discriminant < 0) return [root, -root].map((im) => ({ re: half, im }));
  const larger = half < 0 ? half - root : half + root;
  return [larger, product / larger].map((re) => ({ re, im: 0 }));
}
