import { unobserved } from "../observer";
import { balance, timesPowerOfTwo } from "../roots/polynomial";
import { findZeros } from "../roots/zeros";
import { type Complex, EPSILON } from "../scalar";
import { type Pair, Polynomial } from "./polynomial";
import { Rational } from "./rational";

/** An entry's p and q can share only factors z − knot. */
export function cancel(pair: Pair, knots: readonly Rational[]): Pair {
  let { p, q } = pair;
  for (const knot of knots) {
    const factor = Polynomial.vanishingAt(knot);
    while (q.at(knot).isZero && p.at(knot).isZero) [p, q] = [p.over(factor), q.over(factor)];
  }
  return { p, q };
}

/** The coefficients are rounded about `centre`, because that moves the zeros near it least. */
export function zerosOf(polynomial: Polynomial, centre: Rational): Complex[] {
  if (polynomial.degree < 1) return [];
  const monic = polynomial.scaled(Rational.ONE.over(polynomial.leading));
  const shifted = monic.expandedAbout(centre, monic.degree + 1);
  const { coefficients, exponent, atOrigin } = balance(
    Float64Array.from(shifted.toNumbers()).reverse(),
  );
  const { zeros } = findZeros(coefficients, "newton", unobserved);
  const origin = centre.toNumber();
  return [...zeros, ...new Array<Complex>(atOrigin).fill({ re: 0, im: 0 })].map((z) => {
    const re = origin + timesPowerOfTwo(z.re, exponent);
    const isNoise = Math.abs(re) < 4 * EPSILON * Math.abs(origin);
    return { re: isNoise ? 0 : re, im: timesPowerOfTwo(z.im, exponent) };
  });
}
