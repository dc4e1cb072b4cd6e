/**
 * Vectors and error bounds for values that came through a condensed form. Newton steps measure
 * every value against that form, and residuals then measure the form against the matrix.
 */
import type { Numbers } from "../../matrix/matrix";
import type { Operator } from "../../matrix/operator";
import { type Observer, unobserved } from "../../observer";
import type { Similarity } from "../../reduce/similarity";
import { hypot } from "../../scalar";
import { bandVectors, type VectorPairs } from "./band-vectors";
import { boundsFrom, errorsAgainst, gapsOf } from "./error-bounds";
import { type HessenbergRows, rowNorm } from "./hessenberg-rows";
import { newtonErrors } from "./newton";
import { pick } from "./refine";

/** Up to this many values, each is measured against the matrix even if no vectors are wanted. */
export const MOST_MEASURED = 500;
/** Where the form is the matrix itself, vectors only serve as witnesses. */
const MOST_WITNESSES = 16;
/** A value outside the sample is taken to have lost this much more than the worst within it. */
const UNSAMPLED = 10;

export interface Condensed {
  readonly h: HessenbergRows;
  /** H = Hᵀ, and N⁻¹ = Nᵀ. */
  readonly symmetric?: boolean;
  /** A = N·H·N⁻¹, unless H is the matrix itself. `size` is A's Frobenius norm. */
  readonly origin?: {
    readonly a: Operator;
    readonly size: number;
    readonly similarity: Similarity;
  };
}

export interface Assessment {
  readonly errorBounds: Float64Array;
  /** In the heap: vectors of A for all the values in order, or for a sample. */
  readonly pairs: VectorPairs;
}

/** The values may be only some of the matrix's. With `vectors`, each gets its pair. */
export function assess(
  { h, symmetric, origin }: Condensed,
  values: Required<Numbers>,
  vectors: boolean,
  observer: Observer = unobserved,
): Assessment {
  observer.stage("error-bounds");
  const errors = newtonErrors(h, values);
  const gaps = origin && gapsOf(values);
  const all = vectors || (origin && errors.length <= MOST_MEASURED);
  const sample = all ? Array.from(errors.keys()) : sampleOf(values, gaps);
  const sampled = { re: pick(values.re, sample), im: pick(values.im, sample) };
  observer.stage("inverse-iteration");
  const pairs = bandVectors(h, sampled, pick(errors, sample), symmetric);
  if (!origin || !gaps) return { errorBounds: boundsFrom(errors, values, rowNorm(h)), pairs };

  observer.stage("back-transformation");
  origin.similarity.forward.apply(pairs.right);
  if (!symmetric) origin.similarity.inverse.applyAdjoint(pairs.left);
  observer.stage("error-bounds");
  const measured = errorsAgainst(origin.a, origin.size, pairs, sampled, pick(gaps, sample));
  const worst = measured.reduce((most, error) => Math.max(most, error), 0);
  const estimates = errors.map((error) => error + UNSAMPLED * worst);
  sample.forEach((i, j) => (estimates[i] = Math.max(errors[i], measured[j])));
  return { errorBounds: boundsFrom(estimates, values, origin.size), pairs };
}

/**
 * About √n values from the least modulus to the greatest. Given the gaps, it adds as many of the
 * most crowded, since an ill-conditioned value has a near neighbour.
 */
function sampleOf({ re, im }: Required<Numbers>, gaps?: Float64Array): number[] {
  const ranked = (key: Float64Array): number[] =>
    Array.from(key.keys()).sort((i, j) => key[i] - key[j]);
  const byModulus = ranked(re.map((part, i) => hypot(part, im[i])));
  const count = gaps ? Math.ceil(Math.sqrt(re.length)) : Math.min(re.length, MOST_WITNESSES);
  const spacing = (re.length - 1) / Math.max(1, count - 1);
  const spread = Array.from({ length: count }, (_, i) => byModulus[Math.round(i * spacing)]);
  return [...new Set([...spread, ...(gaps ? ranked(gaps).slice(0, count) : [])])];
}
