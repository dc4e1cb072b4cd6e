/**
 * Preconditioning for one-sided Jacobi (Drmač and Veselić, 2008). After Π₁AΠ₂ = QR with sorted
 * rows and pivoted columns, RRᴴ is nearer to diagonal than AᴴA, so Rᴴ needs fewer sweeps than A.
 */
import { pivotedQr } from "../factor/pivoted-qr";
import { permuteRows } from "../factor/pivoting";
import { householderQr, upperTriangle } from "../factor/qr";
import { copy } from "../kernels/entrywise";
import { applyReflectors } from "../kernels/reflectors";
import { Dense } from "../matrix/dense";
import { clone } from "../matrix/transfer";
import { bandSilhouette, type Observer } from "../observer";
import { EPSILON } from "../scalar";
import { invertPermutation } from "../structure/permute";
import type { Svd } from "../svd/decompose";
import { modulusAt } from "./measures";

type Solver = (a: Dense) => Svd;

/**
 * The SVD of a tall column-major matrix, which is overwritten.
 * @param cutoff whether to drop the rows of R that rounding could account for, and with them the
 *   tiny values. Rows that are exactly zero are always dropped.
 */
export function preconditioned(a: Dense, solve: Solver, cutoff: boolean, observer: Observer): Svd {
  observer.stage("qr-factorization");
  const rowOrder = rowsByLargest(a);
  permuteRows(a, rowOrder);
  let negligible = 0;
  const { reflectors, order, steps } = pivotedQr(a, observer, (step, norms) => {
    const largest = norms.reduce((most, size) => Math.max(most, size), 0);
    if (step === 0 && cutoff) negligible = a.rows * EPSILON * largest;
    return largest <= negligible;
  });
  observer.form("triangular", bandSilhouette(a, 0, a.cols));
  const r = upperTriangle(a.rowRange(0, steps));
  const { values, vectors } = steps === a.cols ? solve(r.adjoint()) : solveTrapezoid(r, solve);
  if (!vectors) return { values };

  observer.stage("back-transformation");
  const left = embedded(vectors.right, a.rows, a.cols);
  applyReflectors(left, reflectors);
  permuteRows(left, invertPermutation(rowOrder));
  permuteRows(vectors.left, invertPermutation(order));
  return { values, vectors: { left, right: vectors.left } };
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

/** Allocates an identity with a square matrix in its leading corner. */
function embedded(corner: Dense, rows: number, cols: number): Dense {
  const result = Dense.identity(rows, cols, corner.field);
  copy(result.block(0, 0, corner.rows, corner.cols), corner);
  return result;
}

function rowsByLargest(a: Dense): Int32Array {
  const largest = new Float64Array(a.rows);
  for (let j = 0; j < a.cols; j++) {
    for (let i = 0; i < a.rows; i++) largest[i] = Math.max(largest[i], modulusAt(a, a.index(i, j)));
  }
  return Int32Array.from(largest.keys()).sort((i, j) => largest[j] - largest[i]);
}
