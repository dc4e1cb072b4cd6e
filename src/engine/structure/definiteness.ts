import { forEachNonzero, type Matrix } from "../matrix/matrix";
import { EPSILON, hypot } from "../scalar";
import { envelopeLayout, hasCholeskyFactor } from "./envelope-cholesky";
import type { Components } from "./graph";
import type { Ordering } from "./permute";
import { dominanceOf, type LineSums } from "./sums";

/** Multiplications that a factorization may take: a few tenths of a second. */
const MOST_WORK = 3e8;
const MOST_ENTRIES = 1e7;

export interface Definiteness {
  /** "semidefinite" includes a matrix that rounding cannot tell from a semidefinite one. */
  readonly kind: "definite" | "semidefinite" | "indefinite" | "unknown";
  /** The sign of a definite or semidefinite matrix. */
  readonly sign: 1 | -1;
}

/** What is already known of the matrix. */
export interface Evidence {
  readonly rowSums: LineSums;
  readonly components: Components;
  /** An ordering that may have a smaller profile. */
  readonly ordering: Ordering;
}

/**
 * Classifies a finite Hermitian matrix by its diagonal, its 2 × 2 minors or Gershgorin's discs
 * where they decide, and otherwise by Cholesky's factorization if that is cheap.
 */
export function definitenessOf(matrix: Matrix, evidence: Evidence): Definiteness {
  const sign = signOfDiagonal(matrix);
  const roots = evidence.rowSums.diagonal.map(Math.sqrt);
  if (sign === undefined || hasNegativeMinor(matrix, roots)) return { kind: "indefinite", sign: 1 };
  const byDiscs = classifyByDiscs(evidence);
  if (byDiscs === "definite") return { kind: byDiscs, sign };
  const byFactor = classifyByFactor(matrix, sign, roots, evidence.ordering);
  return { kind: byFactor === "definite" || byDiscs === "unknown" ? byFactor : byDiscs, sign };
}

/** Nothing if both signs occur. */
function signOfDiagonal(matrix: Matrix): 1 | -1 | undefined {
  const signs = new Set<number>();
  forEachNonzero(matrix, (row, col, re) => {
    if (row === col) signs.add(Math.sign(re));
  });
  if (signs.size > 1) return undefined;
  return signs.has(-1) ? -1 : 1;
}

/** Whether some |aᵢⱼ| exceeds √(aᵢᵢaⱼⱼ) by more than rounding. */
export function hasNegativeMinor(matrix: Matrix, roots: Float64Array): boolean {
  let found = false;
  forEachNonzero(matrix, (row, col, re, im) => {
    if (row > col && hypot(re, im) > roots[row] * roots[col] * (1 + 8 * EPSILON)) found = true;
  });
  return found;
}

/** Dominance gives a semidefinite matrix; a strict row in each component, a definite one (Taussky). */
function classifyByDiscs({ rowSums, components }: Evidence): Definiteness["kind"] {
  const hasStrictRow = new Uint8Array(components.sizes.length);
  for (let row = 0; row < components.label.length; row++) {
    const dominance = dominanceOf(rowSums, row);
    if (dominance === "none") return "unknown";
    if (dominance === "strict") hasStrictRow[components.label[row]] = 1;
  }
  return hasStrictRow.includes(0) ? "semidefinite" : "definite";
}

/** Scales to a unit diagonal, and shifts each way by the factorization's own rounding error. */
function classifyByFactor(
  matrix: Matrix,
  sign: number,
  roots: Float64Array,
  ordering: Ordering,
): Definiteness["kind"] {
  const [natural, reordered] = [envelopeLayout(matrix), envelopeLayout(matrix, ordering)];
  const layout = reordered.work < natural.work ? reordered : natural;
  if (layout.work * (matrix.im ? 4 : 1) > MOST_WORK || layout.entries > MOST_ENTRIES) {
    return "unknown";
  }
  const factors = (shift: number): boolean =>
    hasCholeskyFactor(matrix, layout, { sign, roots, diagonal: 1 + shift });
  const rounding = 4 * (layout.bandwidth + 1) * EPSILON;
  if (factors(-rounding)) return roots.includes(0) ? "semidefinite" : "definite";
  return factors(rounding) ? "semidefinite" : "indefinite";
}
