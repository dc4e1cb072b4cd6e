/** Successive overrelaxation (Young, 1950): each unknown in turn moves ω times as far as its equation asks. */
import { fill } from "../kernels/entrywise";
import { type Matrix, positionOf, type SparseMatrix } from "../matrix/matrix";
import { toSparse, transpose } from "../matrix/sparse";
import { type Observer, unobserved } from "../observer";
import { divide } from "../scalar";
import type { Goal, Outcome } from "./iteration";

/** A definite matrix's residual grows by at most the root of its condition number. */
const DIVERGED = 1e12;
/** From this multiple of the tolerance on, the residuals met in a cycle are too rough a guide. */
const NEAR = 8;
/** The contraction has settled once its drift is this small against (1 − ρ)². */
const SETTLED = 0.05;
const SCANNED = [1, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.7, 1.8, 1.85, 1.9, 1.95, 1.98, 1.99];

export class Relaxation {
  private readonly rows: SparseMatrix;
  /** The reciprocals of the diagonal, real and imaginary parts in turn. */
  private readonly reciprocals: Float64Array;

  /** For factor·A, with no zero on its diagonal. */
  constructor(matrix: Matrix, factor: number) {
    const rows = transpose(toSparse(matrix));
    const [re, im] = [rows.re.map((x) => x * factor), rows.im?.map((x) => x * factor)];
    this.rows = { ...rows, re, im };
    this.reciprocals = new Float64Array(2 * rows.cols);
    for (let i = 0; i < rows.cols; i++) {
      const at = positionOf(rows, i, i);
      const reciprocal = divide(1, { re: re[at], im: im ? im[at] : 0 });
      this.reciprocals[2 * i] = reciprocal.re;
      this.reciprocals[2 * i + 1] = reciprocal.im;
    }
  }

  /**
   * Without a given ω, it runs Gauss–Seidel until the contraction ρ of a cycle settles, and then
   * takes 2 / (1 + √(1 − ρ)), which is the best for a consistently ordered matrix.
   */
  solve(goal: Goal, given: number | undefined, observer: Observer): Outcome & { omega: number } {
    const { tolerance } = goal.stopping;
    let [omega, estimating] = [given ?? 1, given === undefined];
    let [previous, contraction] = [Infinity, 0];
    for (let steps = 1; ; steps++) {
      const met = this.cycle(goal, omega);
      const residual = met <= NEAR * tolerance ? this.cycle(goal, 0) : met;
      observer.step("system-residual", residual);
      if (!(residual < DIVERGED)) return { ending: "diverged", steps, omega };
      const ending =
        (residual <= tolerance ? confirmOnly(goal) : undefined) ??
        goal.interruption(steps, residual, observer);
      if (ending) return { ending, steps, omega };
      const rate = met / previous;
      if (
        estimating &&
        steps > 2 &&
        rate < 1 &&
        Math.abs(rate - contraction) <= SETTLED * (1 - rate) ** 2
      ) {
        [omega, estimating] = [2 / (1 + Math.sqrt(1 - rate)), false];
        observer.event("shift", omega);
      }
      [previous, contraction] = [met, rate];
    }
  }

  /** Solves with each of a range of ω, and returns the one that took the fewest cycles. */
  scan(goal: Goal, observer: Observer): number {
    const quiet = { ...unobserved, stopRequested: () => observer.stopRequested() };
    let [best, fewest] = [1, Infinity];
    for (const [index, omega] of SCANNED.entries()) {
      const { ending, steps } = this.solve(goal, omega, quiet);
      fill(goal.x, 0);
      observer.step("relaxation-scan", ending === "converged" ? steps : NaN, omega);
      observer.progress((index + 1) / SCANNED.length);
      if (ending === "converged" && steps < fewest) [best, fewest] = [omega, steps];
    }
    return best;
  }

  /** Returns the relative norm of the residuals that it met. With ω = 0 that is the true one. */
  private cycle({ b, x, size }: Goal, omega: number): number {
    const { reciprocals } = this;
    const { cols: order, colStart: rowStart, rowIndex: colIndex, re, im } = this.rows;
    const { data, offset, imaginaryOffset: plane } = x;
    let squares = 0;
    for (let i = 0; i < order; i++) {
      let real = b.re(i);
      let imaginary = b.im(i);
      for (let at = rowStart[i], end = rowStart[i + 1]; at < end; at++) {
        const known = offset + colIndex[at];
        real -= re[at] * data[known];
        if (!im) continue;
        real += im[at] * data[known + plane];
        imaginary -= re[at] * data[known + plane] + im[at] * data[known];
      }
      squares += real * real + imaginary * imaginary;
      const p = omega * reciprocals[2 * i];
      const q = omega * reciprocals[2 * i + 1];
      data[offset + i] += p * real - q * imaginary;
      if (im) data[offset + i + plane] += p * imaginary + q * real;
    }
    return Math.sqrt(squares) / size;
  }
}

/** A cycle gains too little for a near miss, twice over, to mean a stall. */
function confirmOnly(goal: Goal): "converged" | undefined {
  return goal.confirm() === "converged" ? "converged" : undefined;
}
