import { Unsuitable } from "../errors";
import { cholesky } from "../factor/cholesky";
import { firstZeroPivot, partialPivotLu } from "../factor/lu";
import { clearAboveDiagonal, invertLower, solveUpper } from "../factor/triangular";
import { copy, fill, norm, permuteColumns } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { productOf } from "../kernels/product";
import { Dense } from "../matrix/dense";
import { clone } from "../matrix/transfer";
import { hypot } from "../scalar";
import { invertPermutation } from "../structure/permute";

export const INVERSION_PANEL = 64;

/** inverse = A⁻¹ by LU, which overwrites A, in 2n³ flops. False if A is singular. */
export function invertGeneral(inverse: Dense, a: Dense): boolean {
  const { rowOrder } = partialPivotLu(a);
  if (firstZeroPivot(a) >= 0) return false;
  copy(inverse, a);
  invertLower(inverse, "unit");
  clearAboveDiagonal(inverse);
  fill(inverse.diagonal(), 1);
  solveUpper(a, inverse);
  permuteColumns(inverse, invertPermutation(rowOrder));
  return norm(inverse) < Infinity;
}

/** Allocates A⁻¹, unless A is singular. */
export function inverseOf(a: Dense): Dense | undefined {
  const inverse = Dense.allocate(a.rows, a.cols, a.field);
  return scoped(() => invertGeneral(inverse, clone(a))) ? inverse : undefined;
}

/** Overwrites A with its Cholesky factor. False if it has none. */
export function tryCholesky(a: Dense): boolean {
  try {
    cholesky(a);
    return true;
  } catch (error) {
    if (error instanceof Unsuitable) return false;
    throw error;
  }
}

/** Overwrites the lower triangle of a definite A with that of A⁻¹ = L⁻ᴴL⁻¹, in n³ flops. */
export function invertDefinite(a: Dense): boolean {
  if (!tryCholesky(a)) return false;
  invertLower(a);
  // Each block of rows of the product needs only the rows of L⁻¹ from there down.
  for (let start = 0; start < a.rows; start += INVERSION_PANEL) {
    const end = Math.min(a.rows, start + INVERSION_PANEL);
    const below = a.block(start, 0, a.rows - start, end);
    const own = below.columnRange(start, end);
    scoped(() => copy(below.rowRange(0, end - start), productOf(own.adjoint(), below)));
  }
  return true;
}

/** The greatest sum of moduli in a column, ‖A‖₁, and in a row, ‖A‖∞. */
export function lineNorms(a: Dense): { one: number; infinity: number } {
  const { data, rows, rowStride, imaginaryOffset } = a;
  const rowSums = new Float64Array(rows);
  let one = 0;
  for (let j = 0; j < a.cols; j++) {
    let sum = 0;
    for (let i = 0, at = a.index(0, j); i < rows; i++, at += rowStride) {
      const size = imaginaryOffset
        ? hypot(data[at], data[at + imaginaryOffset])
        : Math.abs(data[at]);
      sum += size;
      rowSums[i] += size;
    }
    one = Math.max(one, sum);
  }
  return { one, infinity: rowSums.reduce((most, sum) => Math.max(most, sum), 0) };
}

/** The γ that gives γX and its inverse about the same norm (Higham, 1986). */
export function balancingScale(x: Dense, inverse: Dense): number {
  const [own, other] = [x, inverse].map(lineNorms).map((n) => n.one ** 0.25 * n.infinity ** 0.25);
  return other / own;
}
