/** A few eigenpairs of any square matrix, by Arnoldi's method on A or on (A − σI)⁻¹. */
import { eigensystem } from "../eigen/schur/eigensystem";
import { Unsuitable } from "../errors";
import { copy, norm, scale } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { productOf } from "../kernels/product";
import { Dense } from "../matrix/dense";
import { fieldOf, type Matrix, type Numbers } from "../matrix/matrix";
import type { Operator } from "../matrix/operator";
import type { Observer } from "../observer";
import { type Complex, minus, modulus, plus, times } from "../scalar";
import { factorGeneral, planGeneral, type SparseInverse } from "../sparse/factor";
import { predictCost } from "../sparse/plan";
import { shifted } from "../sparse/scaling";
import { imageOf } from "../verify/norms";
import { ArnoldiProcess } from "./arnoldi";
import type { DecompositionPlan } from "./decomposition";
import { endGoal, invertedGoal, outerGoal, type Settings } from "./goals";
import {
  isAffordable,
  progressOnly,
  scaledEntries,
  type ScaledOperator,
  solvingOperator,
  TooMuchFill,
} from "./pencil";
import { residualNorms } from "./ritz";
import { type Goal, type Outcome, search, type Tally } from "./search";

const MOST_SHIFTS = 4;
/** How far σ moves off a target that is an eigenvalue: first relative to ‖A‖, then to the values found. */
const FIRST_OFFSET = 1e-8;
const OFFSET_SHARE = 1e-2;

type Plan = Settings & DecompositionPlan;

/** In the scaled matrix's units, with unit vectors. A real matrix's pairs are not parted. */
export interface GeneralPairs {
  readonly values: Required<Numbers>;
  readonly vectors: Dense;
  readonly outcome: Outcome;
  readonly shift?: Complex;
}

/** The values of largest modulus, or of largest or smallest real part. */
export function outerPairs(
  a: ScaledOperator,
  which: "modulus" | "largest" | "smallest",
  plan: Plan,
  observer: Observer,
): GeneralPairs {
  const goal =
    which === "modulus"
      ? outerGoal(plan, a.operator.rows, a.norm, a.factor)
      : endGoal(plan, a.operator.rows, which, () => a.norm, a.factor);
  return directPairs(a, goal, plan, observer);
}

function directPairs(a: ScaledOperator, goal: Goal, plan: Plan, observer: Observer): GeneralPairs {
  const basis = Dense.allocate(a.operator.rows, plan.count + 1, a.operator.field);
  const { found, outcome } = findSubspace(basis, a.operator, goal, plan, { products: 0 }, observer);
  return { ...pairsWithin(a.operator, basis.columnRange(0, found)), outcome };
}

/**
 * The values nearest a target. Eigenvectors are not orthogonal, so locking cannot undo the rounding
 * that a σ on top of an eigenvalue causes in the others. Then σ moves a little way off.
 */
export function nearestPairs(
  a: ScaledOperator,
  target: Complex,
  plan: Plan,
  observer: Observer,
): GeneralPairs {
  const order = a.operator.rows;
  if (order <= plan.capacity) {
    // A basis that spans the whole space needs no inverse.
    const merit = (value: Complex): number => -modulus(minus(value, target));
    const goal = { ...outerGoal(plan, order, a.norm, a.factor), merit, stride: order };
    return directPairs(a, goal, plan, observer);
  }
  const entries = scaledEntries(a);
  const field = target.im === 0 ? a.operator.field : "complex";
  const basis = Dense.allocate(order, plan.count + 1, field);
  const tally = { products: 0 };
  const size = (a.norm || 1) + modulus(target);
  for (let attempt = 1, offset = 0; ; attempt++) {
    const shift = plus(target, offset);
    // 1 / (|λ − target| + offset), so that the move does not change which values are wanted.
    const merit = (value: Complex): number =>
      modulus(value) / (modulus(plus(1, times(offset, value))) + offset * modulus(value));
    const goal = { ...invertedGoal(plan, order, shift, a.factor), merit };
    const ending = scoped(() => {
      const inverse = regularInverse(shifted(entries, shift), observer);
      return (
        inverse && findSubspace(basis, solvingOperator(inverse, field), goal, plan, tally, observer)
      );
    });
    if (!ending && attempt >= MOST_SHIFTS) throw new Unsuitable("singular", 0);
    if (!ending) {
      offset = FIRST_OFFSET * size + 100 * offset;
      continue;
    }
    const q = basis.columnRange(0, ending.found);
    const { worst, radius } = scoped(() => assess(a.operator, pairsWithin(a.operator, q), target));
    if (
      worst <= plan.tolerance * a.norm ||
      ending.outcome !== "converged" ||
      attempt >= MOST_SHIFTS
    ) {
      return { ...pairsWithin(a.operator, q), outcome: ending.outcome, shift };
    }
    offset = Math.max(OFFSET_SHARE * radius * attempt, FIRST_OFFSET * size);
    observer.event("shift");
  }
}

/** Allocates the LU factors; nothing if the matrix is exactly singular. */
export function regularInverse(matrix: Matrix, observer: Observer): SparseInverse | undefined {
  observer.stage("shift-factorization");
  try {
    const plan = planGeneral(matrix);
    const cost = predictCost(plan, "general", fieldOf(matrix));
    if (!isAffordable(cost)) throw new TooMuchFill(cost);
    observer.count("factorizations", 1);
    return factorGeneral(plan, progressOnly(observer));
  } catch (error) {
    if (error instanceof Unsuitable) return undefined;
    throw error;
  }
}

/** Puts an orthonormal basis of the wanted invariant subspace into the first columns of `basis`. */
function findSubspace(
  basis: Dense,
  operator: Operator,
  goal: Goal,
  plan: Plan,
  tally: Tally,
  observer: Observer,
): { found: number; outcome: Outcome } {
  return scoped(() => {
    const process = new ArnoldiProcess(operator, plan, observer);
    const { outcome } = search(process, goal, tally, observer);
    const found = process.locked.length;
    copy(basis.columnRange(0, found), process.space.lockedVectors);
    return { found, outcome };
  });
}

function pairsWithin(a: Operator, q: Dense): Pick<GeneralPairs, "values" | "vectors"> {
  const plan = { vectors: true, sensitivity: false, witnesses: false, scaling: false };
  const small = eigensystem(productOf(q.adjoint(), imageOf(a, q)), plan);
  const vectors = productOf(q, small.vectors as Dense);
  for (let j = 0; j < vectors.cols; j++) scale(vectors.column(j), 1 / norm(vectors.column(j)));
  return { values: small.values, vectors };
}

/** The largest residual, and the largest distance from the target. */
function assess(
  a: Operator,
  { values, vectors }: Pick<GeneralPairs, "values" | "vectors">,
  target: Complex,
): { worst: number; radius: number } {
  const distances = values.re.map((re, i) => modulus(minus({ re, im: values.im[i] }, target)));
  return {
    worst: Math.max(0, ...residualNorms(a, vectors, values)),
    radius: Math.max(0, ...distances),
  };
}
