import type { Field, FullMatrix, Shape } from "../matrix/matrix";
import type { Random } from "../random";
import { fullFrom, square } from "./assemble";
import { hermitianFromLower } from "./random";
import { randomDirection, reflectColumns, reflectRows } from "./reflect";

export const SPACINGS = ["geometric", "even", "one-large", "one-small", "log-uniform"] as const;
export type Spacing = (typeof SPACINGS)[number];

/** `count` values that descend from 1 to 1 / condition. Only "log-uniform" draws on `random`. */
export function spacedValues(
  count: number,
  spacing: Spacing,
  condition: number,
  random: Random,
): Float64Array {
  const least = 1 / condition;
  const between: Record<Spacing, (share: number) => number> = {
    geometric: (share) => least ** share,
    even: (share) => 1 - share + share * least,
    "one-large": () => least,
    "one-small": () => 1,
    "log-uniform": () => least ** random.uniform(),
  };
  const values = Float64Array.from({ length: count }, (_, i) => {
    if (i === 0) return 1;
    return i === count - 1 ? least : between[spacing](i / (count - 1));
  });
  return values.sort().reverse();
}

/** U diag(values) Vᴴ for random unitary U and V, up to a few ε times the largest value. */
export function withSingularValues(
  shape: Shape,
  values: ArrayLike<number>,
  field: Field,
  random: Random,
): FullMatrix {
  const a = diagonalMatrix(shape, values, field);
  // From the last corner up, so that each pair of reflectors meets only a trailing block.
  for (let k = Math.min(a.rows, a.cols) - 1; k >= 0; k--) {
    reflectRows(a, randomDirection(a.rows - k, field, random), k);
    reflectColumns(a, randomDirection(a.cols - k, field, random), k);
  }
  return a;
}

/** Q diag(values) Qᴴ for a random unitary Q. It is exactly Hermitian. */
export function withEigenvalues(
  values: ArrayLike<number>,
  field: Field,
  random: Random,
): FullMatrix {
  const a = diagonalMatrix(square(values.length), values, field);
  for (let k = a.rows - 2; k >= 0; k--) {
    const v = randomDirection(a.rows - k, field, random);
    reflectRows(a, v, k);
    reflectColumns(a, v, k);
  }
  return hermitianFromLower(a);
}

function diagonalMatrix(shape: Shape, values: ArrayLike<number>, field: Field): FullMatrix {
  return fullFrom(shape, (row, col) => (row === col ? values[row] : 0), field);
}
