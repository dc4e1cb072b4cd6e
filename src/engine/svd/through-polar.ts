/** The SVD from A = UH and H = VDVᴴ, as A = (UV)·D·Vᴴ (Papadimitriou, 1993). */
import type { HermitianEigen } from "../eigen/hermitian/tridiagonal-solver";
import { permuteColumns, scale } from "../kernels/entrywise";
import { productOf } from "../kernels/product";
import type { Polar } from "../polar/decompose";
import type { Svd } from "./decompose";

/** Rounding can leave an eigenvalue of H just below zero; its sign then moves into the left vector. */
export function svdFromPolar({ u }: Polar, { values, vectors }: HermitianEigen): Svd {
  const order = Array.from(values.keys()).sort((i, j) => Math.abs(values[j]) - Math.abs(values[i]));
  const singular = Float64Array.from(order, (i) => Math.abs(values[i]));
  if (!vectors) return { values: singular };
  permuteColumns(vectors, order);
  const left = productOf(u, vectors);
  order.forEach((i, place) => scale(left.column(place), values[i] < 0 ? -1 : 1));
  return { values: singular, vectors: { left, right: vectors } };
}
