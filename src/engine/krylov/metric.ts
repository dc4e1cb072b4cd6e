/** The inner product for a pencil's Lanczos vectors. */
import { scoped } from "../kernels/heap";
import { type Operator, toOperator } from "../matrix/operator";
import type { Observer } from "../observer";
import { shifted } from "../sparse/scaling";
import { type HermitianPencil, scaledEntries, type ScaledOperator } from "./pencil";

/** Relative to ‖B‖: eigenvalues above the first make B definite, and below minus the second, indefinite. */
const DEFINITE = 1e-11;
const INDEFINITE = 1e-13;
const WEIGHTS = [1, 1e-4];

/**
 * B itself if it is safely definite. A singular B gives its null space no length, so errors there
 * would grow unseen. But (A − σB)⁻¹B is self-adjoint in every combination B + c·A, and that is
 * definite where A is so on B's null space.
 */
export function chooseMetric(
  a: ScaledOperator,
  b: ScaledOperator,
  pencil: HermitianPencil,
  observer: Observer,
): Operator | "indefinite" | "degenerate" {
  const mass = scaledEntries(b);
  const isDefinite = (matrix: typeof mass): boolean =>
    scoped(() => pencil.factor(matrix, observer).inertia.positive === matrix.rows);
  if (isDefinite(shifted(mass, DEFINITE * b.norm))) return b.operator;
  if (!isDefinite(shifted(mass, -INDEFINITE * (b.norm || 1)))) return "indefinite";
  const stiffness = scaledEntries(a);
  for (const weight of WEIGHTS) {
    const sum = shifted(mass, (-weight * (b.norm || 1)) / (a.norm || 1), stiffness);
    if (isDefinite(sum)) return toOperator(sum, 1, true);
  }
  return "degenerate";
}
