import { copy, permuteColumns } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { multiplyAdd, productOf } from "../kernels/product";
import type { Dense } from "../matrix/dense";
import { clone } from "../matrix/transfer";
import { countAbove, tripletsOf } from "./subspaces";

/** Column i of `first` and of `second` enclose angle i. */
export interface PrincipalAngles {
  readonly angles: Float64Array;
  readonly first: Dense;
  readonly second: Dense;
}

/** Allocates (I − QQᴴ)·A, the part of A outside the span of Q's orthonormal columns. */
export function partOutside(q: Dense, a: Dense): Dense {
  const rest = clone(a);
  scoped(() => multiplyAdd(rest, q, productOf(q.adjoint(), a), -1));
  return rest;
}

/**
 * The ascending angles between the spans of two orthonormal bases.
 *
 * The cosines are the singular values of XᴴY. Near 1 they cannot tell angles apart, nor their
 * vectors, so below π/4 both come from a second SVD, that of the part of Y outside X.
 */
export function principalAngles(x: Dense, y: Dense): PrincipalAngles {
  const cosines = tripletsOf(productOf(x.adjoint(), y));
  const first = productOf(x, cosines.left);
  const second = productOf(y, cosines.right);
  const small = countAbove(cosines.values, Math.SQRT1_2);
  const angles = Float64Array.from(cosines.values, Math.acos);
  scoped(() => {
    const sines = tripletsOf(partOutside(x, second.columnRange(0, small)));
    const ascending = Array.from({ length: small }, (_, i) => small - 1 - i);
    angles.set(ascending.map((i) => Math.asin(sines.values[i])));
    permuteColumns(sines.right, ascending);
    for (const vectors of [first, second]) {
      const leading = vectors.columnRange(0, small);
      copy(leading, productOf(leading, sines.right));
    }
  });
  // Angles at π/4 may differ by a rounding between the two formulas.
  return { angles: angles.sort(), first, second };
}
