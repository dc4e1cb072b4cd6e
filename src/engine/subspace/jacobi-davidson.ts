/**
 * The Jacobi–Davidson method (Sleijpen and van der Vorst, 1996), with locking and thick restarts.
 * The search space grows by a rough solution of the correction equation of its lowest Ritz pair.
 */
import { addScaled, copy, norm } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { multiply } from "../kernels/product";
import { endGoal } from "../krylov/goals";
import { LanczosProcess } from "../krylov/lanczos";
import { orthonormalizeVector, projectOut, randomDirection } from "../krylov/orthogonalize";
import { combineColumns, realValues, type RitzPairs, ritzPairs } from "../krylov/ritz";
import { basisCapacity, search } from "../krylov/search";
import { Dense } from "../matrix/dense";
import type { Observer } from "../observer";
import {
  allocateColumns,
  countedProduct,
  haltAt,
  type Outcome,
  type Pairs,
  type Quest,
} from "./block";
import { solveCorrection } from "./correction";

/** Until the residual is this share of the norm, a Ritz value as the shift would draw inward. */
const TRUSTED_RESIDUAL = 0.01;
/** The share of a full search space that a restart keeps. */
const KEPT_SHARE = 0.4;
const FIRST_INNER_STEPS = 10;
const MOST_INNER_STEPS = 160;
/** Outer steps on one pair, after which the inner steps are doubled. */
const PATIENCE = 25;

export interface DavidsonPlan {
  /** The most columns of the search space, at least 3. */
  readonly capacity: number;
  /** MINRES steps for each correction; by default few, and more whenever a pair is slow. */
  readonly innerSteps?: number;
  /** A point at or below the spectrum. */
  readonly floor: number;
}

export function jacobiDavidson(quest: Quest, plan: DavidsonPlan, observer: Observer): Pairs {
  observer.stage("davidson-iteration");
  const vectors = allocateColumns(quest, quest.count);
  return scoped(() => new Davidson(quest, plan, observer).run(vectors));
}

/**
 * One vector at a time can pass over a copy of a repeated value. Lanczos's search from random
 * vectors outside the pairs finds any such, and takes it in place of the highest.
 */
export function withMissedCopies(
  quest: Quest,
  { values, vectors }: Pairs,
  mostProducts: number,
  observer: Observer,
): Pairs {
  const { operator, count, tolerance, random } = quest;
  const settings = {
    count,
    tolerance,
    mostProducts,
    capacity: basisCapacity(count),
    confirm: true,
  };
  const goal = endGoal(settings, operator.rows, "smallest", () => quest.norm, quest.factor);
  const process = new LanczosProcess(operator, { ...settings, random }, observer);
  process.locked = realValues(values);
  process.space.lockedCount = count;
  copy(process.space.lockedVectors, vectors);
  const { outcome } = search(process, goal, { products: 0 }, observer);
  return {
    values: Float64Array.from(process.locked, ({ re }) => re),
    vectors: process.space.lockedVectors,
    outcome: outcome === "abandoned" ? "capped" : outcome,
  };
}

class Davidson {
  /** The locked vectors L, and after them the search space V. */
  private readonly basis: Dense;
  /** A·V */
  private readonly images: Dense;
  /** The lower triangle of VᴴAV. */
  private readonly projected: Dense;
  /** L, and after it the present Ritz vector z. */
  private readonly window: Dense;
  private readonly residual: Dense;
  private readonly locked: number[] = [];
  private size = 0;
  private innerSteps = FIRST_INNER_STEPS;
  private stepsOnPair = 0;

  constructor(
    private readonly quest: Quest,
    private readonly plan: DavidsonPlan,
    private readonly observer: Observer,
  ) {
    const capacity = Math.min(plan.capacity, quest.operator.rows);
    // One spare column takes a candidate even when the space is full.
    this.basis = allocateColumns(quest, quest.count + capacity + 1);
    this.images = allocateColumns(quest, capacity);
    this.projected = Dense.allocate(capacity, capacity, quest.operator.field);
    this.window = allocateColumns(quest, quest.count);
    this.residual = allocateColumns(quest, 1);
  }

  run(vectors: Dense): Pairs {
    const { quest, observer, locked } = this;
    let halt: Outcome | undefined;
    this.appendRandom();
    for (let step = 0; locked.length < quest.count && !halt;) {
      if (scoped(() => this.lockOrCorrect())) continue;
      observer.count("outer-steps", 1);
      halt = haltAt(++step, quest, observer);
    }
    const found = vectors.columnRange(0, locked.length);
    copy(found, this.window.columnRange(0, locked.length));
    return { values: Float64Array.from(locked), vectors: found, outcome: halt ?? "converged" };
  }

  private get space(): Dense {
    return this.basis.columnRange(this.locked.length, this.locked.length + this.size);
  }

  /** All that a new direction must be orthogonal to. */
  private get taken(): Dense {
    return this.basis.columnRange(0, this.locked.length + this.size);
  }

  private get candidate(): Dense {
    return this.basis.column(this.locked.length + this.size);
  }

  /** Examines the lowest Ritz pair; true if it was locked. */
  private lockOrCorrect(): boolean {
    const { quest, observer, locked, size, residual } = this;
    const ritz = ritzPairs(this.projected.block(0, 0, size, size));
    const [value, z] = [ritz.values[0], this.window.column(locked.length)];
    multiply(z, this.space, ritz.coordinates.column(0));
    multiply(residual, this.images.columnRange(0, size), ritz.coordinates.column(0));
    addScaled(residual, z, -value);
    projectOut(residual, this.window.columnRange(0, locked.length));
    const relative = norm(residual) / quest.norm;
    this.report(value, relative);
    // A later vector inherits a share of each locked one's residual.
    const converged = relative <= quest.tolerance / Math.sqrt(quest.count + 1);
    if (converged || this.taken.cols === z.rows) {
      this.compress(ritz, size, 1);
      locked.push(value);
      this.stepsOnPair = 0;
      observer.event("deflation", value / quest.factor);
      if (locked.length < quest.count) this.appendRandom();
      return true;
    }
    if (size === this.images.cols) {
      this.compress(ritz, Math.ceil(KEPT_SHARE * size), 0);
      observer.event("restart");
    }
    this.appendCorrection(relative < TRUSTED_RESIDUAL ? value : this.plan.floor);
    return false;
  }

  /** Turns V into its lowest `kept` Ritz vectors, of which the first `leaving` pass on to L. */
  private compress({ values, coordinates }: RitzPairs, kept: number, leaving: number): void {
    combineColumns(this.space, coordinates.columnRange(0, kept));
    combineColumns(this.images.columnRange(0, this.size), coordinates.columnRange(leaving, kept));
    this.size = kept - leaving;
    copy(this.projected.block(0, 0, this.size, this.size), Dense.zeros(this.size, this.size));
    for (let j = 0; j < this.size; j++) this.projected.set(j, j, values[j + leaving]);
  }

  private appendCorrection(shift: number): void {
    const { quest, candidate, residual, taken } = this;
    const window = this.window.columnRange(0, this.locked.length + 1);
    const equation = { operator: quest.operator, shift, window, residual };
    if (++this.stepsOnPair % PATIENCE === 0)
      this.innerSteps = Math.min(MOST_INNER_STEPS, 2 * this.innerSteps);
    const products = solveCorrection(candidate, equation, this.plan.innerSteps ?? this.innerSteps);
    this.observer.count("inner-products", products);
    if (orthonormalizeVector(candidate, taken) > 0) return this.accept();
    this.observer.event("guard");
    copy(candidate, residual);
    if (orthonormalizeVector(candidate, taken) > 0) return this.accept();
    this.appendRandom();
  }

  private appendRandom(): void {
    if (randomDirection(this.candidate, this.taken, this.quest.random)) this.accept();
  }

  private accept(): void {
    const image = this.images.column(this.size);
    countedProduct(image, this.quest, this.candidate, this.observer);
    const last = this.size++;
    multiply(this.projected.block(last, 0, 1, this.size), image.adjoint(), this.space);
  }

  private report(value: number, relative: number): void {
    const { quest, observer, locked } = this;
    observer.step("davidson-dimension", this.size);
    observer.step(
      "davidson-values",
      [...locked, value].map((each) => each / quest.factor),
    );
    observer.step("davidson-residuals", [...locked.map(() => NaN), relative]);
    observer.progress(locked.length / quest.count);
  }
}
