/**
 * The factorization Π₁AΠ₂ = QR, with sorted rows and pivoted columns, that the accurate SVDs start
 * from. Its error is small beside each row and each column of A (Cox and Higham, 1998), and it
 * gathers the grading into the rows of R.
 */
import { extendBasis } from "../factor/basis";
import { estimateOneNorm } from "../factor/norm-estimate";
import { type PivotedQr, pivotedQr, type StopRule } from "../factor/pivoted-qr";
import { indexOfLargest, permuteRows } from "../factor/pivoting";
import { householderQr, upperTriangle } from "../factor/qr";
import { solveLower, solveUpper } from "../factor/triangular";
import { copy, norm, permuteColumns, scale } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { applyReflectors } from "../kernels/reflectors";
import { rowSizes } from "../kernels/row-sizes";
import { Dense } from "../matrix/dense";
import { clone } from "../matrix/transfer";
import { bandSilhouette, type Observer } from "../observer";
import { EPSILON, hypot } from "../scalar";
import { invertPermutation } from "../structure/permute";
import type { SingularVectors } from "./bidiagonal-solver";
import type { Svd } from "./decompose";

/** Each makes the rule that ends the factorization of an m-row matrix, and so sets the rank. */
export const RANK_RULES = {
  /** Drops only rows that are zero. */
  high: (): StopRule => (_, norms) => norms[indexOfLargest(norms)] === 0,
  /** Cuts where a pivot is at rounding level beside the one before it. */
  gap(): StopRule {
    let pivot = 0;
    return (_, norms) => {
      const negligible = EPSILON * pivot;
      pivot = norms[indexOfLargest(norms)];
      return pivot <= negligible;
    };
  },
  /** Cuts where all that remains is at rounding level beside A. */
  normwise(rows: number): StopRule {
    let negligible = 0;
    return (step, norms) => {
      const remainder = norms.reduce(hypot, 0);
      if (step === 0) negligible = rows * EPSILON * remainder;
      return remainder <= negligible;
    };
  },
};

export interface Preconditioning {
  readonly stop: StopRule;
  readonly unsortedRows?: boolean;
  /** Sort the columns by length once, and pivot no further. */
  readonly staticPivots?: boolean;
  /** Shrink a tall matrix by an unpivoted factorization before the pivoted one. */
  readonly qrFirst?: boolean;
  /** Estimate the condition with the rows scaled too, and report the better of the two. */
  readonly gradedRows?: boolean;
}

export interface Triangularization {
  /** The rows of R that the rank rule kept. */
  readonly r: Dense;
  /** An estimate of κ(C), for the C with unit columns; infinite unless the rank is full. */
  readonly condition: number;
  /** Allocates A's SVD, given that of R. Values that were cut are zero. */
  expand(inner: Svd): Svd;
}

/** Overwrites a tall column-major matrix, which must outlive the result. */
export function triangularize(
  a: Dense,
  plan: Preconditioning,
  observer: Observer,
): Triangularization {
  observer.stage("qr-factorization");
  // Only sorted rows with full pivoting keep the error of each row small beside that row.
  const rowwise = plan.gradedRows && !(plan.unsortedRows || plan.staticPivots || plan.qrFirst);
  const byRows = rowwise ? rowScaledCondition(a) : Infinity;
  const rowOrder = plan.unsortedRows ? undefined : rowsBySize(a);
  if (rowOrder) permuteRows(a, rowOrder);
  const outer = plan.qrFirst ? householderQr(a, observer) : undefined;
  const work = outer ? upperTriangle(a) : a;
  const { reflectors, order, steps } = (plan.staticPivots ? sortedQr : pivotedQr)(
    work,
    observer,
    plan.stop,
  );
  observer.form("triangular", bandSilhouette(a, 0, a.cols));

  const expandVectors = (inner: SingularVectors): SingularVectors => {
    observer.stage("back-transformation");
    const left = embedded(inner.left, a.rows, a.cols);
    applyReflectors(left.rowRange(0, work.rows), reflectors);
    if (outer) applyReflectors(left, outer);
    if (rowOrder) permuteRows(left, invertPermutation(rowOrder));
    return { left, right: completed(inner.right, order) };
  };
  const r = upperTriangle(work.rowRange(0, steps));
  return {
    r,
    condition: steps === a.cols ? Math.min(byRows, scaledCondition(r, "upper")) : Infinity,
    expand: ({ values, vectors }) => ({
      values: Float64Array.from({ length: a.cols }, (_, i) => values[i] ?? 0),
      vectors: vectors && expandVectors(vectors),
    }),
  };
}

/** Extends orthonormal columns to a square, and sends row i back to place order[i]. */
export function completed(columns: Dense, order: Int32Array): Dense {
  const square =
    columns.cols === columns.rows ? columns : embedded(columns, columns.rows, columns.rows);
  extendBasis(square, columns.cols);
  permuteRows(square, invertPermutation(order));
  return square;
}

/** Allocates an identity with a matrix in its leading corner. */
export function embedded(corner: Dense, rows: number, cols: number): Dense {
  const result = Dense.identity(rows, cols, corner.field);
  copy(result.block(0, 0, corner.rows, corner.cols), corner);
  return result;
}

/**
 * Estimates ‖C⁻¹‖₂, where C is a square triangle with its columns scaled to unit length, as the
 * root of ‖(CᴴC)⁻¹‖₁. That is too large by at most the fourth root of the order (Drmač, 2017).
 */
export function scaledCondition(triangle: Dense, side: "upper" | "lower"): number {
  return scoped(() => {
    const c = clone(triangle);
    for (let j = 0; j < c.cols; j++) scale(c.column(j), 1 / norm(c.column(j)));
    const [first, second] = side === "upper" ? [solveLower, solveUpper] : [solveUpper, solveLower];
    const apply = (x: Dense): void => {
      first(c.adjoint(), x);
      second(c, x);
    };
    const size = estimateOneNorm({ order: c.cols, field: c.field, apply, applyAdjoint: apply });
    return Math.max(1, Math.sqrt(size));
  });
}

/**
 * The same for a tall matrix with graded rows. If its n largest rows are DB, with B of unit rows,
 * then A = [I; G]·DB with ‖G‖ ≲ ‖B⁻¹‖, so errors within rows move the values by at most ε‖B⁻¹‖².
 */
function rowScaledCondition(a: Dense): number {
  const order = rowsBySize(a);
  return scoped(() => {
    const largest = Dense.allocate(a.cols, a.cols, a.field);
    for (let j = 0; j < a.cols; j++) copy(largest.column(j), a.row(order[j]).adjoint());
    householderQr(largest);
    return scaledCondition(upperTriangle(largest), "upper") ** 2;
  });
}

function rowsBySize(a: Dense): Int32Array {
  return scoped(() => descending(rowSizes(a).largest));
}

/** The rule sees, as one norm, what the rows of R hold from each step on. */
function sortedQr(a: Dense, observer: Observer, stop: StopRule): PivotedQr {
  const order = descending(Float64Array.from({ length: a.cols }, (_, j) => norm(a.column(j))));
  permuteColumns(a, order);
  const reflectors = householderQr(a, observer);
  const remainders = new Float64Array(a.cols + 1);
  for (let k = a.cols - 1; k >= 0; k--) remainders[k] = hypot(remainders[k + 1], norm(a.row(k, k)));
  let steps = 0;
  while (steps < a.cols && !stop(steps, remainders.subarray(steps, steps + 1))) steps++;
  return { reflectors, order, steps };
}

function descending(sizes: Float64Array): Int32Array {
  return Int32Array.from(sizes.keys()).sort((i, j) => sizes[j] - sizes[i]);
}
