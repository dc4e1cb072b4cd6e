import { pivotedCholesky } from "../factor/cholesky";
import { permuteRows } from "../factor/pivoting";
import { copy, norm } from "../kernels/entrywise";
import type { Dense } from "../matrix/dense";
import { clone } from "../matrix/transfer";
import type { Observer } from "../observer";
import { EPSILON } from "../scalar";
import { invertPermutation } from "../structure/permute";
import { tryCholesky } from "./inverse";

/**
 * Allocates a square R with RᴴR = S, whose Hermitian polar factor is the square root of S.
 * A singular S needs pivoting. For an indefinite one, RᴴR is far from S.
 */
export function rootFactor(s: Dense, observer: Observer): Dense {
  observer.stage("cholesky");
  const lower = clone(s);
  if (!tryCholesky(lower)) {
    copy(lower, s);
    const { order } = pivotedCholesky(lower, EPSILON * norm(s.diagonal()), observer);
    permuteRows(lower, invertPermutation(order));
  }
  return lower.adjoint();
}
