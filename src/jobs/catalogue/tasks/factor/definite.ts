/** Cholesky's factorization as both the cholesky and the solve task run it. */
import { Unsuitable } from "../../../../engine/errors";
import { certifyDefinite } from "../../../../engine/factor/certificate";
import { cholesky } from "../../../../engine/factor/cholesky";
import { diagonalModuli } from "../../../../engine/factor/lu";
import type { Dense } from "../../../../engine/matrix/dense";
import { toDense } from "../../../../engine/matrix/transfer";
import type { Observer } from "../../../../engine/observer";
import { Misfit } from "../../../failure";
import { figure } from "../../../wording";
import { isGraded } from "../../common/operands";
import type { Operand } from "../../types";

/** What to do instead, for a matrix that is indefinite and for one that may be semidefinite. */
export interface Alternatives {
  readonly indefinite: string;
  readonly semidefinite: string;
}

/** Allocates the L of factor·A, or refuses with the pivot that failed. */
export function choleskyFactor(
  a: Operand,
  factor: number,
  instead: Alternatives,
  observer: Observer,
): Dense {
  observer.stage("cholesky");
  const l = toDense(a.matrix, factor);
  try {
    cholesky(l, observer, a.structure.lowerBandwidth);
    return l;
  } catch (error) {
    if (!(error instanceof Unsuitable)) throw error;
    const value = l.re(error.index, error.index) / factor;
    const pivot = `pivot ${error.index + 1} is ${value === 0 ? "zero" : figure(value)}`;
    if (value < 0 && certifyDefinite(a, false, isGraded(a.structure)) === "not-definite") {
      throw new Misfit(`The matrix is not positive definite: ${pivot}.`, instead.indefinite);
    }
    throw new Misfit(
      `The matrix is not positive definite to working precision: ${pivot}.`,
      instead.semidefinite,
    );
  }
}

/** The pivots lₖₖ² of A, from the L of factor·A. */
export function choleskyPivots(l: Dense, factor: number): Float64Array {
  return diagonalModuli(l).map((root) => (root * root) / factor);
}

/** Why the matrix has no Cholesky factor, as a clause, if its symmetry is the reason. */
export function notHermitian({ structure }: Operand): string | undefined {
  if (structure.hermitian) return undefined;
  return `the matrix is not ${structure.field === "real" ? "symmetric" : "Hermitian"}`;
}
