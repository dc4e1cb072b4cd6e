import { determinant, type Pair, Polynomial } from "./polynomial";

/** head + a₁/(b₁ + a₂/(b₂ + …)) */
export interface ContinuedFraction {
  readonly head: Polynomial;
  readonly terms: readonly { readonly a: Polynomial; readonly b: Polynomial }[];
}

/**
 * The fraction whose convergents are the distinct entries along a staircase or an antidiagonal,
 * from the border on. Cramer's rule gives the terms of Pⱼ = bⱼ·Pⱼ₋₁ + aⱼ·Pⱼ₋₂. They are
 * polynomials, because two neighbours generate every pair that fits the knots which they share.
 */
export function continuedFraction(entries: readonly Pair[]): ContinuedFraction {
  const { ZERO, ONE } = Polynomial;
  const head = entries[0].q.degree === 0 ? entries[0].p : ZERO;
  let [older, old]: Pair[] = [
    { p: ONE, q: ZERO },
    { p: head, q: ONE },
  ];
  let span = determinant(older, old);
  const terms = [];
  for (const entry of entries) {
    const nextSpan = determinant(old, entry);
    if (nextSpan.isZero) continue;
    terms.push({ a: ZERO.minus(nextSpan).over(span), b: determinant(older, entry).over(span) });
    [older, old, span] = [old, entry, nextSpan];
  }
  return { head, terms };
}
