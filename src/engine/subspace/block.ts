/** What the subspace methods share: the problem as they see it, and a block of Ritz pairs. */
import { householderQr } from "../factor/qr";
import { addScaled, copy, norm, scale } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { formReflectors } from "../kernels/reflectors";
import { combineColumns, keepColumns, rayleighRitz } from "../krylov/ritz";
import { Dense } from "../matrix/dense";
import type { Operator } from "../matrix/operator";
import { randomize } from "../matrix/transfer";
import type { Observer } from "../observer";
import type { Random } from "../random";

/** A residual of this share of the norm is safely above rounding error. */
const ATTAINABLE = 1e-13;

/** A search for the lowest pairs of a Hermitian operator. For the highest, it is given −A. */
export interface Quest {
  readonly operator: Operator;
  /** The operator is this multiple of the matrix whose values the plots show. */
  readonly factor: number;
  /** A bound on the operator's norm. Positive, even for a zero matrix. */
  readonly norm: number;
  readonly count: number;
  /** A pair has converged once its residual is this share of `norm`. */
  readonly tolerance: number;
  readonly mostSteps: number;
  readonly random: Random;
}

/** Unless the outcome is "converged", these are only the pairs that had converged. */
export interface Pairs {
  readonly values: Float64Array;
  readonly vectors: Dense;
  readonly outcome: Outcome;
}

export type Outcome = "converged" | "stopped" | "capped";

/** −A, whose lowest values are A's highest. */
export function negated(operator: Operator): Operator {
  const apply = (y: Dense, x: Dense): void => {
    operator.apply(y, x);
    scale(y, -1);
  };
  return { ...operator, apply, applyAdjoint: apply };
}

/** Why an iteration that has taken so many steps must end, if it must. */
export function haltAt(step: number, quest: Quest, observer: Observer): Outcome | undefined {
  if (observer.stopRequested()) return "stopped";
  return step >= quest.mostSteps ? "capped" : undefined;
}

/** Allocates columns of the operator's length and field. */
export function allocateColumns({ operator }: Quest, cols: number): Dense {
  return Dense.allocate(operator.rows, cols, operator.field);
}

/** Allocates random orthonormal columns. */
export function randomBlock(quest: Quest, cols: number): Dense {
  const x = randomize(allocateColumns(quest, cols), quest.random);
  replaceByBasis(x);
  return x;
}

/** Overwrites X with its Householder Q factor, which is orthonormal whatever X's rank. */
export function replaceByBasis(x: Dense): void {
  scoped(() => copy(x, formReflectors(householderQr(x))));
}

/** Y = A·X, counted by columns. */
export function countedProduct(y: Dense, { operator }: Quest, x: Dense, observer: Observer): void {
  if (x.cols > 0) operator.apply(y, x);
  observer.count("products", x.cols);
}

/** Orthonormal vectors X with their images AX, of which the first `count` are wanted. */
export class RitzBlock {
  values: Float64Array;
  residuals: Float64Array;

  constructor(
    private readonly quest: Quest,
    private readonly observer: Observer,
    readonly vectors: Dense,
    readonly images = allocateColumns(quest, vectors.cols),
  ) {
    this.values = new Float64Array(vectors.cols);
    this.residuals = new Float64Array(vectors.cols);
  }

  /** Multiplies by A, and turns the vectors into the Ritz vectors of their span, ascending. */
  extract(): void {
    const { vectors, images } = this;
    countedProduct(images, this.quest, vectors, this.observer);
    scoped(() => {
      const { values, coordinates } = rayleighRitz(vectors, images);
      for (const block of [vectors, images]) combineColumns(block, coordinates);
      this.adopt(values);
    });
  }

  /** Takes the leading values as those of the present vectors, and measures the residuals. */
  adopt(values: Float64Array): void {
    this.values = values.slice(0, this.vectors.cols);
    scoped(() => {
      const residual = allocateColumns(this.quest, 1);
      this.residuals = this.values.map((_, j) => norm(this.residualInto(residual, j)));
    });
  }

  /** Overwrites a vector with A·xⱼ − θⱼ·xⱼ, and returns it. */
  residualInto(target: Dense, j: number): Dense {
    copy(target, this.images.column(j));
    addScaled(target, this.vectors.column(j), -this.values[j]);
    return target;
  }

  /**
   * Orders the pairs by ‖(A − τI)x‖. A blend of eigenvectors from both sides of τ can have its
   * Ritz value at τ, but is no nearer than they are by this measure.
   */
  sortByDistance(target: number): void {
    const distances = this.distancesFrom(target);
    const order = Array.from(distances.keys()).sort((i, j) => distances[i] - distances[j]);
    for (const block of [this.vectors, this.images]) keepColumns(block, order);
    this.values = Float64Array.from(order, (j) => this.values[j]);
    this.residuals = Float64Array.from(order, (j) => this.residuals[j]);
  }

  distancesFrom(target: number): Float64Array {
    return this.values.map((value, j) => Math.hypot(value - target, this.residuals[j]));
  }

  /**
   * The columns to go on with, wanted or not. A value far below the norm could meet the tolerance
   * with no right digit, so its residual must also reach √tolerance of itself, if rounding allows.
   */
  get active(): number[] {
    const { tolerance, norm } = this.quest;
    const own = (j: number): number => Math.sqrt(tolerance) * Math.abs(this.values[j]);
    return Array.from(this.values.keys()).filter(
      (j) => !this.meetsTolerance(j) || this.residuals[j] > Math.max(own(j), ATTAINABLE * norm),
    );
  }

  private meetsTolerance(j: number): boolean {
    return this.residuals[j] <= this.quest.tolerance * this.quest.norm;
  }

  get hasConverged(): boolean {
    return this.active.every((j) => j >= this.quest.count);
  }

  /** Adds a step to the series `${series}-values` and `${series}-residuals`. */
  report(series: string, position?: number): void {
    const { quest, observer } = this;
    const shown = this.values.slice(0, quest.count).map((value) => value / quest.factor);
    const relative = this.residuals.slice(0, quest.count).map((size) => size / quest.norm);
    observer.step(`${series}-values`, shown, position);
    observer.step(`${series}-residuals`, relative, position);
    const shares = relative.map((size) => Math.min(1, Math.log(size) / Math.log(quest.tolerance)));
    observer.progress(shares.reduce((sum, share) => sum + share, 0) / quest.count);
  }

  /** The wanted pairs that have converged. The block is of no use afterwards. */
  finish(halt: Outcome = "converged"): Pairs {
    const kept = Array.from({ length: this.quest.count }, (_, j) => j).filter((j) =>
      this.meetsTolerance(j),
    );
    keepColumns(this.vectors, kept);
    return {
      values: Float64Array.from(kept, (j) => this.values[j]),
      vectors: this.vectors.columnRange(0, kept.length),
      outcome: kept.length === this.quest.count ? "converged" : halt,
    };
  }
}
