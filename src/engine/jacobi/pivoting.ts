import { partialPivotLu } from "../factor/lu";
import { pivotedQr } from "../factor/pivoted-qr";
import { permuteColumns } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { clone } from "../matrix/transfer";
import type { Subproblem } from "./block-sweep";

export type Pivoting = "lu" | "qr";

/**
 * Reorders a solved subproblem so that the leading block of its vectors is far from singular.
 * That bounds the block rotation's angles away from π/2, which is what cyclic Jacobi needs in
 * order to converge (Drmač, 2009). Returns the flops.
 */
export function pivotVectors(
  { all, matrix, vectors, split }: Subproblem,
  pivoting: Pivoting,
): number {
  scoped(() => {
    const top = vectors.rowRange(0, split);
    const order =
      pivoting === "lu"
        ? partialPivotLu(clone(top.transpose())).rowOrder
        : pivotedQr(clone(top)).order;
    permuteColumns(all, order);
    permuteColumns(matrix.transpose(), order);
  });
  return (pivoting === "lu" ? 1 : 2) * (all.cols - split / 3) * split ** 2;
}
