import type { Check } from "./result";

/** LAPACK's test suite fails an error of this many times the expected rounding. */
export const RATIO_BOUND = 35;

/** A NaN fails. */
export function check(name: string, measures: string, value: number, bound = RATIO_BOUND): Check {
  return { name, measures, value, bound, passed: value <= bound };
}

/** error / unit, where no error at all is a ratio of 0 even if the unit is 0. */
export function ratio(error: number, unit: number): number {
  return error === 0 ? 0 : error / unit;
}
