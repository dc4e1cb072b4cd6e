/** Proves by inertia counts on the input that a subset of eigenvalues has no gaps. */

import type { Problem } from "../../types";
import { intervalOf } from "./selection";

/** The eigenvalues below a point near one end of a range, and where the answer's list is cut. */
export interface CountAtEnd {
  readonly below: number;
  readonly edge: number;
}

/**
 * How many more values there are than the answer has, in the range that it claims to cover.
 *
 * @param factor from the answer's values to those that are counted.
 * @param countInside a count near a value may fall either way, so this takes it a little further
 *   in from the end, where `inward` is 1 at the low end and −1 at the high one.
 */
export function missingValues(
  problem: Problem,
  values: Float64Array,
  factor: number,
  countInside: (end: number, inward: number) => CountAtEnd,
): number {
  const [low, high] = coveredRange(problem, values);
  const [from, to] = [countInside(low * factor, 1), countInside(high * factor, -1)];
  const found = values.filter((value) => value * factor > from.edge && value * factor < to.edge);
  return Math.max(0, to.below - from.below - found.length);
}

function coveredRange(problem: Problem, values: Float64Array): [number, number] {
  const [low, high] = intervalOf(problem) ?? [-Infinity, Infinity];
  const { k = Infinity, which, near } = problem;
  if (values.length < k) return [low, high];
  const [least, most] = [values[0], values[values.length - 1]];
  if (!near) return which === "smallest" ? [low, most] : [least, high];
  const mirrored = (value: number): number => near.re + (near.re - value);
  return [
    Math.max(low, Math.min(least, mirrored(most))),
    Math.min(high, Math.max(most, mirrored(least))),
  ];
}
