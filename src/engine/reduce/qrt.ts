/**
 * QRT (Sidje and Burrage, 2005): T = P·A·P⁻¹ with T tridiagonal, for a real A. Reflectors clear
 * all of a row and column but one entry, so the only factors that are not orthogonal are 2 × 2.
 */
import { addScaled, copy, fill, norm, scale } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { applyReflector, makeReflector } from "../kernels/reflectors";
import { Dense } from "../matrix/dense";
import { clone } from "../matrix/transfer";
import { type Observer, unobserved } from "../observer";
import { Random } from "../random";
import { EPSILON } from "../scalar";

export interface QrtPlan {
  /** Leave a row full where a step would break down, instead of starting again. */
  readonly breakdownFree: boolean;
  /** The ‖P‖∞‖P⁻¹‖∞ that counts as a breakdown. */
  readonly limit: number;
  readonly restarts: number;
  readonly seed: number;
}

/** T = P·A·P⁻¹ */
interface Frame {
  readonly t: Dense;
  readonly p: Dense;
  readonly inverse: Dense;
}

export interface QrtReduction extends Frame {
  /** The step, from 1, at which each pass that broke down did so. */
  readonly breakdowns: readonly number[];
  /** False if the last pass broke down too, which leaves T partly reduced. */
  readonly complete: boolean;
  /** Rows that the breakdown-free variant left full. */
  readonly fullRows: number;
}

/** Allocates the reduction of an A with entries near 1, which is left as it is. */
export function qrt(a: Dense, plan: QrtPlan, observer: Observer = unobserved): QrtReduction {
  observer.stage("qrt-reduction");
  const random = new Random(plan.seed);
  const [t, p, inverse] = [0, 1, 2].map(() => Dense.zeros(a.rows + 1, a.rows + 1));
  const bordered = { t, p, inverse };
  const inner = { t: t.block(1, 1), p: p.block(1, 1), inverse: inverse.block(1, 1) };
  const negligible = a.rows * EPSILON * norm(a);
  const breakdowns: number[] = [];
  for (;;) {
    for (const matrix of [t, p, inverse]) fill(matrix, 0);
    for (const matrix of [p, inverse]) fill(matrix.diagonal(), 1);
    copy(inner.t, a);
    // A border is never mixed with the rest, so it only chooses the two starting vectors.
    for (let i = 1; i <= a.rows; i++) {
      t.set(0, i, breakdowns.length && random.uniform());
      t.set(i, 0, breakdowns.length && random.uniform());
    }
    const pass = new Pass(breakdowns.length > 0 ? bordered : inner, plan, negligible);
    const broken = pass.run(observer);
    if (broken !== undefined) breakdowns.push(broken);
    if (broken === undefined || breakdowns.length > plan.restarts) {
      return { ...inner, breakdowns, complete: broken === undefined, fullRows: pass.full.length };
    }
    observer.event("restart", breakdowns.length);
  }
}

class Pass {
  readonly full: number[] = [];
  private condition = 1;
  /** The problem or its transpose, whichever the current step works on. */
  private frame: Frame;
  private k = 0;

  constructor(
    private readonly upright: Frame,
    private readonly plan: QrtPlan,
    private readonly negligible: number,
  ) {
    this.frame = upright;
  }

  /** The step that broke down, if one did. */
  run(observer: Observer): number | undefined {
    const order = this.upright.t.rows;
    for (; this.k + 2 < order; this.k++) {
      const succeeded = scoped(() => this.step());
      observer.step("qrt-condition", [this.condition, this.plan.limit]);
      observer.progress(this.k / order);
      if (succeeded) continue;
      observer.event(this.plan.breakdownFree ? "guard" : "breakdown", this.k + 1);
      if (!this.plan.breakdownFree) return this.k + 1;
      this.full.push(this.k);
    }
    return undefined;
  }

  private step(): boolean {
    const { k, upright, negligible } = this;
    // The shorter of the row and the column plays the column's part.
    const longer = norm(upright.t.column(k, k + 1)) > norm(upright.t.row(k, k + 1));
    this.frame = longer && !this.plan.breakdownFree ? transposed(upright) : upright;
    const { t } = this.frame;
    const [x, y] = [t.column(k, k + 1), t.row(k, k + 1).transpose()];
    if (norm(x) <= negligible) {
      fill(x, 0);
      this.reflect(y);
      return true;
    }
    this.reflect(x);
    const rest = y.column(0, 1);
    if (norm(rest) <= negligible) {
      fill(rest, 0);
      return true;
    }
    this.reflect(rest);
    const [beta, gamma] = [y.re(0), y.re(1)];
    if (Math.abs(beta) < Math.abs(gamma)) {
      return Math.abs(beta) > negligible && this.extendedStep(beta / gamma);
    }
    this.addIndex(k + 1, k + 2, gamma / beta);
    t.set(k, k + 2, 0);
    return true;
  }

  /** Clears γ with the small factor β/γ instead of the large multiplier γ/β. */
  private extendedStep(ratio: number): boolean {
    const { k, upright } = this;
    const { t, p, inverse } = this.frame;
    const hasThird = k + 3 < t.rows;
    if (hasThird) this.reflect(t.column(k + 1, k + 3));
    const restore = this.plan.breakdownFree ? this.save(hasThird ? 3 : 2) : undefined;
    const [q, r] = [t.re(k + 2, k + 1), hasThird ? t.re(k + 3, k + 1) : 0];
    if (r !== 0 && Math.abs(r) <= Math.abs(q)) {
      this.addIndex(k + 3, k + 2, -r / q);
      t.set(k + 3, k + 1, 0);
    }
    for (const matrix of [t, p]) scale(matrix.row(k + 1), ratio);
    for (const matrix of [t, inverse]) scale(matrix.column(k + 1), 1 / ratio);
    this.addIndex(k + 1, k + 2, 1);
    t.set(k, k + 2, 0);
    const condition = largestRowSum(upright.p) * largestRowSum(upright.inverse);
    const acceptable = condition < this.plan.limit;
    if (acceptable || !restore) this.condition = condition;
    else restore();
    return acceptable;
  }

  /** The similarity by I + weight·e_target·e_sourceᵀ. */
  private addIndex(target: number, source: number, weight: number): void {
    const { t, p, inverse } = this.frame;
    for (const matrix of [t, p]) addScaled(matrix.row(target), matrix.row(source), weight);
    for (const matrix of [t, inverse]) {
      addScaled(matrix.column(source), matrix.column(target), -weight);
    }
  }

  /** The similarity by the reflector that clears x, the end of a line of T, after its first entry. */
  private reflect(x: Dense): void {
    const { t, p, inverse } = this.frame;
    const [from, top] = [t.rows - x.rows, this.full[0] ?? this.k];
    const v = clone(x);
    const { tau, beta } = makeReflector(v);
    if (tau.re === 0) return;
    const columns = [t.block(top, from), inverse.block(0, from)].map((part) => part.transpose());
    for (const part of [t.block(from, this.k), p.block(from, 0), ...columns]) {
      applyReflector(part, v, tau.re);
    }
    fill(x, 0);
    x.set(0, 0, beta);
  }

  /** Copies all that a similarity on the next few indices changes, and returns its undoing. */
  private save(count: number): () => void {
    const { t, p, inverse } = this.frame;
    const parts = [t, p, t.transpose(), inverse.transpose()].map((matrix) =>
      matrix.rowRange(this.k + 1, this.k + 1 + count),
    );
    const copies = parts.map((part) => clone(part));
    return () => parts.forEach((part, at) => copy(part, copies[at]));
  }
}

function transposed({ t, p, inverse }: Frame): Frame {
  return { t: t.transpose(), p: inverse.transpose(), inverse: p.transpose() };
}

function largestRowSum(a: Dense): number {
  const { data, rows } = a;
  const sums = new Float64Array(rows);
  for (let j = 0; j < a.cols; j++) {
    for (let i = 0, at = a.index(0, j); i < rows; i++) sums[i] += Math.abs(data[at + i]);
  }
  return sums.reduce((most, sum) => Math.max(most, sum), 0);
}
