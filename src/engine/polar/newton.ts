/** Newton's iteration for the polar factor, X ← (γX + X⁻ᴴ/γ)/2 (Higham, 1986). */
import { addScaled, copy, norm, scale } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import type { Dense } from "../matrix/dense";
import type { Observer } from "../observer";
import { EPSILON, ROUNDOFF } from "../scalar";
import type { PolarIteration } from "./decompose";
import { gramOf, shifted } from "./gram";
import { iterateOnGram, SCALE_ABOVE, seriesRule } from "./gram-iterations";
import { balancingScale, inverseOf, lineNorms } from "./inverse";

const MOST_STEPS = 100;
/** ‖XᴴX − I‖₁ from which Schulz's products converge as fast as Newton's inverses. */
const SCHULZ_RADIUS = 0.1;

export interface NewtonOptions {
  readonly scaling: boolean;
  /** Whether to finish with Schulz's iteration. */
  readonly schulz: boolean;
}

export function newtonIteration(options: NewtonOptions): PolarIteration {
  // Inverses by partial pivoting spoil it on some ill-conditioned matrices, such as Vandermonde's.
  return {
    square: true,
    guarded: options.scaling,
    run: (x, observer) => iterate(x, options, observer),
  };
}

function iterate(x: Dense, { scaling, schulz }: NewtonOptions, observer: Observer): boolean {
  observer.stage("newton-iteration");
  const n = x.cols;
  let change = Infinity;
  for (let step = 0; step < MOST_STEPS; step++) {
    if (schulz && isNearlyOrthonormal(x, SCHULZ_RADIUS, (t) => lineNorms(t).one)) {
      return iterateOnGram(x, seriesRule(1), "none", observer);
    }
    if (isNearlyOrthonormal(x, n * ROUNDOFF, norm)) return true;
    const move = scoped(() => newtonStep(x, scaling && change > SCALE_ABOVE));
    if (!move) return false;
    change = move.distance / norm(x);
    observer.step("newton-change", [change, move.gamma]);
    observer.count("lu-inversions", 1);
    observer.count("polar-steps", 1);
    // The error left by an unscaled step is about half the square of its length.
    if (move.gamma === 1 && move.distance <= Math.sqrt(EPSILON) * n ** 0.25) return true;
    observer.progress(1 - 0.8 ** (step + 1));
  }
  return false;
}

interface Move {
  readonly gamma: number;
  readonly distance: number;
}

/** One step in place; nothing if X is singular. */
export function newtonStep(x: Dense, scaled: boolean, adjoint = true): Move | undefined {
  const inverse = inverseOf(x);
  if (!inverse) return undefined;
  const gamma = scaled ? balancingScale(x, inverse) : 1;
  const next = adjoint ? inverse.adjoint() : inverse;
  scale(next, 0.5 / gamma);
  addScaled(next, x, 0.5 * gamma);
  addScaled(x, next, -1);
  const distance = norm(x);
  copy(x, next);
  return { gamma, distance };
}

/** The trace of XᴴX − I is cheap and at most n times its norm, so it usually saves the product. */
function isNearlyOrthonormal(x: Dense, radius: number, measure: (t: Dense) => number): boolean {
  const n = x.cols;
  if (Math.abs(norm(x) ** 2 - n) > n * (radius + n * EPSILON)) return false;
  return scoped(() => measure(shifted(gramOf(x), -1))) <= radius;
}
