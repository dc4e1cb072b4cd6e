/** All the zeros of a real polynomial: estimate them by one scheme, then polish. */
import type { Observer } from "../observer";
import { type Complex, EPSILON } from "../scalar";
import { largestBackwardError, reconstructionError } from "./evidence";
import { newtonZeros } from "./newton";
import { mergeClusters, pairConjugates, polish } from "./polish";
import { positiveRowZeros, qdScheme } from "./qd-scheme";
import { rootSquaringZeros } from "./root-squaring";

export const ZERO_SCHEMES = ["qd", "positive-row", "root-squaring", "newton"] as const;
export type ZeroScheme = (typeof ZERO_SCHEMES)[number];

/** Where the qd scheme is tried, beside zeros of modulus near 1. The others are no round numbers. */
const ORIGINS = [0, 0.3183, -0.5772];
/** Estimates with a larger backward error come from a division by nearly zero. */
const WORST_ESTIMATE = 1e-4;
/** What rounding the zeros themselves may leave, for each degree. */
const GOOD_ENOUGH = 4 * EPSILON;

export interface Zeros {
  readonly zeros: readonly Complex[];
  /** The scheme failed, and Newton's method found them. */
  readonly fellBack: boolean;
}

/** For a balanced polynomial. The zeros come in no order, and pairs are exact conjugates. */
export function findZeros(
  coefficients: Float64Array,
  scheme: ZeroScheme,
  observer: Observer,
): Zeros {
  if (coefficients.length === 1) return { zeros: [], fellBack: false };
  for (const estimates of attempts(coefficients, scheme, observer)) {
    if (estimates && largestBackwardError(coefficients, estimates) <= WORST_ESTIMATE) {
      const { zeros, error } = finish(coefficients, estimates, observer);
      if (error <= GOOD_ENOUGH * coefficients.length) return { zeros, fellBack: false };
    }
    observer.event("breakdown");
  }
  const fellBack = scheme !== "newton";
  if (fellBack) observer.event("fallback");
  observer.stage("newton-zeros");
  return { ...finish(coefficients, newtonZeros(coefficients, observer), observer), fellBack };
}

function* attempts(
  coefficients: Float64Array,
  scheme: ZeroScheme,
  observer: Observer,
): Generator<Complex[] | undefined> {
  if (scheme === "positive-row") yield positiveRowZeros(coefficients, observer);
  if (scheme === "root-squaring") {
    observer.stage("root-squaring");
    yield rootSquaringZeros(coefficients, observer);
  }
  for (const origin of scheme === "qd" ? ORIGINS : []) {
    observer.stage("qd-scheme");
    if (origin !== 0) observer.event("restart");
    yield qdScheme(coefficients, origin, observer);
  }
}

/** Polishing a cluster can spoil the product of the factors, so the estimates compete too. */
function finish(
  coefficients: Float64Array,
  estimates: readonly Complex[],
  observer: Observer,
): { zeros: readonly Complex[]; error: number } {
  observer.stage("polishing");
  const polished = polish(coefficients, estimates, observer);
  let best = { zeros: estimates, error: Infinity };
  for (const candidate of [mergeClusters(coefficients, polished), polished, estimates]) {
    const zeros = pairConjugates(candidate);
    const error = Math.max(
      largestBackwardError(coefficients, zeros),
      reconstructionError(coefficients, zeros),
    );
    if (error < best.error) best = { zeros, error };
    if (error <= GOOD_ENOUGH * coefficients.length) break;
  }
  return best;
}
