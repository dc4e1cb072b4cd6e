import { bandFrom, square } from "../../src/engine/gallery/assemble";
import { hermitianFromLower, randomScalar } from "../../src/engine/gallery/random";
import type { Field, Matrix } from "../../src/engine/matrix/matrix";
import { Random } from "../../src/engine/random";
import { plus } from "../../src/engine/scalar";
import { permute } from "../../src/engine/structure/permute";

/** Normal entries, with `shift` added to the diagonal. */
export function shiftedBand(
  order: number,
  lower: number,
  upper: number,
  shift = 0,
  field: Field = "real",
) {
  const random = new Random(order + 7 * lower + 31 * upper + shift);
  const entry = (row: number, col: number) =>
    plus(randomScalar(field, random), row === col ? shift : 0);
  return bandFrom(square(order), { lower, upper }, entry, field);
}

export function hermitianBand(order: number, width: number, field: Field = "real") {
  return hermitianFromLower(shiftedBand(order, width, 0, 0, field));
}

export function definiteBand(order: number, width: number, field: Field = "real") {
  return hermitianFromLower(shiftedBand(order, width, 0, 4 * width + 6, field));
}

/** The same unknowns in a scattered order, which depends only on how many they are. */
export function scattered<M extends Matrix>(matrix: M) {
  const random = new Random(matrix.rows);
  const keys = Array.from({ length: matrix.rows }, () => random.normal());
  const order = Int32Array.from(keys.keys()).sort((i, j) => keys[i] - keys[j]);
  return permute(matrix, { rows: order, cols: order });
}

/** The largest difference between two results' values, relative to the second's largest. */
export function disagreement(...[found, expected]: { values: { re: Float64Array } }[]) {
  if (found.values.re.length !== expected.values.re.length) return Infinity;
  const error = Math.max(0, ...found.values.re.map((x, i) => Math.abs(x - expected.values.re[i])));
  return error && error / Math.max(...expected.values.re.map(Math.abs));
}
