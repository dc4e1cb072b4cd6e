/**
 * Golub and Kahan's bidiagonalization of a tall operator, A·V = U·B and Aᴴ·U = V·Bᵀ + v·cᵀ, with
 * thick restarts (Baglama and Reichel, 2005). B is real in either field, and c is its next column.
 */
import { copy, fill } from "../kernels/entrywise";
import { multiplyAdd, productOf } from "../kernels/product";
import { Dense } from "../matrix/dense";
import type { Operator } from "../matrix/operator";
import type { Observer } from "../observer";
import type { Random } from "../random";
import { type Complex, EPSILON } from "../scalar";
import type { SingularVectors } from "../svd/bidiagonal-solver";
import { decomposeDense } from "../svd/decompose";
import type { DecompositionPlan } from "./decomposition";
import { orthonormalizeVector, randomDirection } from "./orthogonalize";
import { combineColumns, keepColumns, realValues, selectColumns } from "./ritz";
import type { ActiveSpace, Extraction, KrylovProcess, Ranking } from "./search";

export class GolubKahanProcess implements KrylovProcess, ActiveSpace {
  locked: Complex[] = [];
  readonly space = this;
  isExhausted = false;
  private size = 0;
  private kept = 0;
  /** The largest entry of B so far. */
  private reach = 0;
  private readonly left: Dense;
  private readonly right: Dense;
  private readonly coefficients: Dense;
  private readonly random: Random;

  constructor(
    private readonly operator: Operator,
    plan: Pick<DecompositionPlan, "count" | "capacity" | "random">,
    private readonly observer: Observer,
  ) {
    const { rows, cols, field } = operator;
    const capacity = Math.min(cols, plan.capacity);
    const columns = Math.min(cols, plan.count + capacity);
    this.left = Dense.allocate(rows, columns, field);
    this.right = Dense.allocate(cols, columns + 1, field);
    this.coefficients = Dense.allocate(capacity, capacity + 1);
    this.random = plan.random;
  }

  get isFull(): boolean {
    return this.size === this.coefficients.rows;
  }

  /** B = UᴴAV */
  get projected(): Dense {
    return this.coefficients.block(0, 0, this.size, this.size);
  }

  get lockedVectors(): SingularVectors {
    const count = this.locked.length;
    return { left: this.left.columnRange(0, count), right: this.right.columnRange(0, count) };
  }

  start(): boolean {
    this.size = this.kept = this.reach = 0;
    this.isExhausted = false;
    fill(this.coefficients, 0);
    return this.draw(this.right, this.locked.length);
  }

  extend(): number {
    const { operator, left, right, coefficients, size } = this;
    const at = this.locked.length + size;
    const [u, v] = [left.column(at), right.column(at)];
    const coupled = size === this.kept ? size : 1;
    operator.apply(u, v);
    const known = coefficients.block(size - coupled, size, coupled, 1);
    multiplyAdd(u, left.columnRange(at - coupled, at), known, -1);
    coefficients.set(size, size, this.normalize(left, at));
    this.size++;
    this.isExhausted = at + 1 === right.rows;
    if (this.isExhausted) return 1;
    operator.applyAdjoint(right.column(at + 1), u);
    multiplyAdd(right.column(at + 1), v, coefficients.block(size, size, 1, 1), -1);
    coefficients.set(size, size + 1, this.normalize(right, at + 1));
    return 2;
  }

  extract(rank: Ranking): Extraction {
    const svd = decomposeDense(this.projected, { vectors: true });
    const small = svd.vectors as SingularVectors;
    const unordered = realValues(svd.values);
    const order = rank(unordered);
    const values = order.map((i) => unordered[i]);
    const coupling = this.coefficients.block(0, this.size, this.size, 1);
    const tails = productOf(selectColumns(small.left, order).transpose(), coupling);
    const combine = (columns: readonly number[]): void => {
      const [start, end] = [this.locked.length, this.locked.length + this.size];
      combineColumns(this.left.columnRange(start, end), selectColumns(small.left, columns));
      combineColumns(this.right.columnRange(start, end), selectColumns(small.right, columns));
    };
    return {
      values,
      residuals: order.map((_, i) => Math.abs(tails.re(i))),
      restart: (count) => {
        combine(order.slice(0, count));
        this.shrink(values, tails.rowRange(0, count));
      },
      lock: (indices) => {
        combine(indices.map((i) => order[i]));
        this.locked.push(...indices.map((i) => values[i]));
      },
    };
  }

  retain(rank: Ranking, count: number): void {
    const kept = rank(this.locked).slice(0, count);
    for (const side of Object.values(this.lockedVectors)) keepColumns(side, kept);
    this.locked = kept.map((i) => this.locked[i]);
  }

  /** B starts again as the kept values, bordered by their residuals. */
  private shrink(values: readonly Complex[], tails: Dense): void {
    const { coefficients, right, locked } = this;
    const count = tails.rows;
    copy(right.column(locked.length + count), right.column(locked.length + this.size));
    fill(coefficients, 0);
    for (let i = 0; i < count; i++) coefficients.set(i, i, values[i]);
    copy(coefficients.block(0, count, count, 1), tails);
    this.size = this.kept = count;
  }

  /** Finishes column `at` and returns its length; a vanished column gets 0 and a random direction. */
  private normalize(basis: Dense, at: number): number {
    const floor = Math.sqrt(basis.rows) * EPSILON * this.reach;
    const length = orthonormalizeVector(basis.column(at), basis.columnRange(0, at), {}, floor);
    this.reach = Math.max(this.reach, length);
    if (length > 0) return length;
    this.observer.event("breakdown");
    this.draw(basis, at);
    return 0;
  }

  private draw(basis: Dense, at: number): boolean {
    return randomDirection(basis.column(at), basis.columnRange(0, at), this.random);
  }
}
