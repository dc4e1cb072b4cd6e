/** What the one-sided methods share: AV = W with orthogonal columns is the SVD, but for norms. */
import { extendBasis } from "../factor/basis";
import { copy, norm } from "../kernels/entrywise";
import { Dense } from "../matrix/dense";
import { ROUNDOFF, scaleToward, SMALLEST_NORMAL } from "../scalar";
import type { SingularVectors } from "../svd/bidiagonal-solver";
import type { Svd } from "../svd/decompose";
import type { Workspace } from "./workspace";

/**
 * A column whose squared length is below this counts as zero. Without it, the rounding error that
 * stands for a null column shrinks for ever and never becomes orthogonal to the rest.
 */
export const SQUARED_FLOOR = SMALLEST_NORMAL / ROUNDOFF;

/**
 * The factor that puts a matrix of this norm just below where squares overflow. Inner products
 * then need no scaling of their own, and the floor lies at 1e-296 of the norm.
 */
export function scaleForSquares(size: number): number {
  return scaleToward(size, 500);
}

/** Allocates the SVD of a matrix that was scaled by `factor` and has been given orthogonal columns. */
export function svdOfColumns(work: Workspace, factor: number): Svd {
  const { rows, cols, field } = work.matrix;
  const values = new Float64Array(cols);
  const vectors = work.vectors && {
    left: Dense.allocate(rows, cols, field),
    right: Dense.allocate(cols, cols, field),
  };
  extractSvd(work, factor, values, vectors);
  return { values, vectors };
}

/** Writes the columns' lengths in descending order, and the vectors that go with them. */
export function extractSvd(
  { matrix, vectors: right }: Workspace,
  factor: number,
  values: Float64Array,
  vectors?: SingularVectors,
): void {
  const lengths: number[] = [];
  const order: number[] = [];
  // Insertion suits both a tiny matrix and one that the sweeps have nearly sorted.
  for (let j = 0; j < matrix.cols; j++) {
    const length = (lengths[j] = norm(matrix.column(j)));
    let place = j;
    for (; place > 0 && lengths[order[place - 1]] < length; place--)
      order[place] = order[place - 1];
    order[place] = j;
  }
  order.forEach((from, j) => (values[j] = lengths[from] / factor));
  if (!vectors || !right) return;
  let rank = 0;
  order.forEach((from, j) => {
    copy(vectors.right.column(j), right.column(from));
    // The margin covers a length that the sweeps rounded to the other side of the floor.
    if (lengths[from] ** 2 < 2 * SQUARED_FLOOR) return;
    copy(vectors.left.column(rank++), matrix.column(from), 1 / lengths[from]);
  });
  extendBasis(vectors.left, rank);
}
