/** A few singular triplets: the largest by bidiagonalizing A, and the others through an inverse. */
import { Unsuitable } from "../errors";
import { addScaled, copy, norm } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { dot } from "../kernels/matrix-vector";
import { productOf } from "../kernels/product";
import { Dense } from "../matrix/dense";
import { type Field, fieldOf, forEachNonzero, type SparseMatrix } from "../matrix/matrix";
import { adjointOperator, type Operator, toOperator } from "../matrix/operator";
import { Triplets } from "../matrix/sparse";
import { randomize } from "../matrix/transfer";
import type { Observer } from "../observer";
import type { Random } from "../random";
import { type Complex, EPSILON } from "../scalar";
import type { SparseInverse } from "../sparse/factor";
import type { SingularVectors } from "../svd/bidiagonal-solver";
import { decomposeDense } from "../svd/decompose";
import { imageOf } from "../verify/norms";
import type { DecompositionPlan } from "./decomposition";
import { regularInverse } from "./general";
import { endGoal, invertedGoal, type Settings } from "./goals";
import { GolubKahanProcess } from "./golub-kahan";
import { hermitianPairs } from "./hermitian";
import { LanczosProcess } from "./lanczos";
import { orthonormalizeColumns } from "./orthogonalize";
import { HermitianPencil, scaledEntries, type ScaledOperator, solvingOperator } from "./pencil";
import { keepColumns } from "./ritz";
import { type Goal, type Outcome, search } from "./search";

/** δ over ‖A‖. Rounding errors grow as ε/δ, and values below δ are slow to tell apart. */
const DAMPING = 1e-5;
const CLEANING_PASSES = 6;
/** A singular matrix gives way to one this near, relative to its norm. */
const NUDGE = 8 * EPSILON;

type Plan = Settings & DecompositionPlan;

/** In the scaled matrix's units. */
export interface PartialSvd {
  readonly values: Float64Array;
  readonly vectors: SingularVectors;
  readonly outcome: Outcome;
  /** The point about which the operator was inverted, if it was. */
  readonly shift?: number;
}

/** From products alone, to residuals relative to σ₁. The smallest values come slowly this way. */
export function endTriplets(
  { operator, factor }: ScaledOperator,
  which: "largest" | "smallest",
  plan: Plan,
  observer: Observer,
): PartialSvd {
  const goal = endGoal(plan, operator.rows + operator.cols, which, (_, largest) => largest, factor);
  const wide = operator.rows < operator.cols;
  return flipIf(
    wide,
    bidiagonalize(wide ? adjointOperator(operator) : operator, goal, plan, observer),
  );
}

/** A square matrix's smallest are the largest of A⁻ᴴ = U·Σ⁻¹·Vᴴ. */
export function smallestTriplets(a: ScaledOperator, plan: Plan, observer: Observer): PartialSvd {
  const entries = scaledEntries(a);
  if (entries.rows !== entries.cols) return dampedTriplets(a, plan, observer);
  const inverse =
    regularInverse(entries, observer) ??
    regularInverse(nudged(entries, NUDGE * a.norm, plan.random), observer);
  if (!inverse) throw new Unsuitable("singular", 0);
  const operator = adjointOperator(solvingOperator(inverse, a.operator.field));
  const goal = invertedGoal(plan, operator.rows, { re: 0, im: 0 }, a.factor);
  const found = bidiagonalize(operator, goal, plan, observer);
  return { ...found, values: found.values.map((value) => 1 / value), shift: 0 };
}

/**
 * For a tall A, the inverse of [δI A; Aᴴ −δI] has the diagonal blocks δ(AAᴴ + δ²)⁻¹ and
 * −δ(AᴴA + δ²)⁻¹, whatever A's rank. Lanczos's method on the second gives V, and the SVD of A·V
 * the rest. Where A·v is mostly rounding error, the first block removes what Aᴴ would magnify.
 */
function dampedTriplets(a: ScaledOperator, plan: Plan, observer: Observer): PartialSvd {
  const { rows, cols, field } = a.operator;
  const wide = rows < cols;
  const tall = wide ? adjointOperator(a.operator) : a.operator;
  const damping = DAMPING * a.norm;
  const matrix = augmented(scaledEntries(a), damping);
  const inverse = new HermitianPencil({ matrix, factor: 1, norm: a.norm }).factorAt(0, observer);
  const [long, short] = [rows, cols]
    .map((order, side) => diagonalBlock(inverse, side * rows, order, field))
    .sort((x, y) => y.rows - x.rows);
  const display = ({ re }: Complex): number =>
    Math.sqrt(Math.max(0, damping / Math.abs(re) - damping ** 2)) / a.factor;
  const goal = { ...invertedGoal(plan, cols + rows, { re: 0, im: 0 }, a.factor), display };
  const process = new LanczosProcess(short, { ...plan, purify: true }, observer);
  const { outcome } = search(process, goal, { products: 0 }, observer);
  const basis = process.space.lockedVectors;
  const svd = decomposeDense(imageOf(tall, basis), { vectors: true });
  const { left, right } = svd.vectors as SingularVectors;
  svd.values.forEach((value, j) => {
    const passes = value < damping ? CLEANING_PASSES : Number(value < 10 * damping);
    const noise = Math.min(1, (EPSILON * a.norm) / value);
    if (passes > 0) clean(left.column(j), long, passes, noise, plan.random);
  });
  orthonormalizeColumns(left, 0, plan.random);
  const vectors = { left, right: productOf(basis, right) };
  return flipIf(wide, { values: svd.values, vectors, outcome, shift: 0 });
}

/** Power steps, after noise as large as u's own error has given it a share of the left null space. */
function clean(u: Dense, inverse: Operator, passes: number, noise: number, random: Random): void {
  scoped(() => {
    const other = randomize(Dense.allocate(u.rows, 1, u.field), random);
    addScaled(u, other, noise / norm(other));
    for (let pass = 0; pass < passes; pass++) {
      inverse.apply(other, u);
      // The block is definite, but may be negative.
      copy(u, other, Math.sign(dot(u, other).re) / norm(other));
    }
  });
}

/**
 * Those nearest a positive target, from the eigenpairs (σ, [u; v]) of [0 A; Aᴴ 0]. If the nearest
 * reach down to zero, beyond which the eigenvalues are no singular values, the smallest are needed too.
 */
export function nearestTriplets(
  a: ScaledOperator,
  target: number,
  plan: Plan,
  observer: Observer,
): PartialSvd {
  const { rows, cols, field } = a.operator;
  const [left, right] = [rows, cols].map((length) => Dense.allocate(length, plan.count, field));
  const found = scoped(() => {
    const matrix = augmented(scaledEntries(a));
    const scaled = { ...a, matrix, operator: toOperator(matrix, 1, true) };
    const pencil = new HermitianPencil({ ...scaled, factor: 1 });
    const problem = { a: scaled, pencil, target, transform: "shift-invert" } as const;
    const pairs = hermitianPairs(problem, { ...plan, tolerance: plan.tolerance / 2 }, observer);
    pairs.values.forEach((_, j) => {
      const [u, v] = [pairs.vectors.block(0, j, rows, 1), pairs.vectors.block(rows, j, cols, 1)];
      copy(left.column(j), u, 1 / norm(u));
      copy(right.column(j), v, 1 / norm(v));
    });
    return pairs;
  });
  const zero = Math.max(plan.tolerance, 1e3 * EPSILON) * a.norm;
  const near = { ...found, vectors: { left, right } };
  const positive = Array.from(found.values.keys()).filter((j) => found.values[j] > zero);
  if (positive.length === found.values.length) return keepTriplets(near, positive);
  const smallest = smallestTriplets(a, plan, observer);
  const { values, vectors } = smallest;
  const zeros = Array.from(values.keys()).filter((j) => values[j] <= zero);
  if (zeros.length + positive.length <= plan.count) return smallest;
  // There are zeros enough to crowd out nearer values, so they only fill the places that are left.
  const merged = keepTriplets(near, positive, plan.count);
  zeros.slice(0, plan.count - positive.length).forEach((from, i) => {
    const to = positive.length + i;
    merged.values[to] = values[from];
    copy(left.column(to), vectors.left.column(from));
    copy(right.column(to), vectors.right.column(from));
  });
  return { ...merged, outcome: found.outcome === "converged" ? smallest.outcome : found.outcome };
}

/** Moves the given triplets to the front, in a list of so many places. */
function keepTriplets(found: PartialSvd, kept: number[], places = kept.length): PartialSvd {
  const values = Float64Array.from({ length: places }, (_, i) => found.values[kept[i]]);
  const [left, right] = [found.vectors.left, found.vectors.right].map((side) => {
    keepColumns(side, kept);
    return side.columnRange(0, places);
  });
  return { ...found, values, vectors: { left, right } };
}

function bidiagonalize(tall: Operator, goal: Goal, plan: Plan, observer: Observer): PartialSvd {
  const process = new GolubKahanProcess(tall, plan, observer);
  const { outcome } = search(process, goal, { products: 0 }, observer);
  const values = Float64Array.from(process.locked, ({ re }) => re);
  return { values, vectors: process.lockedVectors, outcome };
}

function flipIf(wide: boolean, found: PartialSvd): PartialSvd {
  const { left, right } = found.vectors;
  return wide ? { ...found, vectors: { left: right, right: left } } : found;
}

/** The block of a Hermitian inverse that starts at (first, first). */
function diagonalBlock(
  inverse: SparseInverse,
  first: number,
  order: number,
  field: Field,
): Operator {
  const apply = (y: Dense, x: Dense): void =>
    scoped(() => {
      const whole = Dense.zeros(inverse.order, x.cols, field);
      copy(whole.rowRange(first, first + order), x);
      inverse.apply(whole);
      copy(y, whole.rowRange(first, first + order));
    });
  return { rows: order, cols: order, field, apply, applyAdjoint: apply };
}

/** [δI A; Aᴴ −δI] */
function augmented(a: SparseMatrix, damping = 0): SparseMatrix {
  const order = a.rows + a.cols;
  const entries = new Triplets(order, order, fieldOf(a));
  forEachNonzero(a, (row, col, re, im) => {
    entries.add(row, a.rows + col, re, im);
    entries.add(a.rows + col, row, re, -im);
  });
  for (let i = 0; i < order; i++) entries.add(i, i, i < a.rows ? damping : -damping, 0);
  return entries.toSparse();
}

/** A with random amounts of about `size` added to its diagonal. */
function nudged(a: SparseMatrix, size: number, random: Random): SparseMatrix {
  const entries = new Triplets(a.rows, a.cols, fieldOf(a));
  forEachNonzero(a, (row, col, re, im) => entries.add(row, col, re, im));
  for (let i = 0; i < Math.min(a.rows, a.cols); i++)
    entries.add(i, i, size * (1 + random.uniform()), 0);
  return entries.toSparse();
}
