import { modulusAt } from "../factor/pivoting";
import { allocateIntegers, scoped } from "../kernels/heap";
import type { Dense } from "../matrix/dense";
import { pairCount } from "./orderings";
import { type Skipping, sweepHermitian } from "./rotations";
import type { Workspace } from "./workspace";

/**
 * Jacobi's (1846) own order: always the largest off-diagonal entry. It takes as many pivots as a
 * sweep has pairs, or stops once none exceeds `negligible`. Returns the number of rotations.
 */
export function sweepClassical(work: Workspace, skipping: Skipping, negligible: number): number {
  return scoped(() => {
    const maxima = new ColumnMaxima(work.matrix);
    const schedule = { pairs: allocateIntegers(2), starts: allocateIntegers(2) };
    schedule.starts[1] = 1;
    let rotations = 0;
    for (let left = pairCount(work.cols); left > 0; left--) {
      const q = maxima.largestColumn();
      if (maxima.sizes[q] <= negligible || maxima.sizes[q] < (skipping.threshold ?? 0)) break;
      const p = maxima.rows[q];
      schedule.pairs.set([p, q]);
      rotations += sweepHermitian(work, schedule, skipping);
      maxima.update(p, q);
    }
    return rotations;
  });
}

/** Each column's largest entry above the diagonal, which makes a search O(n) on average. */
class ColumnMaxima {
  readonly sizes: Float64Array;
  readonly rows: Int32Array;

  constructor(private readonly a: Dense) {
    this.sizes = new Float64Array(a.cols);
    this.rows = new Int32Array(a.cols);
    for (let col = 1; col < a.cols; col++) this.search(col);
  }

  largestColumn(): number {
    const { sizes } = this;
    let best = 0;
    for (let col = 1; col < sizes.length; col++) if (sizes[col] > sizes[best]) best = col;
    return best;
  }

  /** After rows and columns p < q have changed. */
  update(p: number, q: number): void {
    for (let col = p; col < this.a.cols; col++) {
      const row = this.rows[col];
      if (col === p || col === q || row === p || row === q) {
        this.search(col);
      } else {
        this.consider(p, col);
        if (q < col) this.consider(q, col);
      }
    }
  }

  private search(col: number): void {
    this.sizes[col] = 0;
    for (let row = 0; row < col; row++) this.consider(row, col);
  }

  private consider(row: number, col: number): void {
    const size = modulusAt(this.a, row, col);
    if (size <= this.sizes[col]) return;
    this.sizes[col] = size;
    this.rows[col] = row;
  }
}
