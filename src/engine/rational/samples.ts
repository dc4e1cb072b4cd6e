import { Polynomial } from "./polynomial";
import type { Rational } from "./rational";

/** Equal knots are adjacent, and their values are Taylor coefficients: f, f′, f″/2!, … */
export interface Samples {
  readonly knots: readonly Rational[];
  readonly values: readonly Rational[];
}

/** A run of equal knots. */
export interface Site {
  readonly knot: Rational;
  /** The index of its first knot. */
  readonly first: number;
  readonly count: number;
  /** f about the knot, as far as it is known. */
  readonly series: Polynomial;
}

export function sitesOf({ knots, values }: Samples): Site[] {
  const firsts = [...knots.keys()].filter((i) => i === 0 || !knots[i].equals(knots[i - 1]));
  return firsts.map((first, at) => {
    const own = values.slice(first, firsts[at + 1]);
    return { knot: knots[first], first, count: own.length, series: Polynomial.of(own) };
  });
}

/** Yields f[z₀, …, z_d] for each d in turn, so that a caller can stop before they grow too long. */
export function* dividedDifferences({ knots, values }: Samples): Generator<Rational> {
  let previous: Rational[] = [];
  for (const [d, knot] of knots.entries()) {
    const first = knots.findIndex((other) => other.equals(knot));
    // row[j] = f[z_{d−j}, …, z_d]
    const row = values.slice(first, d + 1);
    for (let j = row.length; j <= d; j++) {
      row.push(row[j - 1].minus(previous[j - 1]).over(knot.minus(knots[d - j])));
    }
    yield row[d];
    previous = row;
  }
}
