/**
 * Davies and Modi's (1986) finish: once a Hermitian matrix is nearly diagonal, with distinct
 * diagonal entries, one transformation built from matrix products replaces the last sweeps.
 */
import { addScaled, copy, norm } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { multiply, multiplyAdd, productOf } from "../kernels/product";
import { Dense } from "../matrix/dense";
import { clone } from "../matrix/transfer";
import type { Observer } from "../observer";
import { EPSILON } from "../scalar";
import { diagonalOf, largestOffDiagonal, mirrorUpper } from "./measures";
import type { Workspace } from "./workspace";

const TRIGGER = 1e-3;
/** The series for U is cut short, so U is used only if ‖UUᴴ − I‖ is within this many n·ε. */
const LARGEST_LOSS = 2;

/**
 * Applies the finish if it is safe, and says whether it did. The matrix must not be diagonal yet.
 * @param size the largest entry of the input, which makes the test independent of units.
 */
export function tryFinish(work: Workspace, size: number, observer: Observer): boolean {
  const error = expectedError(work.matrix, size);
  observer.step("davies-modi-test", error);
  if (!(error < TRIGGER)) return false;
  return scoped(() => {
    const u = nearlyUnitary(work.matrix);
    const spare = Dense.identity(u.rows, u.rows, u.field);
    multiplyAdd(spare, u, u.adjoint(), -1);
    if (!(norm(spare) <= LARGEST_LOSS * u.rows * EPSILON)) {
      observer.event("rejection", error);
      return false;
    }
    const { matrix, vectors } = work;
    multiply(spare, u, matrix);
    multiply(matrix, spare, u.adjoint());
    mirrorUpper(matrix);
    if (vectors) {
      copy(spare, vectors);
      multiply(vectors, spare, u.adjoint());
    }
    return true;
  });
}

/** The terms that the finish neglects; infinite while two diagonal entries coincide. */
function expectedError(a: Dense, size: number): number {
  const n = a.rows;
  const sorted = diagonalOf(a).sort();
  let gap = Infinity;
  for (let i = 1; i < n; i++) gap = Math.min(gap, sorted[i] - sorted[i - 1]);
  const largest = largestOffDiagonal(a);
  const [angle, entry] = [largest / gap, largest / size];
  return n * n * Math.max(n * angle ** 4, entry * angle ** 2, entry * angle ** 3);
}

/** Allocates I + X + X²/2 + X³/6, for the skew X that cancels the off-diagonal to second order. */
function nearlyUnitary(a: Dense): Dense {
  const u = Dense.identity(a.rows, a.rows, a.field);
  scoped(() => {
    const diagonal = diagonalOf(a);
    const off = clone(a);
    for (let j = 0; j < a.cols; j++) off.set(j, j, 0);
    const x = divideByGaps(clone(off), diagonal);
    const coupled = productOf(x, off);
    copy(off, coupled, 0.5);
    addScaled(off, coupled.adjoint(), 0.5);
    addScaled(x, divideByGaps(off, diagonal));
    multiply(coupled, x, x, 0.5);
    addScaled(u, x);
    addScaled(u, coupled);
    multiplyAdd(u, coupled, x, 1 / 3);
  });
  return u;
}

/** Divides entry (i, j) by dᵢ − dⱼ, and clears the diagonal. */
function divideByGaps(a: Dense, diagonal: Float64Array): Dense {
  for (const plane of a.planes()) {
    for (let j = 0; j < a.cols; j++) {
      for (let i = 0, at = plane.index(0, j); i < a.rows; i++, at++) {
        plane.data[at] = i === j ? 0 : plane.data[at] / (diagonal[i] - diagonal[j]);
      }
    }
  }
  return a;
}
