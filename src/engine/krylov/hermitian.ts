/**
 * A few eigenpairs of A·x = λ·B·x by Lanczos's method: on B⁻¹A for an end of the spectrum, or on
 * (A − σB)⁻¹B for the values nearest σ. An end that converges slowly is reached by moving σ up to
 * it from outside, with inertia as the proof that no value was passed.
 */
import { Unsuitable } from "../errors";
import { copy, scale } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { dot } from "../kernels/matrix-vector";
import { availableThreads, setThreads } from "../kernels/pool";
import { Dense } from "../matrix/dense";
import type { Operator } from "../matrix/operator";
import type { Observer } from "../observer";
import { EPSILON } from "../scalar";
import type { Inertia } from "../sparse/hermitian-front";
import { imageOf } from "../verify/norms";
import { endGoal, invertedGoal, type Settings } from "./goals";
import { type LanczosPlan, LanczosProcess } from "./lanczos";
import { lengthOf } from "./orthogonalize";
import {
  type HermitianPencil,
  isAffordable,
  scaledEntries,
  type ScaledOperator,
  solvingOperator,
} from "./pencil";
import { type Ending, type Goal, type Outcome, search } from "./search";

/** Shifts to try in turn, as distances from the one wanted, relative to ‖A‖ / ‖B‖. */
const NUDGES = [0, 1e-13, 1e-10, 1e-7];
const RETREAT = 8;
const MOST_RETREATS = 24;
const MOST_SHIFTS = 5;
/** A factorization of up to so many flops is made at once for the smallest values. */
const PROMPT_FLOPS = 2e11;
/** While a matrix and its basis have so few entries, a step takes less time than sharing it. */
const CACHED_ENTRIES = 250_000;

export type Transform = "auto" | "none" | "shift-invert";

export interface HermitianProblem {
  readonly a: ScaledOperator;
  readonly b?: ScaledOperator;
  readonly pencil: HermitianPencil;
  /** A definite combination of A and B, in whose inner product the operators are self-adjoint. */
  readonly metric?: Operator;
  /** An end, or a point in the scaled problem's units. */
  readonly target: "largest" | "smallest" | number;
  /** A point that is likely to lie below the spectrum, and near it. */
  readonly lowerGuess?: number;
  readonly transform: Transform;
}

/** In the scaled problem's units, with xᴴBx = 1. Infinite values are left out. */
export interface HermitianPairs {
  readonly values: Float64Array;
  readonly vectors: Dense;
  readonly outcome: Outcome;
  /** The last σ, if the operator was inverted. */
  readonly shift?: number;
}

export function hermitianPairs(
  problem: HermitianProblem,
  plan: Settings & LanczosPlan,
  observer: Observer,
): HermitianPairs {
  const solver = new Solver(problem, plan, observer);
  const { target } = problem;
  if (plan.count === 0) return solver.pairs("converged");
  return solver.pairs(typeof target === "number" ? solver.near(target) : solver.atEnd(target));
}

class Solver {
  private readonly tally = { products: 0 };
  private readonly vectors: Dense;
  private found = 0;
  private shift?: number;
  /** ‖A‖ / ‖B‖, the size of a typical eigenvalue. */
  private readonly size: number;
  /** From the input's eigenvalues to the scaled problem's. */
  private readonly factor: number;

  constructor(
    private readonly problem: HermitianProblem,
    private readonly plan: Settings & LanczosPlan,
    private readonly observer: Observer,
  ) {
    const { a, b, pencil } = problem;
    this.vectors = Dense.allocate(a.operator.rows, plan.count, pencil.field);
    this.size = (a.norm || 1) / (b?.norm || 1);
    this.factor = a.factor / (b?.factor ?? 1);
  }

  near(target: number): Outcome {
    const shifts = NUDGES.map((nudge) => target - nudge * (this.size + Math.abs(target)));
    const ending = this.invertAt(shifts, ({ zero }) => zero === 0, false);
    if (!ending) throw new Unsuitable("singular", 0);
    return ending.outcome;
  }

  atEnd(which: "largest" | "smallest"): Outcome {
    const outward = which === "largest" ? 1 : -1;
    const outside = ({ negative, zero, positive }: Inertia): boolean =>
      zero + (which === "largest" ? positive : negative) === 0;
    let ending = which === "smallest" ? this.fromBelow(outside) : undefined;
    ending ??= this.directly(which);
    for (let move = 1; ending.outcome === "abandoned"; move++) {
      const values = ending.estimates.map(({ re }) =>
        this.shift === undefined ? re : this.shift + 1 / re,
      );
      const margin = Math.abs(values[0] - values[values.length - 1]) / 4 + NUDGES[1] * this.size;
      const shifts = retreats(values[0], outward * margin);
      ending = this.invertAt(shifts, outside, move < MOST_SHIFTS);
      if (!ending) throw new Unsuitable("not-definite", 0);
    }
    return ending.outcome;
  }

  pairs(outcome: Outcome): HermitianPairs {
    const { a, b } = this.problem;
    const vectors = this.vectors.columnRange(0, this.found);
    const values = Float64Array.from({ length: this.found }, (_, j) => {
      const x = vectors.column(j);
      scale(x, 1 / lengthOf(x, b?.operator));
      return scoped(() => dot(x, imageOf(a.operator, x)).re);
    });
    return { values, vectors, outcome, shift: this.shift };
  }

  /** The smallest values of a definite matrix crowd together, so it is inverted from the start. */
  private fromBelow(outside: (inertia: Inertia) => boolean): Ending | undefined {
    const { b, pencil, transform, lowerGuess } = this.problem;
    if (lowerGuess === undefined || transform === "none") return undefined;
    if (
      !b &&
      transform === "auto" &&
      !(isAffordable(pencil.cost) && pencil.cost.flops <= PROMPT_FLOPS)
    ) {
      return undefined;
    }
    const shifts = NUDGES.slice(0, 3).map((nudge) => lowerGuess - nudge * this.size);
    if (b) shifts.push(...retreats(lowerGuess, -1e-4 * this.size));
    const ending = this.invertAt(shifts, outside, true);
    if (b && !ending) throw new Unsuitable("not-definite", 0);
    return ending;
  }

  private directly(which: "largest" | "smallest"): Ending {
    const { a, b, pencil } = this.problem;
    const unit: Goal["unit"] = ({ re }) => Math.max(this.size, Math.abs(re));
    const goal = endGoal(this.plan, a.operator.rows, which, unit, this.factor);
    return scoped(() => {
      const mass = b && pencil.factor(scaledEntries(b), this.observer);
      const operator = mass ? solvingOperator(mass, pencil.field, a.operator) : a.operator;
      const end = b || this.plan.reorthogonalize === false ? undefined : which;
      const abandon = (products: number): boolean => this.prefersInverse(products);
      const run = (): Ending => this.run(operator, { ...goal, abandon }, { end });
      const entries = a.matrix.re.length + a.matrix.rows * this.plan.capacity;
      return b || entries > CACHED_ENTRIES ? run() : onOneThread(run);
    });
  }

  /** Whether the products so far have cost a fair share of what a factorization would. */
  private prefersInverse(products: number): boolean {
    const { a, pencil, transform } = this.problem;
    if (transform !== "auto") return transform === "shift-invert";
    if (products < 500 + 20 * this.plan.count || !isAffordable(pencil.cost)) return false;
    const stepFlops = 2 * a.matrix.re.length + 4 * a.matrix.rows * this.plan.capacity;
    // A factorization's flops go several times as fast.
    return 10 * products * stepFlops >= pencil.cost.flops;
  }

  /** Searches about the first shift whose inertia is acceptable; nothing if there is none. */
  private invertAt(
    shifts: readonly number[],
    acceptable: (inertia: Inertia) => boolean,
    mayMove: boolean,
  ): Ending | undefined {
    const { a, b, pencil } = this.problem;
    const order = a.operator.rows;
    const abandon = (solves: number): boolean => mayMove && solves >= 100 + 10 * this.plan.count;
    for (const shift of shifts) {
      const ending = scoped(() => {
        const inverse = pencil.factorAt(shift, this.observer);
        if (!acceptable(inverse.inertia)) return undefined;
        this.shift = shift;
        this.observer.event("shift", shift / this.factor);
        const goal = invertedGoal(
          this.plan,
          order,
          { re: shift, im: 0 },
          this.factor,
          this.noise(),
        );
        return this.run(
          solvingOperator(inverse, pencil.field, b?.operator),
          { ...goal, abandon },
          { purify: true },
        );
      });
      if (ending) return ending;
    }
    return undefined;
  }

  /** A θ = 1/(λ − σ) that the rounding of a singular B cannot tell from an infinite value's 0. */
  private noise(): number {
    const { b, metric } = this.problem;
    if (metric === b?.operator) return 0;
    return (this.vectors.rows * EPSILON) / (this.size + Math.abs(this.shift ?? 0));
  }

  private run(operator: Operator, goal: Goal, how: Pick<LanczosPlan, "purify" | "end">): Ending {
    const inverted = how.purify;
    const plan = { ...this.plan, ...how, metric: this.problem.metric };
    const process = new LanczosProcess(operator, plan, this.observer);
    const ending = search(process, goal, this.tally, this.observer);
    this.found = process.locked.filter(({ re }) => !inverted || Math.abs(re) > this.noise()).length;
    copy(this.vectors.columnRange(0, this.found), process.space.basis.columnRange(0, this.found));
    return ending;
  }
}

/** Ever further from a point. */
function retreats(from: number, step: number): number[] {
  return Array.from({ length: MOST_RETREATS }, (_, i) => from + step * RETREAT ** i);
}

function onOneThread<Value>(work: () => Value): Value {
  const threads = availableThreads();
  setThreads(1);
  try {
    return work();
  } finally {
    setThreads(threads);
  }
}
