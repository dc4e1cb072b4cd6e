import { copy, norm, scale } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { productOf } from "../kernels/product";
import type { Dense } from "../matrix/dense";
import { addToDiagonal, hermitianPart, shifted } from "../polar/gram";
import { inverseOf, tryCholesky } from "../polar/inverse";

/** Powers of a matrix whose spectral radius is 1 − 2⁻⁵³ have vanished after this many squarings. */
const MOST_SQUARINGS = 60;

/** Whether the Hermitian part of A, plus shift·I, is positive definite. */
export function isDefiniteAfterShift(a: Dense, shift: number): boolean {
  return scoped(() => {
    const part = hermitianPart(a);
    addToDiagonal(part, shift);
    return tryCholesky(part);
  });
}

/**
 * Whether every eigenvalue of A has a real part above `margin`, without finding any.
 *
 * A definite Hermitian part proves it. Otherwise the Cayley transform (B − cI)(B + cI)⁻¹ of
 * B = A − margin·I maps the right half-plane into the unit disc, and a power of norm below 1 does.
 */
export function liesRightOf(a: Dense, margin: number): boolean {
  if (isDefiniteAfterShift(a, -margin)) return true;
  return scoped(() => {
    const centre = norm(a) / Math.sqrt(a.rows);
    const power = inverseOf(shifted(a, centre - margin));
    if (!power) return false;
    scale(power, -2 * centre);
    addToDiagonal(power, 1);
    for (let squarings = 0; squarings < MOST_SQUARINGS; squarings++) {
      const size = norm(power);
      if (!(size >= 0.5 && size < Infinity)) return size < 0.5;
      scoped(() => copy(power, productOf(power, power)));
    }
    return false;
  });
}
