/**
 * Preconditioning for one-sided Jacobi (Drmač and Veselić, 2008). After Π₁AΠ₂ = QR with sorted
 * rows and pivoted columns, RRᴴ is nearer to diagonal than AᴴA, so Rᴴ needs fewer sweeps than A.
 */
import { householderQr, upperTriangle } from "../factor/qr";
import { applyReflectors } from "../kernels/reflectors";
import type { Dense } from "../matrix/dense";
import { clone } from "../matrix/transfer";
import type { Observer } from "../observer";
import { restore, type Svd } from "../svd/decompose";
import { embedded, RANK_RULES, triangularize } from "../svd/precondition";

type Solver = (a: Dense) => Svd;

/**
 * The SVD of a tall column-major matrix, which is overwritten.
 * @param cutoff whether to drop the rows of R that rounding could account for, and with them the
 *   tiny values. Rows that are exactly zero are always dropped.
 */
export function preconditioned(
  a: Dense,
  solve: Solver,
  cutoff: boolean,
  observer: Observer,
  gradedRows = false,
): Svd & { readonly condition: number } {
  const stop = cutoff ? RANK_RULES.normwise(a.rows) : RANK_RULES.high();
  const { r, condition, expand } = triangularize(a, { stop, gradedRows }, observer);
  const ofAdjoint = r.rows === r.cols ? solve(r.adjoint()) : solveTrapezoid(r, solve);
  return { ...expand(restore(ofAdjoint, true, 1)), condition };
}

/** The SVD of Rᴴ, with zeros added, for an R that has too few rows: Rᴴ = Q₁R₁, and R₁ᴴ is swept. */
function solveTrapezoid(r: Dense, solve: Solver): Svd {
  const factored = clone(r.adjoint());
  const q = householderQr(factored);
  const inner = solve(upperTriangle(factored).adjoint());
  const values = new Float64Array(r.cols);
  values.set(inner.values);
  if (!inner.vectors) return { values };
  const left = embedded(inner.vectors.right, r.cols, r.cols);
  applyReflectors(left, q);
  return { values, vectors: { left, right: inner.vectors.left } };
}
