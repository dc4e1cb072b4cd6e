/** Polar iterations X ← X·f(XᴴX), which take rectangular X: Padé, Halley, and Björck and Bowie's. */
import { copy, norm, scale } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { mirrorLower } from "../kernels/hermitian";
import { productOf } from "../kernels/product";
import type { Dense } from "../matrix/dense";
import { clone } from "../matrix/transfer";
import type { Observer } from "../observer";
import { ROUNDOFF } from "../scalar";
import type { PolarIteration } from "./decompose";
import { addToDiagonal, distanceFromIdentity, gramOf, hasStalled, shifted } from "./gram";
import { balancingScale, inverseOf, invertDefinite } from "./inverse";
import { padeInverseRoot } from "./partial-fractions";

/** Nearer than this to convergence, scaling would only slow it. */
export const SCALE_ABOVE = 1e-2;

export interface GramRule {
  readonly stage: string;
  /** f(0), by which a step multiplies the small singular values. */
  readonly growth: number;
  /** Allocates f(C), or gives nothing if C is too nearly singular. It may overwrite C. */
  correction(gram: Dense, observer: Observer): Dense | undefined;
}

/** How the iterate is scaled: once to a norm of 1 unless it is nearly orthonormal, at every step, or never. */
type Scaling = "initial" | "balanced" | "none";

/** Of order 2p. Balancing saves steps, but makes the backward error grow with the condition number. */
export function padeIteration(terms: number, balanced = false): PolarIteration {
  const rule: GramRule = {
    stage: "pade-iteration",
    growth: 2 * terms,
    correction: (gram, observer) => padeInverseRoot(gram, { terms, definite: true }, observer),
  };
  const scaling = balanced ? "balanced" : "initial";
  return { square: balanced, run: (x, observer) => iterateOnGram(x, rule, scaling, observer) };
}

/** Cubic: f(C) = (C + 3I)(3C + I)⁻¹ = I/3 + (8/9)(C + I/3)⁻¹. */
export const halleyRule: GramRule = {
  stage: "halley-iteration",
  growth: 3,
  correction(gram, observer) {
    observer.count("cholesky-inversions", 1);
    addToDiagonal(gram, 1 / 3);
    if (!invertDefinite(gram)) return undefined;
    mirrorLower(gram);
    scale(gram, 8 / 9);
    addToDiagonal(gram, 1 / 3);
    return gram;
  },
};

/**
 * The series of (I − T)^(−1/2) in T = I − C up to this degree; Schulz's iteration is degree 1.
 * It needs ‖T‖ < 1. From singular values below 1 it rises steadily, as every term is positive.
 */
export function seriesRule(degree: number): GramRule {
  const coefficients = [1];
  for (let j = 1; j <= degree; j++)
    coefficients.push((coefficients[j - 1] * (2 * j - 1)) / (2 * j));
  return {
    stage: degree === 1 ? "schulz-iteration" : "series-iteration",
    growth: coefficients.reduce((sum, coefficient) => sum + coefficient),
    correction(gram) {
      const t = shifted(gram, -1);
      scale(t, -1);
      const sum = clone(t);
      scale(sum, coefficients[degree]);
      for (let j = degree - 1; j >= 0; j--) {
        addToDiagonal(sum, coefficients[j]);
        if (j > 0) scoped(() => copy(sum, productOf(sum, t)));
      }
      return sum;
    },
  };
}

export function gramIteration(rule: GramRule): PolarIteration {
  return { square: false, run: (x, observer) => iterateOnGram(x, rule, "initial", observer) };
}

/** Overwrites X with its orthonormal polar factor. False if X is singular, or too nearly so. */
export function iterateOnGram(
  x: Dense,
  rule: GramRule,
  scaling: Scaling,
  observer: Observer,
): boolean {
  observer.stage(rule.stage);
  // Enough to raise a singular value from the roundoff to 1, and then to converge.
  const mostSteps = Math.ceil(-Math.log(ROUNDOFF) / Math.log(rule.growth)) + 10;
  let previous = Infinity;
  for (let step = 0; step <= mostSteps; step++) {
    const outcome = scoped(() => {
      const gram = gramOf(x);
      if (step === 0 && scaling === "initial" && distanceFromIdentity(gram) >= 1) {
        if (!rescale(x, gram, 1 / norm(x))) return false;
      }
      const defect = distanceFromIdentity(gram);
      observer.step("polar-defect", defect);
      if (defect <= x.cols * ROUNDOFF || hasStalled(defect, previous)) return true;
      previous = defect;
      if (scaling === "balanced" && defect > SCALE_ABOVE && !balance(x, gram)) return false;
      const correction = rule.correction(gram, observer);
      if (!correction) return false;
      copy(x, productOf(x, correction));
      observer.count("polar-steps", 1);
      return undefined;
    });
    if (outcome !== undefined) return outcome;
    observer.progress(step / mostSteps);
  }
  return false;
}

function balance(x: Dense, gram: Dense): boolean {
  return scoped(() => {
    const inverse = inverseOf(x);
    return inverse !== undefined && rescale(x, gram, balancingScale(x, inverse));
  });
}

function rescale(x: Dense, gram: Dense, factor: number): boolean {
  scale(x, factor);
  scale(gram, factor * factor);
  return factor * factor < Infinity;
}
