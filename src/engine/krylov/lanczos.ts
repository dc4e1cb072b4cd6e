/** Lanczos's process for a self-adjoint operator, with thick restarts (Wu and Simon, 2000). */
import { copy, norm } from "../kernels/entrywise";
import { productOf } from "../kernels/product";
import { Dense } from "../matrix/dense";
import type { Operator } from "../matrix/operator";
import type { Observer } from "../observer";
import { type Complex, EPSILON } from "../scalar";
import { type DecompositionPlan, KrylovDecomposition } from "./decomposition";
import { LanczosProbe } from "./probe";
import { keepColumns, realValues, ritzPairs, selectColumns } from "./ritz";
import type { Extraction, KrylovProcess, Probe, Ranking } from "./search";

export interface LanczosPlan extends DecompositionPlan {
  /**
   * Locks Op·y/θ in place of a Ritz vector y, which costs no product. For an inverted operator
   * that divides the residual by about ‖A‖·|θ| (Ericsson and Ruhe, 1980).
   */
  readonly purify?: boolean;
  /** The end of the spectrum that is wanted, where the operator is the scaled matrix itself. */
  readonly end?: "largest" | "smallest";
}

export class LanczosProcess implements KrylovProcess {
  locked: Complex[] = [];
  readonly space: KrylovDecomposition;

  constructor(
    private readonly operator: Operator,
    private readonly plan: LanczosPlan,
    observer: Observer,
  ) {
    this.space = new KrylovDecomposition(operator, { ...plan, hermitian: true }, observer);
  }

  extract(rank: Ranking): Extraction {
    const { space } = this;
    const pairs = ritzPairs(space.projected);
    const unordered = realValues(pairs.values);
    const order = rank(unordered);
    const values = order.map((i) => unordered[i]);
    const s = selectColumns(pairs.coordinates, order);
    const tails = productOf(space.coupling, s);
    return {
      values,
      residuals: order.map((_, i) => norm(tails.column(i))),
      restart(count) {
        const t = Dense.zeros(count, count);
        for (let i = 0; i < count; i++) t.set(i, i, values[i]);
        space.restart(s.columnRange(0, count), t);
      },
      lock: (indices) => {
        const chosen = indices.map((i) => values[i]);
        space.lock(this.purified(selectColumns(s, indices), chosen));
        this.locked.push(...chosen);
      },
    };
  }

  retain(rank: Ranking, count: number): void {
    const kept = rank(this.locked).slice(0, count);
    keepColumns(this.space.lockedVectors, kept);
    this.locked = kept.map((i) => this.locked[i]);
    this.space.lockedCount = kept.length;
  }

  probe(): Probe | undefined {
    const { end, random, count, capacity } = this.plan;
    // A basis that spans the rest of the space settles the matter exactly.
    if (!end || this.operator.rows <= count + capacity) return undefined;
    return new LanczosProbe(this.operator, this.space.lockedVectors, end, random);
  }

  private purified(s: Dense, values: readonly Complex[]): Dense {
    if (!this.plan.purify) return s;
    const tails = productOf(this.space.coupling, s);
    const whole = Dense.zeros(s.rows + tails.rows, s.cols, s.field);
    copy(whole.rowRange(0, s.rows), s);
    values.forEach(({ re }, j) => {
      // The vectors lose orthogonality by the square of what they gain.
      const harmless = norm(tails.column(j)) < Math.sqrt(EPSILON) * Math.abs(re);
      if (harmless) copy(whole.column(j, s.rows), tails.column(j), 1 / re);
    });
    return whole;
  }
}
