import { norm, permuteColumns, scale } from "../../../../engine/kernels/entrywise";
import type { Dense } from "../../../../engine/matrix/dense";
import type { Numbers } from "../../../../engine/matrix/matrix";
import { toMatrix } from "../../../../engine/matrix/transfer";
import type { Answer } from "../../types";

/** Eigenvalues in any order, and what belongs to each. */
export interface Eigenpairs extends Pick<Answer, "errorBounds" | "conditionNumbers"> {
  readonly values: Numbers | Float64Array;
  /** A column for each value, complex if any value is. It is overwritten. */
  readonly vectors?: Dense;
  /** The matrix's order, if these are only some of its values. */
  readonly totalValues?: number;
}

/**
 * Sorts the values by real and then imaginary part, and copies their vectors out of the heap.
 * The vectors get unit length unless `normalize` is false.
 */
export function eigAnswer(pairs: Eigenpairs, normalize = true): Answer {
  const { vectors, errorBounds, conditionNumbers, totalValues } = pairs;
  const { re, im }: Numbers = "re" in pairs.values ? pairs.values : { re: pairs.values };
  const order = Array.from(re.keys()).sort((i, j) => re[i] - re[j] || (im ? im[i] - im[j] : 0));
  const sorted = (list: Float64Array): Float64Array => Float64Array.from(order, (i) => list[i]);
  if (vectors) permuteColumns(vectors, order);
  if (vectors && normalize) normalizeColumns(vectors);
  return {
    values: im?.some((part) => part !== 0)
      ? { re: sorted(re), im: sorted(im) }
      : { re: sorted(re) },
    factors: vectors && { V: toMatrix(vectors) },
    errorBounds: errorBounds && sorted(errorBounds),
    conditionNumbers: conditionNumbers && sorted(conditionNumbers),
    totalValues: totalValues === re.length ? undefined : totalValues,
  };
}

function normalizeColumns(vectors: Dense): void {
  for (let j = 0; j < vectors.cols; j++) {
    const length = norm(vectors.column(j));
    if (length > 0) scale(vectors.column(j), 1 / length);
  }
}
