import type { Dense } from "../engine/matrix/dense";
import type { Shape } from "../engine/matrix/matrix";
import { EPSILON } from "../engine/scalar";
import { orthogonalityError } from "../engine/verify/norms";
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

/**
 * max(m, n)·ε·size: the rounding that a stable method leaves in a matrix of this norm, after
 * scaling by `factor`. Subnormal entries cannot be stored more finely than the smallest double.
 */
export function roundingUnit({ rows, cols }: Shape, size: number, factor: number): number {
  return Math.max(rows, cols) * (EPSILON * size + Number.MIN_VALUE * factor);
}

/** ‖QᴴQ − I‖ / (rows·ε) */
export function orthogonalityRatio(q: Dense): number {
  return ratio(orthogonalityError(q), q.rows * EPSILON);
}

export function checkOrthonormal(name: string, q: Dense): Check {
  return check(
    `orthogonality-${name.toLowerCase()}`,
    `‖${name}ᴴ${name} − I‖ / (rows · ε)`,
    orthogonalityRatio(q),
  );
}
