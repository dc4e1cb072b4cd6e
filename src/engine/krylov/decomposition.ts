/**
 * A Krylov decomposition A·Q = Q·H + R·C, which Lanczos's and Arnoldi's methods share.
 *
 *   basis:  | locked | Q: `size` columns | R: up to `block` columns |
 *
 * A block advances one column at a time (Ruhe, 1979): the first column of R joins Q, and its image
 * joins R. A vanished column then needs no case of its own.
 */
import { copy, fill, norm, scale } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { productOf } from "../kernels/product";
import { Dense } from "../matrix/dense";
import type { Operator } from "../matrix/operator";
import type { Observer } from "../observer";
import type { Random } from "../random";
import { EPSILON } from "../scalar";
import { lengthOf, orthonormalizeVector, projectOut, randomDirection } from "./orthogonalize";
import { combineColumns } from "./ritz";
import type { ActiveSpace } from "./search";

export interface DecompositionPlan {
  /** The most vectors that stay locked. */
  readonly count: number;
  readonly capacity: number;
  readonly random: Random;
  readonly block?: number;
  /** The operator is self-adjoint, so an image has large components only along its neighbours. */
  readonly hermitian?: boolean;
  /** False leaves the bare recurrence, whose converged values come back as ghosts. */
  readonly reorthogonalize?: boolean;
  /** The W of the inner product xᴴWy. */
  readonly metric?: Operator;
}

export class KrylovDecomposition implements ActiveSpace {
  readonly basis: Dense;
  lockedCount = 0;
  size = 0;
  /** The columns of Q and R. */
  private filled = 0;
  /** The Ritz vectors that the last restart kept. */
  private kept = 0;
  /** An estimate of the operator's norm on the active basis. */
  private reach = 0;
  private readonly block: number;
  /** H above C. */
  private readonly coefficients: Dense;

  constructor(
    private readonly operator: Operator,
    private readonly plan: DecompositionPlan,
    private readonly observer: Observer,
  ) {
    const { rows, field } = operator;
    this.block = Math.min(rows, plan.block ?? 1);
    const capacity = Math.min(rows, plan.capacity);
    this.basis = Dense.allocate(
      rows,
      Math.min(rows + 1, plan.count + capacity + this.block),
      field,
    );
    this.coefficients = Dense.allocate(capacity + this.block, capacity, field);
  }

  get isFull(): boolean {
    return this.size === this.coefficients.cols;
  }

  get isExhausted(): boolean {
    return this.size === this.filled;
  }

  /** H = QᴴAQ. For a Hermitian operator only its lower triangle is to be read. */
  get projected(): Dense {
    return this.coefficients.block(0, 0, this.size, this.size);
  }

  /** C: the Ritz vector Q·s has the residual R·C·s. */
  get coupling(): Dense {
    return this.coefficients.block(this.size, 0, this.filled - this.size, this.size);
  }

  get lockedVectors(): Dense {
    return this.basis.columnRange(0, this.lockedCount);
  }

  start(): boolean {
    this.size = this.filled = this.kept = this.reach = 0;
    fill(this.coefficients, 0);
    while (this.filled < this.block && this.drawNext()) this.filled++;
    return this.filled > 0;
  }

  extend(): number {
    const { basis, lockedCount, size, filled, block, plan } = this;
    const image = basis.column(lockedCount + filled);
    this.operator.apply(image, basis.column(lockedCount + size));
    const column = this.coefficients.column(size);
    if (plan.hermitian) {
      const from = size < this.kept + block ? 0 : size - block;
      const how = { metric: plan.metric, coefficients: column.rowRange(from, filled) };
      projectOut(image, this.active(from, filled), how);
      this.reach = Math.max(this.reach, norm(column));
    }
    const length = this.normalize(image, column.rowRange(0, filled));
    this.reach = Math.max(this.reach, length, norm(column));
    this.size++;
    if (lockedCount + filled === basis.rows) return 1;
    column.set(filled, 0, length);
    if (length === 0) this.observer.event("breakdown");
    if (length > 0 || this.drawNext()) this.filled++;
    return 1;
  }

  /** Replaces Q by Q·S, for orthonormal S with H·S = S·T. */
  restart(s: Dense, t: Dense): void {
    const { size, filled, coefficients } = this;
    const coupling = productOf(this.coupling, s);
    combineColumns(this.active(0, size), s);
    for (let j = 0; j < filled - size; j++) {
      copy(this.active(s.cols + j, s.cols + j + 1), this.active(size + j, size + j + 1));
    }
    fill(coefficients, 0);
    this.size = this.kept = s.cols;
    this.filled = s.cols + coupling.rows;
    copy(this.projected, t);
    copy(this.coupling, coupling);
  }

  /** Locks Q·S, or [Q R]·S if S has rows for both. */
  lock(s: Dense): void {
    combineColumns(this.active(0, s.rows), s);
    this.lockedCount += s.cols;
  }

  private active(start: number, end: number): Dense {
    return this.basis.columnRange(this.lockedCount + start, this.lockedCount + end);
  }

  private drawNext(): boolean {
    const known = this.lockedCount + this.filled;
    const { random, metric } = this.plan;
    return randomDirection(
      this.basis.column(known),
      this.basis.columnRange(0, known),
      random,
      metric,
    );
  }

  /** The image's length outside the basis, or 0 at rounding level; the rest goes into `column`. */
  private normalize(image: Dense, column: Dense): number {
    const { basis, lockedCount, filled, plan } = this;
    const floor = Math.sqrt(basis.rows) * EPSILON * this.reach;
    if (plan.reorthogonalize === false) {
      const length = lengthOf(image, plan.metric);
      if (length > floor) scale(image, 1 / length);
      return length > floor ? length : 0;
    }
    return scoped(() => {
      const coefficients = Dense.zeros(lockedCount + filled, 1, basis.field);
      const own = coefficients.rowRange(lockedCount, lockedCount + filled);
      copy(own, column);
      const known = basis.columnRange(0, lockedCount + filled);
      const length = orthonormalizeVector(
        image,
        known,
        { metric: plan.metric, coefficients },
        floor,
      );
      copy(column, own);
      return length;
    });
  }
}
