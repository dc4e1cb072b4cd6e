/** Implicit QR with Wilkinson's shift, for the small blocks that divide and conquer starts from. */
import { NotConverged } from "../../errors";
import { Rotation } from "../../kernels/rotations";
import type { Dense } from "../../matrix/dense";
import type { Tridiagonal } from "../../reduce/tridiagonal";
import { EPSILON, hypot, ROUNDOFF } from "../../scalar";

const SWEEPS_PER_VALUE = 30;

/**
 * Overwrites the diagonal of a block of a matrix of norm near 1 with the block's eigenvalues, in
 * no order, and multiplies the real column-major `vectors` by its eigenvectors.
 */
export function tridiagonalQr(matrix: Tridiagonal, vectors: Dense): void {
  const { diagonal, offDiagonal } = matrix;
  const negligible = (i: number): boolean =>
    Math.abs(offDiagonal[i]) <=
    ROUNDOFF * (Math.abs(diagonal[i]) + Math.abs(diagonal[i + 1]) + EPSILON);
  const rotation = new Rotation();
  for (let last = diagonal.length - 1, sweeps = 0; last > 0;) {
    let first = last;
    while (first > 0 && !negligible(first - 1)) first--;
    if (first > 0) offDiagonal[first - 1] = 0;
    if (first === last) last--;
    else if (sweeps++ < SWEEPS_PER_VALUE * diagonal.length) {
      sweep(matrix, first, last, vectors, rotation);
    } else throw new NotConverged(sweeps, last + 1);
  }
}

/** The eigenvalue of [[first, corner], [corner, last]] that is nearer to `last`, for a nonzero corner. */
export function wilkinsonShift(first: number, corner: number, last: number): number {
  const half = (first - last) / 2;
  return last - corner * (corner / (half + (half < 0 ? -1 : 1) * hypot(half, corner)));
}

function sweep(
  { diagonal, offDiagonal }: Tridiagonal,
  first: number,
  last: number,
  { data, offset, rows, colStride }: Dense,
  rotation: Rotation,
): void {
  const shift = wilkinsonShift(diagonal[last - 1], offDiagonal[last - 1], diagonal[last]);
  let lead = diagonal[first] - shift;
  let bulge = offDiagonal[first];
  for (let i = first; i < last; i++) {
    const length = rotation.eliminate(lead, bulge);
    const { cosine, sine } = rotation;
    if (i > first) offDiagonal[i - 1] = length;
    // The rotation moves sine·mixed from one diagonal entry to the other.
    const mixed = sine * (diagonal[i + 1] - diagonal[i]) + 2 * cosine * offDiagonal[i];
    diagonal[i] += sine * mixed;
    diagonal[i + 1] -= sine * mixed;
    lead = offDiagonal[i] = cosine * mixed - offDiagonal[i];
    if (i + 1 < last) {
      bulge = sine * offDiagonal[i + 1];
      offDiagonal[i + 1] *= cosine;
    }
    for (let at = offset + i * colStride, end = at + rows; at < end; at++) {
      const x = data[at];
      const y = data[at + colStride];
      data[at] = cosine * x + sine * y;
      data[at + colStride] = cosine * y - sine * x;
    }
  }
}
