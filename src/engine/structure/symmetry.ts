import { forEachNonzero, isNonzero, type Matrix, positionOf } from "../matrix/matrix";
import { scaleToward } from "../scalar";
import type { Structure } from "./analyse";

/** The scores are shares of the nonzeros off the diagonal, and are 1 if there are none. */
export interface SymmetryScores {
  /** Those whose mirror image is not zero. */
  readonly pattern: number;
  /** Those equal to their mirror image. */
  readonly symmetric: number;
  /** Those equal to its conjugate. */
  readonly hermitian: number;
  /** ‖A − Aᴴ‖ / 2‖A‖ in the Frobenius norm: 0 if Hermitian, 1 if skew, NaN if not finite. */
  readonly skewShare: number;
}

/** For a square matrix. */
export function symmetryScores(matrix: Matrix, { largest }: Structure): SymmetryScores {
  const scale = scaleToward(largest);
  const tally = { offDiagonal: 0, pattern: 0, symmetric: 0, hermitian: 0, skew: 0, whole: 0 };
  forEachNonzero(matrix, (row, col, re, im) => {
    const mirror = positionOf(matrix, col, row);
    const paired = isNonzero(matrix, mirror);
    const mirrorRe = paired ? matrix.re[mirror] : 0;
    const mirrorIm = paired && matrix.im ? matrix.im[mirror] : 0;
    const gap = (re * scale - mirrorRe * scale) ** 2 + (im * scale + mirrorIm * scale) ** 2;
    // An unpaired entry stands for its mirror image too, which is never visited.
    tally.skew += paired ? gap : 2 * gap;
    tally.whole += (re * scale) ** 2 + (im * scale) ** 2;
    if (row === col) return;
    tally.offDiagonal++;
    if (paired) tally.pattern++;
    if (re === mirrorRe && im === mirrorIm) tally.symmetric++;
    if (re === mirrorRe && im === -mirrorIm) tally.hermitian++;
  });
  const share = (count: number): number => (tally.offDiagonal ? count / tally.offDiagonal : 1);
  return {
    pattern: share(tally.pattern),
    symmetric: share(tally.symmetric),
    hermitian: share(tally.hermitian),
    skewShare: tally.whole === 0 ? 0 : Math.sqrt(tally.skew / tally.whole) / 2,
  };
}

/**
 * An entry of a square matrix that differs from its mirror image's conjugate by more than
 * `tolerance` times the geometric mean of their rows' sizes. Judging by rows rather than by the
 * whole keeps one huge entry from hiding the asymmetry of the rest.
 */
export function findAsymmetry(matrix: Matrix, tolerance: number): [number, number] | undefined {
  const { rows, cols, re, im } = matrix;
  const start = (col: number): number =>
    matrix.storage === "sparse" ? matrix.colStart[col] : col * rows;
  const roots = new Float64Array(cols).fill(-1);
  // Columns stand in for rows, which they match in any matrix that passes.
  const rootSize = (col: number): number => {
    if (roots[col] >= 0) return roots[col];
    let size = 0;
    for (let at = start(col); at < start(col + 1); at++) {
      size = Math.max(size, Math.abs(re[at]), im ? Math.abs(im[at]) : 0);
    }
    return (roots[col] = Math.sqrt(size));
  };
  for (let col = 0; col < cols; col++) {
    for (let at = start(col); at < start(col + 1); at++) {
      const row = matrix.storage === "sparse" ? matrix.rowIndex[at] : at - start(col);
      const mirror = positionOf(matrix, col, row);
      const realGap = Math.abs(re[at] - (mirror < 0 ? 0 : re[mirror]));
      const gap = realGap + (im ? Math.abs(im[at] + (mirror < 0 ? 0 : im[mirror])) : 0);
      if (gap > 0 && gap > tolerance * rootSize(row) * rootSize(col)) return [row, col];
    }
  }
  return undefined;
}
