/** Newton's method from a circle that holds every zero, with deflation (Rutishauser, 1990). */
import { NotConverged } from "../errors";
import type { Observer } from "../observer";
import { Random } from "../random";
import { type Complex, conjugate, divide, EPSILON, minus, modulus, plus, times } from "../scalar";
import { polar } from "./evidence";
import { backwardError, evaluate, type Evaluation } from "./polynomial";

const ACCEPTED_ERROR = 10 * EPSILON;
const MOST_STARTS = 50;
/** Toward a double zero a step gains one bit, and the zeros may span the range of a double. */
const MOST_STEPS = 2000;
/** A start has stalled when even this share of Newton's step fails. */
const SHORTEST_STRIDE = 1 / 64;

export function newtonZeros(coefficients: Float64Array, observer: Observer): Complex[] {
  const random = new Random(coefficients.length);
  const zeros: Complex[] = [];
  for (let rest = coefficients; rest.length > 1;) {
    const z = findZero(rest, random, observer);
    const real = { re: z.re, im: 0 };
    const isReal =
      rest.length === 2 ||
      Math.abs(z.im) <= EPSILON * Math.abs(z.re) ||
      backwardError(rest, real) <= ACCEPTED_ERROR;
    const found = isReal ? [real] : [z, conjugate(z)];
    const quotient = found.reduce(
      divideOut,
      Array.from(rest, (re) => ({ re, im: 0 })),
    );
    rest = Float64Array.from(quotient, ({ re }) => re);
    zeros.push(...found);
    observer.event("deflation", zeros.length);
    observer.progress(1 - ((rest.length - 1) / (coefficients.length - 1)) ** 2);
  }
  return zeros;
}

/** 2·max |aₖ/a₀|^(1/k), which no zero's modulus exceeds. */
export function zeroRadius(a: Float64Array): number {
  const root = (k: number): number => (k === 0 ? 0 : Math.abs(a[k] / a[0]) ** (1 / k));
  return 2 * a.reduce((most, _, k) => Math.max(most, root(k)), 0);
}

function findZero(a: Float64Array, random: Random, observer: Observer): Complex {
  for (let start = 0; start < MOST_STARTS; start++) {
    const z = descend(a, polar(zeroRadius(a), 2 * Math.PI * random.uniform()), observer);
    if (z) return z;
    observer.event("restart");
  }
  throw new NotConverged(MOST_STARTS, a.length - 1);
}

/**
 * Steps while |p| at least halves. From afar a step gains only 1/n of the distance, so the stride
 * doubles while that holds; a stride below 1 need only do its share.
 */
function descend(a: Float64Array, z: Complex, observer: Observer): Complex | undefined {
  const height = ({ value, exponent }: Evaluation): number => Math.log2(modulus(value)) + exponent;
  // A stride of n would land on the zeros' mean, where the slope of a cluster vanishes.
  const longest = Math.max(1, (a.length - 1) / 2);
  let here = evaluate(a, z);
  for (let steps = 0, stride = 1; steps < MOST_STEPS && stride >= SHORTEST_STRIDE; steps++) {
    const step = divide(here.value, here.slope);
    const error = modulus(here.value) / here.size;
    observer.step("newton-zero", error);
    if (error <= ACCEPTED_ERROR || modulus(step) <= EPSILON * modulus(z)) return z;
    const next = minus(z, times(step, stride));
    const there = evaluate(a, next);
    if (height(there) <= height(here) - stride) {
      [z, here, stride] = [next, there, Math.min(2 * stride, longest)];
    } else stride /= 2;
  }
  return undefined;
}

/**
 * p(x) / (x − z). Horner's scheme is stable from the top for a small zero and from the bottom for a
 * large one, so it runs from both ends, and the two are joined where they agree best.
 */
function divideOut(a: readonly Complex[], z: Complex): Complex[] {
  const length = a.length - 1;
  const forward = [a[0]];
  for (let k = 1; k < length; k++) forward.push(plus(a[k], times(z, forward[k - 1])));
  const backward = [...forward];
  let [join, least] = [length - 1, Infinity];
  for (let k = length - 1; k >= 0; k--) {
    backward[k] = divide(minus(backward[k + 1] ?? 0, a[k + 1]), z);
    const mismatch = modulus(minus(forward[k], backward[k])) / modulus(forward[k]);
    if (mismatch < least) [join, least] = [k, mismatch];
  }
  return [...forward.slice(0, join + 1), ...backward.slice(join + 1)];
}
