/** What the methods that keep the digits of small values tell the trust sentence. */
import { EPSILON } from "../../../engine/scalar";
import { RATIO_BOUND } from "../../checks";
import type { Fact } from "../../result";
import { figure } from "../../wording";
import type { Answer } from "../types";
import { factValue } from "./answers";

/** Products within the solvers can underflow for values further than this below the largest. */
const WIDEST_DECADES = 295;

/**
 * The facts for descending values whose relative errors follow ε·condition. Rounding errors add up
 * like a random walk, and a subnormal value has fewer digits to begin with.
 *
 * @param pivots for a solver whose accuracy is not proved: a triangular factor's, whose product is
 *   that of the values. Any difference shows digits that were lost after the factorization.
 * @param power 2 if the values are the squares of those that the solver found.
 */
export function accuracyFacts(
  values: Float64Array,
  condition: number,
  pivots?: Float64Array,
  power = 1,
): Fact[] {
  const smallest = values[values.length - 1];
  const decades = Math.log10(values[0]) - Math.log10(smallest);
  if (!(condition < Infinity && decades <= WIDEST_DECADES * power)) return [];
  const drift = pivots?.reduce((sum, pivot, k) => sum + Math.log(values[k] / pivot), 0) ?? 0;
  const rounding = Math.sqrt(values.length) * EPSILON * condition;
  const estimate = {
    name: "scaled-condition",
    label: "Scaled condition estimate",
    value: condition,
  };
  // Errors in opposite directions cancel in the product, so a clear drift understates the loss.
  if (!(Math.abs(drift) <= RATIO_BOUND * rounding)) return [estimate];
  const error = 4 * Math.max(rounding, Math.abs(drift)) + Number.MIN_VALUE / smallest;
  return [
    estimate,
    { name: "relative-error", label: "Expected relative error of each value", value: error },
  ];
}

export function relativeErrorOf(answer: Answer): number | undefined {
  return factValue(answer, "relative-error") as number | undefined;
}

/**
 * A clause on the digits that every value has, unless the usual bound says more.
 * @param absoluteError what any value may be off by, going by the norm alone.
 */
export function digitsInEveryValue(answer: Answer, absoluteError: number): string | undefined {
  const error = relativeErrorOf(answer);
  if (error === undefined) return undefined;
  const smallest = answer.values.re.reduce((least, value) => Math.min(least, value), Infinity);
  const digits = Math.floor(-Math.log10(error));
  if (digits < 1) {
    return smallest > absoluteError
      ? undefined
      : `even the scaled error estimate cannot vouch for any digit of values below ${figure(absoluteError, 1)}`;
  }
  if (error > (100 * absoluteError) / smallest) return undefined;
  const amount = `${digits < 6 ? "only " : ""}about ${digits} correct digit${digits > 1 ? "s" : ""}`;
  return `the scaled condition estimate predicts ${amount} in every value`;
}
