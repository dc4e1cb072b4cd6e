/** What the factorizations and the solvers built on them have in common. */
import { Unsuitable } from "../../../../engine/errors";
import { type Action, estimateOneNorm } from "../../../../engine/factor/norm-estimate";
import { largestSize } from "../../../../engine/factor/pivot-rules";
import type { Dense } from "../../../../engine/matrix/dense";
import {
  forEachNonzero,
  type FullMatrix,
  type Matrix,
  type SparseMatrix,
} from "../../../../engine/matrix/matrix";
import { toMatrix } from "../../../../engine/matrix/transfer";
import type { Observer } from "../../../../engine/observer";
import { scaleToward } from "../../../../engine/scalar";
import { frobeniusNorm } from "../../../../engine/structure/analyse";
import { invertPermutation } from "../../../../engine/structure/permute";
import { absoluteSums, largestSum } from "../../../../engine/structure/sums";
import { productsDiffer, type Term } from "../../../../engine/verify/products";
import { check, ratio, roundingUnit } from "../../../checks";
import type { Check } from "../../../result";
import type { Answer, Operand } from "../../types";

/** A plain copy of a working matrix that was multiplied by `factor`. */
export function unscaled(working: Dense, factor: number): FullMatrix {
  if (!(largestSize(working) / factor < Infinity)) throw new Unsuitable("out-of-range", 0);
  return toMatrix(working, 1 / factor);
}

/** The P for which column j of A·P is column order[j] of A. */
export function columnPermutation(order: Int32Array): SparseMatrix {
  const n = order.length;
  const colStart = Int32Array.from({ length: n + 1 }, (_, j) => j);
  return {
    storage: "sparse",
    rows: n,
    cols: n,
    colStart,
    rowIndex: order,
    re: new Float64Array(n).fill(1),
  };
}

/** The P for which row i of P·A is row order[i] of A. */
export function rowPermutation(order: Int32Array): SparseMatrix {
  return columnPermutation(invertPermutation(order));
}

/** An estimate of ‖A‖₁‖A⁻¹‖₁, from the inverse of factor·A. */
export function conditionFrom({ matrix }: Operand, factor: number, inverse: Action): number {
  return Math.max(1, largestSum(absoluteSums(matrix, factor).cols) * estimateOneNorm(inverse));
}

export function plotPivots(pivots: Float64Array, observer: Observer): void {
  for (const pivot of pivots) observer.step("pivots", pivot);
}

/** The answer's factor of this name as a term of a product, or no term if it has none. */
export function termOf({ factors }: Answer, name: string, how: Omit<Term, "matrix"> = {}): Term[] {
  return factors?.[name] ? [{ matrix: factors[name], ...how }] : [];
}

/**
 * Compares A with a product of factors, in the Frobenius norm.
 *
 * @param productAt The factors of scale·A.
 * @param dropped The norm of what the factorization left out on purpose.
 */
export function residualCheck(
  { matrix, structure }: Operand,
  difference: string,
  productAt: (scale: number) => Term[],
  dropped = 0,
): Check {
  const scale = scaleToward(structure.largest);
  const error = productsDiffer([{ matrix, scale }], productAt(scale));
  const unit = roundingUnit(matrix, frobeniusNorm(matrix, scale), scale);
  const excess = Math.max(0, error - dropped * scale);
  return check("residual", `‖${difference}‖ / (‖A‖ max(m, n) ε)`, ratio(excess, unit));
}

export function triangularCheck(triangles: { lower?: Matrix; upper?: Matrix }): Check {
  let strays = 0;
  if (triangles.lower) forEachNonzero(triangles.lower, (row, col) => (strays += Number(row < col)));
  if (triangles.upper) forEachNonzero(triangles.upper, (row, col) => (strays += Number(row > col)));
  return check("triangular", "nonzeros on the wrong side of a factor's diagonal", strays, 0);
}
