/** Graeffe's method: p(z)·p(−z) is a polynomial in z², whose zeros are the squares of p's. */
import type { Observer } from "../observer";
import { type Complex, EPSILON, scaleToward } from "../scalar";
import { backwardError } from "./polynomial";

/** Parts moduli that differ in the tenth digit. */
const MOST_ROUNDS = 40;

/** mantissa·2^exponent, because the coefficients soon leave the range of a double. */
export interface Wide {
  readonly mantissa: number;
  readonly exponent: number;
}

export function widen(value: number, exponent = 0): Wide {
  if (value === 0) return { mantissa: 0, exponent: -Infinity };
  const factor = scaleToward(Math.abs(value));
  return { mantissa: value * factor, exponent: exponent - Math.round(Math.log2(factor)) };
}

/** One round. `mixing` is the largest share of a new coefficient that is not the old one's square. */
export function squareRoots(a: readonly Wide[]): { squared: Wide[]; mixing: number } {
  let mixing = 0;
  const squared = a.map((_, k) => {
    const terms = Array.from({ length: Math.min(k, a.length - 1 - k) + 1 }, (_, j) => ({
      mantissa: (j === 0 ? 1 : 2) * (-1) ** (k + j) * a[k - j].mantissa * a[k + j].mantissa,
      exponent: a[k - j].exponent + a[k + j].exponent,
    }));
    const top = terms.reduce((most, { exponent }) => Math.max(most, exponent), -Number.MAX_VALUE);
    const [square, ...others] = terms.map(
      ({ mantissa, exponent }) => mantissa * 2 ** (exponent - top),
    );
    const rest = others.reduce((sum, term) => sum + term, 0);
    mixing = Math.max(mixing, Math.abs(rest) / (Math.abs(square) + Math.abs(rest)));
    return widen(square + rest, top);
  });
  return { squared, mixing };
}

/** It gives moduli only, so it serves real zeros of distinct moduli; otherwise it returns nothing. */
export function rootSquaringZeros(
  coefficients: Float64Array,
  observer: Observer,
): Complex[] | undefined {
  let a = Array.from(coefficients, (coefficient) => widen(coefficient));
  for (let round = 1; round <= MOST_ROUNDS; round++) {
    const { squared, mixing } = squareRoots(a);
    a = squared;
    observer.step("root-squaring", mixing);
    if (!(mixing <= EPSILON)) continue;
    return a.slice(1).map(({ mantissa, exponent }, k) => {
      const log = Math.log2(Math.abs(mantissa / a[k].mantissa)) + (exponent - a[k].exponent);
      const [right, left] = [1, -1].map((sign) => ({ re: sign * 2 ** (log / 2 ** round), im: 0 }));
      return backwardError(coefficients, right) <= backwardError(coefficients, left) ? right : left;
    });
  }
  return undefined;
}
