/** The correction equation of Jacobi–Davidson and of Rayleigh quotient iteration, by MINRES. */
import { addScaled, copy, fill, norm, scale } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { dot } from "../kernels/matrix-vector";
import { projectOut } from "../krylov/orthogonalize";
import { Dense } from "../matrix/dense";
import type { Operator } from "../matrix/operator";
import { EPSILON, hypot } from "../scalar";

/** Π(A − ηI)Π·t = −r, where Π projects out the orthonormal `window`. */
export interface CorrectionEquation {
  readonly operator: Operator;
  readonly shift: number;
  readonly window: Dense;
  readonly residual: Dense;
}

/**
 * Overwrites t, which comes out orthogonal to the window, by MINRES from zero (Paige and Saunders,
 * 1975): the projected matrix may be indefinite. Stops after `mostSteps` products, or once the
 * equation's residual has shrunk by `reduction`. Returns the products that it took.
 */
export function solveCorrection(
  t: Dense,
  equation: CorrectionEquation,
  mostSteps: number,
  reduction = 100 * EPSILON,
): number {
  const { operator, shift, window, residual } = equation;
  return scoped(() => {
    const vector = (): Dense => Dense.zeros(t.rows, 1, t.field);
    // Lanczos's three vectors, and the last two columns of V·R⁻¹, where T = QR by rotations.
    let [before, v, next, older, latest] = Array.from({ length: 5 }, vector);
    let [earlier, last] = [IDENTITY, IDENTITY];
    fill(t, 0);
    copy(v, residual, -1);
    projectOut(v, window);
    const size = norm(v);
    let [remaining, length, coupling, steps] = [size, size, 0, 0];
    while (steps < mostSteps && Math.abs(remaining) > reduction * size && 1 / length < Infinity) {
      scale(v, 1 / length);
      operator.apply(next, v);
      steps++;
      addScaled(next, before, -coupling);
      const quotient = dot(v, next).re;
      addScaled(next, v, -quotient);
      projectOut(next, window);
      length = norm(next);
      // T's new column is (coupling, quotient − η, length); the last two rotations reach it.
      const turned = earlier.cosine * coupling;
      const beside = last.cosine * turned + last.sine * (quotient - shift);
      const pending = last.cosine * (quotient - shift) - last.sine * turned;
      const pivot = hypot(pending, length);
      if (!(1 / pivot < Infinity)) break;
      scale(older, (-earlier.sine * coupling) / pivot);
      addScaled(older, latest, -beside / pivot);
      addScaled(older, v, 1 / pivot);
      [earlier, last] = [last, { cosine: pending / pivot, sine: length / pivot }];
      addScaled(t, older, last.cosine * remaining);
      remaining *= -last.sine;
      coupling = length;
      [before, v, next, older, latest] = [v, next, before, latest, older];
    }
    projectOut(t, window);
    return steps;
  });
}

const IDENTITY = { cosine: 1, sine: 0 };
