/** Minimizing ½xᴴAx − Re(bᴴx) along a direction at a time (Hestenes and Stiefel, 1952). */
import { bisection } from "../eigen/hermitian/bisection";
import { addScaled, copy, scale } from "../kernels/entrywise";
import { dot } from "../kernels/matrix-vector";
import type { Dense } from "../matrix/dense";
import type { Operator } from "../matrix/operator";
import { clone } from "../matrix/transfer";
import { type Observer, unobserved } from "../observer";
import { scaleToward } from "../scalar";
import type { Goal, Outcome } from "./iteration";

export interface Directions {
  /** Overwrites r with M⁻¹r, for a definite M near A. */
  readonly precondition?: (r: Dense) => void;
  /** Follow the residual itself, instead of making it conjugate to the earlier directions. */
  readonly steepest?: boolean;
}

/** Each step's length λ, and the share β of its direction that the next one keeps. */
export interface Coefficients {
  readonly lengths: number[];
  readonly shares: number[];
}

/** The coefficients are those up to the first restart, which belong to one Lanczos process. */
export function conjugateGradients(
  a: Operator,
  goal: Goal,
  { precondition, steepest }: Directions,
  observer: Observer,
): Outcome & Coefficients {
  const [r, h, image] = [clone(goal.b), clone(goal.b), clone(goal.b)];
  const z = precondition ? image : r;
  const weigh = (): number => {
    if (precondition) {
      copy(z, r);
      precondition(z);
    }
    return dot(r, z).re;
  };
  const coefficients: Coefficients = { lengths: [], shares: [] };
  let rho = weigh();
  copy(h, z);
  for (let steps = 1, restarted = false; ; steps++) {
    a.apply(image, h);
    const curvature = dot(h, image).re;
    if (!(curvature > 0)) return { ending: "indefinite", steps, ...coefficients };
    const length = rho / curvature;
    addScaled(goal.x, h, length);
    addScaled(r, image, -length);
    const previous = rho;
    rho = weigh();
    let share = steepest ? 0 : rho / previous;
    if (!restarted && !steepest) {
      coefficients.lengths.push(length);
      coefficients.shares.push(share);
    }
    const residual = Math.sqrt(precondition ? dot(r, r).re : rho) / goal.size;
    observer.step("system-residual", residual);
    const small = residual <= goal.stopping.tolerance;
    const ending =
      (small ? goal.confirm(r) : undefined) ?? goal.interruption(steps, residual, observer);
    if (ending) return { ending, steps, ...coefficients };
    if (small) {
      // The updated residual had drifted from the true one, which now takes its place.
      observer.event("restart");
      [rho, share, restarted] = [weigh(), 0, true];
    }
    scale(h, share);
    addScaled(h, z);
  }
}

/** The extreme eigenvalues of the Lanczos matrix, which lie within those of M⁻¹A and near them. */
export function extremeRitzValues({ lengths, shares }: Coefficients): [number, number] {
  const entries = Float64Array.from(
    lengths,
    (length, k) => 1 / length + (k > 0 ? shares[k - 1] / lengths[k - 1] : 0),
  );
  const factor = scaleToward(entries.reduce((most, entry) => Math.max(most, entry), 0));
  const matrix = {
    diagonal: entries.map((entry) => entry * factor),
    offDiagonal: entries.subarray(1).map((_, k) => (factor * Math.sqrt(shares[k])) / lengths[k]),
  };
  const extreme = (which: "smallest" | "largest"): number =>
    bisection({ k: 1, which })(matrix, {}, unobserved).values[0] / factor;
  return [extreme("smallest"), extreme("largest")];
}
