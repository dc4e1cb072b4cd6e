/** How far each eigenvalue moves when the matrix is perturbed. */
import { norm } from "../../kernels/entrywise";
import { scoped } from "../../kernels/heap";
import { dot } from "../../kernels/matrix-vector";
import type { Dense } from "../../matrix/dense";
import { clone } from "../../matrix/transfer";
import { EPSILON, modulus } from "../../scalar";
import { type Balanced, normalize, undoBalancing } from "./decompose";
import {
  eigenvectorAt,
  leftEigenvectors,
  rightEigenvectors,
  transformEigenvectors,
} from "./eigenvectors";
import { diagonalBlock, eigenvalueAt, type SchurForm } from "./form";

export interface Sensitivity {
  /** Wilkinson's ‖x‖·‖y‖ / |yᴴx|, for the matrix before it was balanced. */
  readonly conditionNumbers: Float64Array;
  /** From the balanced diagonal block that a value belongs to, which is all that it depends on. */
  readonly errorBounds: Float64Array;
}

/** T is the computed Schur form of a normalized, balanced matrix. Z is needed if that was scaled. */
export function measureSensitivity({ t, z }: SchurForm, balanced: Balanced): Sensitivity {
  const iterated = balanced.blocks.filter(({ start, end }) => end - start > 1);
  const noise = Math.max(0, ...iterated.map((range) => backwardError(diagonalBlock(t, range))));
  const conditionNumbers = scoped(() => {
    const { conditions, ...vectors } = conditionsOf(t, noise);
    if (!balanced.scales || !z) return conditions;
    // Scaling keeps yᴴx, but not the lengths of x and y.
    const [x, y] = (["right", "left"] as const).map((side) =>
      undoBalancing(transformEigenvectors(z, vectors[side], side), side, balanced),
    );
    const length = (packed: Dense, j: number): number => norm(eigenvectorAt(packed, t, j));
    return conditions.map((size, j) => Math.max(1, size * length(x, j) * length(y, j)));
  });
  const errorBounds = new Float64Array(t.rows);
  for (const range of iterated) {
    const block = diagonalBlock(t, range);
    const same = block.rows === t.rows && !balanced.scales;
    errorBounds.set(
      boundErrors(block, same ? conditionNumbers : conditionsWithin(block)),
      range.start,
    );
  }
  return { conditionNumbers, errorBounds };
}

/** Each entry of a computed T has met O(n) independent roundings. */
function backwardError(t: Dense): number {
  return 4 * Math.sqrt(t.rows) * EPSILON * norm(t);
}

/**
 * Values are held at least `noise` apart. Otherwise the rounding errors between the copies of a
 * repeated value would make it look defective.
 */
function conditionsOf(
  t: Dense,
  noise: number,
): { conditions: Float64Array; right: Dense; left: Dense } {
  const [right, left] = [rightEigenvectors(t, noise), leftEigenvectors(t, noise)];
  const conditions = Float64Array.from({ length: t.rows }, (_, j) => {
    const overlap = dot(eigenvectorAt(left, t, j), eigenvectorAt(right, t, j));
    return Math.max(1, 1 / modulus(overlap));
  });
  return { conditions, right, left };
}

function conditionsWithin(block: Dense): Float64Array {
  return scoped(() => {
    const t = clone(block);
    normalize(t);
    return conditionsOf(t, backwardError(t)).conditions;
  });
}

/**
 * The first-order bound κ·‖E‖, unless one of two that hold even for defective values is less:
 * (2‖T‖)^(1 − 1/n)·‖E‖^(1/n) (Elsner, 1985), or |λ| + ‖T‖.
 */
function boundErrors(t: Dense, conditions: Float64Array): Float64Array {
  const [size, backward] = [norm(t), backwardError(t)];
  const elsner = (2 * size) ** (1 - 1 / t.rows) * backward ** (1 / t.rows);
  return conditions.map((condition, j) =>
    Math.min(backward && condition * backward, elsner, modulus(eigenvalueAt(t, j)) + size),
  );
}
