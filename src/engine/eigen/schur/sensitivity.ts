/** How far each eigenvalue moves when the matrix is perturbed. */
import { norm } from "../../kernels/entrywise";
import { scoped } from "../../kernels/heap";
import { dot } from "../../kernels/matrix-vector";
import type { Dense } from "../../matrix/dense";
import { clone } from "../../matrix/transfer";
import { EPSILON, modulus } from "../../scalar";
import { normalize } from "./decompose";
import { eigenvectorAt, leftEigenvectors, rightEigenvectors } from "./eigenvectors";
import { eigenvalueAt } from "./form";

/** Wilkinson's 1 / |yᴴx| for each value of T, from its packed unit eigenvectors. */
export function conditionNumbers(t: Dense, right: Dense, left: Dense): Float64Array {
  return Float64Array.from({ length: t.rows }, (_, j) => {
    const overlap = dot(eigenvectorAt(left, t, j), eigenvectorAt(right, t, j));
    return Math.max(1, 1 / modulus(overlap));
  });
}

/** The same for a Schur form of any norm, whose eigenvectors are not otherwise wanted. */
export function conditionNumbersOf(form: Dense): Float64Array {
  return scoped(() => {
    const t = clone(form);
    normalize(t);
    return conditionNumbers(t, rightEigenvectors(t), leftEigenvectors(t));
  });
}

/**
 * First-order bounds κ·‖E‖ on the errors of the values in a computed T. Its backward error E is
 * a sum of O(n) independent roundings for each entry, and is taken as 4√n·ε·‖T‖. No bound exceeds
 * |λ| + ‖T‖, since all eigenvalues lie within ‖T‖ of zero.
 */
export function errorBounds(t: Dense, conditions: Float64Array): Float64Array {
  const size = norm(t);
  const backward = 4 * Math.sqrt(t.rows) * EPSILON * size;
  return conditions.map((condition, j) =>
    Math.min(backward && condition * backward, modulus(eigenvalueAt(t, j)) + size),
  );
}
