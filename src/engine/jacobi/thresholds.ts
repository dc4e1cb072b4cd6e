/** Thresholds that put off small rotations during the early sweeps (Papadimitriou, 1993). */
import { modulusAt } from "../factor/pivoting";
import type { Dense } from "../matrix/dense";
import { pairCount } from "./orderings";
import type { Skipping } from "./rotations";

/** The matrix at the start of a sweep, which is counted from 0. */
export interface SweepStart {
  readonly matrix: Dense;
  readonly sweep: number;
  /** The Frobenius norm of its off-diagonal part. */
  readonly off: number;
  /** The largest entry of the input. */
  readonly size: number;
}

/** Entries that are all equal must not fall below their own mean through rounding. */
const JUST_UNDER = 1 - 1e-10;

function rootMeanSquare({ matrix, off }: SweepStart): number {
  return (JUST_UNDER * off) / Math.sqrt(2 * pairCount(matrix.cols));
}

function sumAboveDiagonal(a: Dense): number {
  let sum = 0;
  for (let j = 1; j < a.cols; j++) for (let i = 0; i < j; i++) sum += modulusAt(a, i, j);
  return sum;
}

export const THRESHOLDS = {
  none: () => ({}),
  wilkinson: ({ sweep, size }) => ({ threshold: size * 2 ** -([3, 6, 10, 18][sweep] ?? Infinity) }),
  rutishauser: ({ matrix, sweep }) => ({
    threshold: sweep < 3 ? sumAboveDiagonal(matrix) / (5 * matrix.cols ** 2) : 0,
  }),
  modi: ({ sweep, off }) => ({ threshold: off * ([1e-2, 1e-4, 1e-6][sweep] ?? 0) }),
  "kahan-corneil": (start) => ({
    threshold: rootMeanSquare(start),
    decay: 1 / pairCount(start.matrix.cols),
  }),
  "modified-kahan-corneil": (start) => ({ threshold: rootMeanSquare(start) }),
} as const satisfies Record<string, (start: SweepStart) => Skipping>;

export type ThresholdName = keyof typeof THRESHOLDS;
