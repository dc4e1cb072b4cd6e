/** From estimates of all the zeros to the best that a double can hold. */
import type { Observer } from "../observer";
import { type Complex, conjugate, divide, EPSILON, minus, modulus, plus, times } from "../scalar";
import { enclose } from "./evidence";
import { evaluate } from "./polynomial";

const MOST_ROUNDS = 100;
/** Real points stay real, so one that is still moving after this many rounds is turned aside. */
const PATIENCE = 8;
const TURN = { re: 1, im: 0.25 };

/**
 * Newton's method on the original polynomial, with the other zeros divided out implicitly
 * (Maehly, 1954), so that no two estimates settle on one simple zero.
 */
export function polish(
  coefficients: Float64Array,
  estimates: readonly Complex[],
  observer: Observer,
): Complex[] {
  const zeros = [...estimates];
  let moving = Array.from(zeros.keys());
  for (let round = 1; round <= MOST_ROUNDS && moving.length > 0; round++) {
    observer.count("polishing-step", moving.length);
    moving = moving.filter((i) => {
      const step = correction(coefficients, zeros, zeros[i]);
      zeros[i] = minus(zeros[i], round % PATIENCE === 0 ? times(step, TURN) : step);
      return modulus(step) > EPSILON * modulus(zeros[i]);
    });
  }
  return zeros;
}

/**
 * Puts each cluster of m that the arithmetic cannot resolve at its centre, which for a zero of
 * multiplicity m is a simple zero of the (m − 1)th derivative.
 */
export function mergeClusters(coefficients: Float64Array, zeros: readonly Complex[]): Complex[] {
  const merged = [...zeros];
  for (const cluster of enclose(coefficients, zeros).clusters) {
    if (cluster.length === 1) continue;
    let derivative = coefficients;
    for (let order = 1; order < cluster.length; order++) {
      const degree = derivative.length - 1;
      derivative = derivative.subarray(0, degree).map((a, k) => (a * (degree - k)) / order);
    }
    const sum = cluster.reduce((total, i) => plus(total, zeros[i]), { re: 0, im: 0 });
    let centre = divide(sum, cluster.length);
    for (let step = 0; step < PATIENCE; step++) {
      centre = minus(centre, correction(derivative, [], centre));
    }
    for (const i of cluster) merged[i] = centre;
  }
  return merged;
}

/** Makes each zero real, or the exact conjugate of another, whichever is nearer the truth. */
export function pairConjugates(zeros: readonly Complex[]): Complex[] {
  const left = new Set(zeros.keys());
  const paired: Complex[] = [];
  for (const i of left) {
    const mirror = conjugate(zeros[i]);
    let [partner, least] = [i, Infinity];
    for (const j of left) {
      const distance = modulus(minus(zeros[j], mirror));
      if (distance < least) [partner, least] = [j, distance];
    }
    left.delete(i);
    left.delete(partner);
    const { re, im } = times(plus(zeros[partner], mirror), 0.5);
    // A real part this small is only what is left of the last step.
    const mean = { re: Math.abs(re) < EPSILON ** 1.5 * Math.abs(im) ? 0 : re, im };
    paired.push(...(partner === i ? [mean] : [mean, conjugate(mean)]));
  }
  return paired;
}

function correction(coefficients: Float64Array, others: readonly Complex[], z: Complex): Complex {
  const { value, slope, size } = evaluate(coefficients, z);
  if (modulus(value) <= EPSILON * EPSILON * size) return { re: 0, im: 0 };
  let poles = { re: 0, im: 0 };
  for (const other of others) {
    if (other.re !== z.re || other.im !== z.im) poles = plus(poles, divide(1, minus(z, other)));
  }
  const step = divide(value, minus(slope, times(value, poles)));
  // Midway between two close zeros the slope vanishes.
  return modulus(step) < modulus(z) ? step : times(times(z, TURN), Math.sqrt(EPSILON));
}
