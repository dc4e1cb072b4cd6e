import { permuteColumns, scale } from "../kernels/entrywise";
import type { Dense } from "../matrix/dense";
import type { Observer } from "../observer";
import type { Bidiagonal } from "../reduce/bidiagonal";

export interface SingularVectors {
  readonly left: Dense;
  readonly right: Dense;
}

/**
 * Finds B = UΣVᵀ and returns Σ, descending; B is overwritten. `vectors`, if given, are real
 * identities that become U and V.
 */
export type BidiagonalSolver = (
  matrix: Bidiagonal,
  vectors: SingularVectors | undefined,
  observer: Observer,
) => Float64Array;

/** Makes a diagonal nonnegative and descending, and has the vectors' columns follow. */
export function sortSingularValues(
  diagonal: Float64Array,
  left: readonly Dense[],
  right: readonly Dense[],
): Float64Array {
  diagonal.forEach((value, j) => {
    if (value < 0) for (const vectors of right) scale(vectors.column(j), -1);
  });
  const values = diagonal.map(Math.abs);
  const order = Array.from(values.keys()).sort((a, b) => values[b] - values[a]);
  for (const vectors of [...left, ...right]) permuteColumns(vectors, order);
  return Float64Array.from(order, (j) => values[j]);
}

/** The singular values of [f g; 0 h], larger first, each to a few units in the last place. */
export function twoByTwoValues(f: number, g: number, h: number): [number, number] {
  const [big, small] = [Math.max(Math.abs(f), Math.abs(h)), Math.min(Math.abs(f), Math.abs(h))];
  const larger = Math.hypot(big + small, g) / 2 + Math.hypot(big - small, g) / 2;
  return [larger, larger === 0 ? 0 : (big / larger) * small];
}

/**
 * The least μⱼ of μ₁ = |d₁|, μⱼ₊₁ = |dⱼ₊₁|·μⱼ/(μⱼ + |eⱼ|). It is 1/‖B⁻¹‖₁, and so within a
 * factor √n of the smallest singular value (Demmel and Kahan, 1990).
 */
export function estimateSmallest({ diagonal, offDiagonal }: Bidiagonal): number {
  let mu = Math.abs(diagonal[0] ?? 0);
  let least = mu;
  for (let j = 0; j < offDiagonal.length && mu > 0; j++) {
    mu = Math.abs(diagonal[j + 1]) * (mu / (mu + Math.abs(offDiagonal[j])));
    least = Math.min(least, mu);
  }
  return least;
}
