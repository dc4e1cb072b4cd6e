import { forEachNonzero, type Matrix } from "../matrix/matrix";
import { EPSILON, hypot } from "../scalar";

/** For each row, or each column: the modulus of its diagonal entry, and of the others summed. */
export interface LineSums {
  readonly diagonal: Float64Array;
  /** The radii of Gershgorin's discs. */
  readonly others: Float64Array;
  /** How many terms each of `others` has. */
  readonly terms: Int32Array;
}

export interface Sums {
  readonly rows: LineSums;
  readonly cols: LineSums;
  /** The largest modulus of an entry. */
  readonly largest: number;
}

export type Dominance = "strict" | "weak" | "none";

/** The sums of factor·A. Entries that are NaN or infinite are left out. */
export function absoluteSums(matrix: Matrix, factor = 1): Sums {
  const [rows, cols] = [matrix.rows, matrix.cols].map((length) => ({
    diagonal: new Float64Array(length),
    others: new Float64Array(length),
    terms: new Int32Array(length),
  }));
  let largest = 0;
  forEachNonzero(matrix, (row, col, re, im) => {
    if (!Number.isFinite(re) || !Number.isFinite(im)) return;
    const size = im === 0 ? Math.abs(factor * re) : hypot(factor * re, factor * im);
    if (size > largest) largest = size;
    if (row === col) {
      rows.diagonal[row] = cols.diagonal[col] = size;
      return;
    }
    rows.others[row] += size;
    cols.others[col] += size;
    rows.terms[row]++;
    cols.terms[col]++;
  });
  return { rows, cols, largest };
}

/** The ∞-norm from the rows' sums, and the 1-norm from the columns'. */
export function largestSum({ diagonal, others }: LineSums): number {
  return others.reduce((largest, sum, line) => Math.max(largest, sum + diagonal[line]), 0);
}

/** A diagonal entry that equals the others' sum to within that sum's rounding is weakly dominant. */
export function dominanceOf({ diagonal, others, terms }: LineSums, line: number): Dominance {
  const rounding = terms[line] * EPSILON;
  if (diagonal[line] > others[line] * (1 + rounding)) return "strict";
  return diagonal[line] >= others[line] * (1 - rounding) ? "weak" : "none";
}

export function countDominance(sums: LineSums): Record<Dominance, number> {
  const counts = { strict: 0, weak: 0, none: 0 };
  for (let line = 0; line < sums.diagonal.length; line++) counts[dominanceOf(sums, line)]++;
  return counts;
}
