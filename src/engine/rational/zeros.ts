import { Unsuitable } from "../errors";
import { unobserved } from "../observer";
import { polar } from "../roots/evidence";
import { pairConjugates } from "../roots/polish";
import { balance, timesPowerOfTwo } from "../roots/polynomial";
import { findZeros } from "../roots/zeros";
import { type Complex, divide, EPSILON, minus, modulus, plus } from "../scalar";
import { type Pair, Polynomial } from "./polynomial";
import { Rational } from "./rational";

const NUDGE = 1e-8;
const MOST_ROUNDS = 100;

/** An entry's p and q can share only factors z − knot. */
export function cancel(pair: Pair, knots: readonly Rational[]): Pair {
  let { p, q } = pair;
  for (const knot of knots) {
    const factor = Polynomial.vanishingAt(knot);
    while (q.at(knot).isZero && p.at(knot).isZero) [p, q] = [p.over(factor), q.over(factor)];
  }
  return { p, q };
}

/** Estimated in floating point about `centre`, which should be near them, and then refined. */
export function zerosOf(polynomial: Polynomial, centre: Rational): Complex[] {
  if (polynomial.degree < 1) return [];
  const rest = polynomial.withoutLowPowers();
  const zeros = pairConjugates(refine(rest, estimate(rest, centre)));
  return [...atOrigin(polynomial.order), ...zeros];
}

function atOrigin(count: number): Complex[] {
  return new Array<Complex>(count).fill({ re: 0, im: 0 });
}

function estimate(polynomial: Polynomial, centre: Rational): Complex[] {
  const monic = polynomial.scaled(Rational.ONE.over(polynomial.leading));
  const rounded = Float64Array.from(monic.expandedAbout(centre, monic.degree + 1).toNumbers());
  if (!rounded.every(Number.isFinite)) throw new Unsuitable("out-of-range", 0);
  const balanced = balance(rounded.reverse());
  const { zeros } = findZeros(balanced.coefficients, "newton", unobserved);
  return [...zeros, ...atOrigin(balanced.atOrigin)].map(({ re, im }) => ({
    re: centre.toNumber() + timesPowerOfTwo(re, balanced.exponent),
    im: timesPowerOfTwo(im, balanced.exponent),
  }));
}

/**
 * Rounding the coefficients can move a zero far, so Aberth's iteration (1973) finishes on the exact
 * ones. A nudge first parts equal estimates, and lets a conjugate pair become two real zeros.
 */
function refine(polynomial: Polynomial, estimates: readonly Complex[]): Complex[] {
  const zeros = estimates.map((z, i) => plus(z, polar(NUDGE * (modulus(z) || NUDGE), i + 1)));
  let moving = [...zeros.keys()];
  for (let round = 0; round < MOST_ROUNDS && moving.length > 0; round++) {
    moving = moving.filter((i) => {
      const z = zeros[i];
      const newton = exactNewtonStep(polynomial, z);
      const damping = zeros.reduce(
        (sum, other, j) => (j === i ? sum : minus(sum, divide(newton, minus(z, other)))),
        { re: 1, im: 0 },
      );
      const step = divide(newton, damping);
      if (!Number.isFinite(modulus(step))) return false;
      zeros[i] = minus(z, step);
      return modulus(step) > 2 * EPSILON * modulus(z);
    });
  }
  return zeros.map((z) => {
    const clean = (part: number): number => (Math.abs(part) < 8 * EPSILON * modulus(z) ? 0 : part);
    return { re: clean(z.re), im: clean(z.im) };
  });
}

function exactNewtonStep(polynomial: Polynomial, z: Complex): Complex {
  const places = Math.max(0, 60 - Math.floor(Math.log2(modulus(z) || 1)));
  const whole = (part: number): bigint => BigInt(Math.round(timesPowerOfTwo(part, places)));
  return polynomial.newtonStep(whole(z.re), whole(z.im), BigInt(places));
}
