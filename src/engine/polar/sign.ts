/** The matrix sign function, by iterations that need no eigenvalues (Roberts, 1971). */
import { copy, norm } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { productOf } from "../kernels/product";
import type { Dense } from "../matrix/dense";
import { clone } from "../matrix/transfer";
import type { Observer } from "../observer";
import { ROUNDOFF } from "../scalar";
import { distanceFromIdentity, hasStalled } from "./gram";
import { SCALE_ABOVE } from "./gram-iterations";
import { newtonStep } from "./newton";
import { padeInverseRoot } from "./partial-fractions";

const MOST_STEPS = 100;
/** Where ‖X‖ is huge, the usual test passes long before the error stops falling. Below this, trust it. */
const SMALL_DEFECT = 1e-9;

export interface SignIteration {
  readonly stage: string;
  /** The order of convergence, which is also how much a step can magnify a small real part. */
  readonly order: number;
  /** One step in place, given X² and its distance from I. False if it meets a singular matrix. */
  step(x: Dense, square: Dense, defect: number, observer: Observer): boolean;
}

/** X ← (γX + X⁻¹/γ)/2 */
export function newtonSign(scaling: boolean): SignIteration {
  return {
    stage: "newton-iteration",
    order: 2,
    step(x, _, defect, observer) {
      observer.count("lu-inversions", 1);
      return newtonStep(x, scaling && defect > SCALE_ABOVE, false) !== undefined;
    },
  };
}

/** X ← X·r(X²), of order 2p. */
export function padeSign(terms: number): SignIteration {
  return {
    stage: "pade-iteration",
    order: 2 * terms,
    step(x, square, _, observer) {
      const correction = padeInverseRoot(square, { terms, definite: false }, observer);
      if (correction) copy(x, productOf(x, correction));
      return correction !== undefined;
    },
  };
}

/** Allocates sign(A); nothing if an iterate is singular or there is no convergence. */
export function matrixSign(
  a: Dense,
  iteration: SignIteration,
  observer: Observer,
): { sign: Dense; steps: number } | undefined {
  observer.stage(iteration.stage);
  const x = clone(a);
  let previous = Infinity;
  for (let step = 0; step <= MOST_STEPS; step++) {
    const converged = scoped(() => {
      const square = productOf(x, x);
      const defect = distanceFromIdentity(square);
      observer.step("sign-defect", defect);
      const settled = defect <= SMALL_DEFECT || (defect < SCALE_ABOVE && defect > previous / 2);
      if (settled && defect <= x.rows * ROUNDOFF * norm(x) ** 2) return true;
      if (hasStalled(defect, previous)) return true;
      previous = defect;
      observer.count("sign-steps", 1);
      return iteration.step(x, square, defect, observer) ? undefined : false;
    });
    if (converged !== undefined) return converged ? { sign: x, steps: step } : undefined;
    observer.progress(1 - 0.85 ** (step + 1));
  }
  return undefined;
}
