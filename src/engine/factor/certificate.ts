/** Whether a Hermitian matrix is positive definite, allowing for rounding (Rutishauser, 1990, §3.4). */
import { Unsuitable } from "../errors";
import { scoped } from "../kernels/heap";
import type { Matrix } from "../matrix/matrix";
import { toDense } from "../matrix/transfer";
import { type Observer, unobserved } from "../observer";
import { EPSILON, scaleToward } from "../scalar";
import type { Structure } from "../structure/analyse";
import { hasNegativeMinor } from "../structure/definiteness";
import { absoluteSums, countDominance } from "../structure/sums";
import { cholesky } from "./cholesky";
import { balancingScale, scaleLines } from "./scaling";

export type Verdict = "definite" | "not-definite" | "undecidable";

/**
 * Rounding in Cholesky's factorization moves the eigenvalues by at most τ = ε(n + 2)·trace(A). So
 * A is definite if A − τI has a factor, and is not if A + τI has none.
 *
 * @param factored Whether A itself has a factor, which settles one of the two questions.
 * @param graded Scale to a diagonal near 1 first, because τ is pessimistic for graded matrices.
 */
export function certifyDefinite(
  { matrix, structure }: { matrix: Matrix; structure: Structure },
  factored: boolean,
  graded: boolean,
  observer: Observer = unobserved,
): Verdict {
  const n = matrix.rows;
  if (!structure.positiveDiagonal) return "not-definite";
  const { rows } = absoluteSums(matrix);
  if (countDominance(rows).strict === n) return "definite";
  const roots = rows.diagonal.map(Math.sqrt);
  if (!factored && hasNegativeMinor(matrix, roots)) return "not-definite";
  return scoped(() => {
    const a = toDense(matrix, graded ? 1 : balancingScale(structure));
    const weights = roots.map((root) => scaleToward(root));
    if (graded) scaleLines(a, weights, weights);
    let trace = 0;
    for (let i = 0; i < n; i++) trace += a.re(i, i);
    const shift = (factored ? -1 : 1) * EPSILON * (n + 2) * trace;
    for (let i = 0; i < n; i++) a.set(i, i, a.re(i, i) + shift);
    try {
      cholesky(a, observer, structure.lowerBandwidth);
      return factored ? "definite" : "undecidable";
    } catch (error) {
      if (!(error instanceof Unsuitable)) throw error;
      return factored ? "undecidable" : "not-definite";
    }
  });
}
