/**
 * AP = QR with column pivoting (Businger and Golub, 1965), in the blocked form of Quintana-Ortí,
 * Sun and Bischof (1998). Within a panel the later columns are owed an update −V·Fᴴ, which is
 * paid at once only in the pivot's column and row.
 */
import { norm, swap } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { multiply, multiplyAdd, productOf } from "../kernels/product";
import { makeReflector, type Reflectors } from "../kernels/reflectors";
import { Dense } from "../matrix/dense";
import { type Observer, unobserved } from "../observer";
import { EPSILON, modulus, negate } from "../scalar";
import { exchange, identityOrder, indexOfLargest } from "./pivoting";

export interface PivotedQr {
  /** One reflector for each step. */
  readonly reflectors: Reflectors;
  /** Column j of QR is column order[j] of A. */
  readonly order: Int32Array;
  /** The number of steps, and of finished rows of R: min(m, n) unless it was stopped. */
  readonly steps: number;
}

/** Asked before each step, with the norms of what remains of the columns. The largest is next. */
export type StopRule = (step: number, remainingNorms: Float64Array) => boolean;

const PANEL_WIDTH = 32;
/** A downdated square below this share of the last computed one has lost half its digits. */
const STALE = Math.sqrt(EPSILON);

/**
 * R, whose diagonal is real and falls in modulus, overwrites the upper triangle of A, and Q's
 * reflectors go below it. If `stop` ends it early, the trailing block holds what is unreduced.
 */
export function pivotedQr(a: Dense, observer: Observer = unobserved, stop?: StopRule): PivotedQr {
  const count = Math.min(a.rows, a.cols);
  const tau = Dense.zeros(count, 1, a.field);
  const order = identityOrder(a.cols);
  const norms = new ColumnNorms(a);
  let step = 0;
  let stopped = false;
  scoped(() => {
    const owed = Dense.allocate(a.cols, PANEL_WIDTH, a.field);
    while (step < count && !stopped) {
      const start = step;
      const end = Math.min(count, start + PANEL_WIDTH);
      for (; step < end && !norms.anyStale(); step++) {
        if (stop?.(step, norms.current.subarray(step))) {
          stopped = true;
          break;
        }
        const best = indexOfLargest(norms.current, step);
        if (best !== step) {
          swap(a.column(step), a.column(best));
          swap(owed.block(step, 0, 1, step - start), owed.block(best, 0, 1, step - start));
          exchange(order, step, best);
          norms.exchange(step, best);
        }
        const earlier = a.block(step, start, a.rows - step, step - start + 1);
        const debts = owed.block(step, 0, a.cols - step, earlier.cols);
        scoped(() => reflect(a.block(step, step), earlier, debts, tau.row(step)));
        if (step + 1 < count) norms.downdate(step);
      }
      const panel = a.block(step, start, a.rows - step, step - start);
      const debts = owed.block(step, 0, a.cols - step, panel.cols);
      multiplyAdd(a.block(step, step), panel, debts.adjoint(), -1);
      norms.recompute(step);
      observer.progress(1 - (1 - step / count) ** 2);
    }
  });
  const reflectors = { vectors: a.columnRange(0, step), tau: tau.rowRange(0, step) };
  return { reflectors, order, steps: step };
}

/** One step on the trailing block. The last columns of V and F are this step's own. */
function reflect(block: Dense, v: Dense, f: Dense, tauPlace: Dense): void {
  const earlier = v.cols - 1;
  const [oldV, oldF] = [v.columnRange(0, earlier), f.columnRange(0, earlier)];
  const column = block.column(0);
  multiplyAdd(column, oldV, oldF.row(0).adjoint(), -1);
  const { tau, beta } = makeReflector(column);
  const debt = f.column(earlier, 1);
  multiply(debt, block.block(0, 1).adjoint(), column, tau);
  multiplyAdd(debt, oldF.block(1, 0), productOf(oldV.adjoint(), column), negate(tau));
  multiplyAdd(block.row(0, 1), v.row(0), f.block(1, 0).adjoint(), -1);
  column.set(0, 0, beta);
  tauPlace.set(0, 0, tau);
}

/** Norms of the columns' unreduced parts, downdated safely (Drmač and Bujanović, 2008). */
class ColumnNorms {
  readonly current: Float64Array;
  private readonly lastComputed: Float64Array;
  private stale: number[] = [];

  constructor(private readonly a: Dense) {
    this.current = Float64Array.from({ length: a.cols }, (_, j) => norm(a.column(j)));
    this.lastComputed = this.current.slice();
  }

  anyStale(): boolean {
    return this.stale.length > 0;
  }

  exchange(i: number, j: number): void {
    exchange(this.current, i, j);
    exchange(this.lastComputed, i, j);
  }

  /** Takes the finished row of R out of the later columns' norms. */
  downdate(row: number): void {
    const { a, current, lastComputed } = this;
    for (let j = row + 1; j < a.cols; j++) {
      if (current[j] === 0) continue;
      const share = modulus(a.get(row, j)) / current[j];
      const kept = Math.max(0, (1 - share) * (1 + share));
      const drift = current[j] / lastComputed[j];
      if (kept * drift * drift <= STALE) this.stale.push(j);
      else current[j] *= Math.sqrt(kept);
    }
  }

  /** Measures the stale columns from `row` down, once they are up to date. */
  recompute(row: number): void {
    for (const j of this.stale)
      this.current[j] = this.lastComputed[j] = norm(this.a.column(j, row));
    this.stale = [];
  }
}
