import type { Dense } from "../../matrix/dense";
import type { Field } from "../../matrix/matrix";
import type { Observer } from "../../observer";
import type { Tridiagonal } from "../../reduce/tridiagonal";

/** Eigenvalues, ascending, and their orthonormal vectors in the heap. */
export interface HermitianEigen {
  readonly values: Float64Array;
  readonly vectors?: Dense;
  /** How far each value may lie from the tridiagonal matrix's, from a solver that knows. */
  readonly radii?: Float64Array;
}

export interface TridiagonalRequest {
  /** If vectors are wanted, the field to allocate them in. Their entries are real either way. */
  readonly vectors?: Field;
  /** What the user's matrix was multiplied by, for a solver that has targets to scale. */
  readonly factor?: number;
}

/** Solves a tridiagonal matrix of norm near 1, which it leaves as it is. */
export type TridiagonalSolver = (
  matrix: Tridiagonal,
  request: TridiagonalRequest,
  observer: Observer,
) => HermitianEigen;
