/** What the methods that keep the digits of small values tell the trust sentence. */
import { EPSILON } from "../../engine/scalar";
import type { Fact } from "../result";
import { factValue } from "./factor/shared";
import type { Answer } from "./types";

/** Products within the solvers can underflow for values further than this below the largest. */
const WIDEST_DECADES = 320;

/**
 * The facts for descending values whose relative errors follow ε·condition. Rounding errors add up
 * like a random walk, and a subnormal value has fewer digits to begin with.
 */
export function accuracyFacts(values: Float64Array, condition: number): Fact[] {
  const smallest = values[values.length - 1];
  const decades = Math.log10(values[0]) - Math.log10(smallest);
  if (!(condition < Infinity && decades <= WIDEST_DECADES)) return [];
  const error = 4 * Math.sqrt(values.length) * EPSILON * condition + Number.MIN_VALUE / smallest;
  return [
    { name: "scaled-condition", label: "Scaled condition estimate", value: condition },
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
      : `the matrix is ill-conditioned even when scaled, so values below ${absoluteError.toExponential(0)} may have no correct digit`;
  }
  if (error > (100 * absoluteError) / smallest) return undefined;
  const amount = `${digits < 6 ? "only " : ""}about ${digits} correct digit${digits > 1 ? "s" : ""}`;
  return `the scaled condition estimate predicts ${amount} in every value`;
}
