import { largestModulus } from "../factor/pivoting";
import { addScaled, copy } from "../kernels/entrywise";
import { Dense } from "../matrix/dense";
import { clone } from "../matrix/transfer";
import type { Observer } from "../observer";
import { EPSILON } from "../scalar";
import type { OrthogonalForm } from "./orthogonal";
import { type Correction, refine, type Refinement } from "./refinement";
import { doubledAdjointResidual } from "./residual";
import type { ScaledSystem } from "./system";

export interface LeastSquares extends Refinement {
  /** The solution of least norm, for the scaled system. */
  readonly x: Dense;
}

/**
 * Minimizes ‖A·x − b‖ within the span of the form's right basis, for an A with entries near 1.
 * Refining x and its residual r together, through r + Ax = b and Aᴴr = 0, removes even the error
 * that grows with κ²‖r‖ (Björck, 1967).
 */
export function solveLeastSquares(
  system: ScaledSystem,
  { left, core, right }: OrthogonalForm,
  passes: number,
  observer: Observer,
): LeastSquares {
  const { b } = system;
  const solveFor = (coordinates: Dense): Dense => {
    core.apply(coordinates);
    return right.combine(coordinates);
  };
  const projection = left.coordinates(b);
  const r = clone(b);
  addScaled(r, left.combine(projection), -1);
  const unrefined = solveFor(projection);
  const x = clone(unrefined);

  observer.stage("refinement");
  const adjointResidualOf = doubledAdjointResidual(system.matrix, system.factor);
  const zero = Dense.zeros(x.rows, x.cols, x.field);
  const correct = (): Correction => {
    const misfit = system.residualOf(b, x, r).values;
    const tilt = right.coordinates(adjointResidualOf(zero, r).values);
    core.applyAdjoint(tilt);
    const change = left.coordinates(misfit);
    addScaled(change, tilt, -1);
    addScaled(r, misfit);
    addScaled(r, left.combine(change), -1);
    return { step: solveFor(change) };
  };
  const floors = Float64Array.from(
    { length: b.cols },
    (_, j) => EPSILON * largestModulus(b.column(j)),
  );
  let refinement = refine(x, correct, { passes, floors }, observer);
  if (refinement.forwardError > 4 * EPSILON && refinement.passes < passes) {
    // The first corrections may go to the residual, and leave x no better.
    const more = refine(x, correct, { passes: passes - refinement.passes, floors }, observer);
    refinement = { ...more, passes: refinement.passes + more.passes };
  }
  if (refinement.forwardError < 1) return { x, ...refinement };
  copy(x, unrefined);
  return { x, passes: 0, forwardError: Infinity };
}

/** Allocates the Y with X = AᴴY. That it exists shows X to be orthogonal to A's null space. */
export function multipliersOf({ left, core, right }: OrthogonalForm, x: Dense): Dense {
  const coordinates = right.coordinates(x);
  core.applyAdjoint(coordinates);
  return left.combine(coordinates);
}
