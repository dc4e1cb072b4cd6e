/**
 * The finite eigenvalues of a Hermitian pencil Ax = λBx.
 *
 * Factoring B gives errors in proportion to the largest λ. Factoring a definite A instead gives
 * μ = 1/λ from Bx = μAx, with errors in proportion to the largest μ. That serves for every value if
 * B is indefinite, and for the small values if B is ill-conditioned.
 */
import { copy, scale } from "../../kernels/entrywise";
import { mirrorLower } from "../../kernels/hermitian";
import { Dense } from "../../matrix/dense";
import type { Matrix } from "../../matrix/matrix";
import { toDense } from "../../matrix/transfer";
import { type Observer, unobserved } from "../../observer";
import { EPSILON, scaleToward } from "../../scalar";
import type { Structure } from "../../structure/analyse";
import { hermitianEigen } from "../hermitian/decompose";
import { inverseIteration } from "../hermitian/inverse-iteration";
import type { TridiagonalSolver } from "../hermitian/tridiagonal-solver";
import { type Obstacle, type StandardForm, standardForm } from "./standard-form";

/** A Hermitian matrix, of which the lower triangle is read. */
export interface PencilMatrix {
  readonly matrix: Matrix;
  readonly structure: Structure;
}

export interface PencilPlan {
  readonly vectors: boolean;
  /** Finds the values that are wanted. */
  readonly solver: TridiagonalSolver;
  /** Finds them all, where they come from reciprocals. */
  readonly wholeSolver: TridiagonalSolver;
}

export interface PencilEigen {
  readonly values: Float64Array;
  readonly errorBounds: Float64Array;
  /** In the heap, with XᴴBX = diag(±1). */
  readonly vectors?: Dense;
  /** Without `vectors`: those of the ascending values at `sampleIndices`, as evidence. */
  readonly witnesses?: Dense;
  readonly infinite: number;
  readonly factored: "A" | "B" | "both";
  /** Of what was factored. */
  readonly condition: number;
}

/** From this condition number on, B is not left to give the small values if A can. */
export const ILL_CONDITIONED = 1e6;
const SAMPLE_SIZE = 8;

/** Evenly spread, with both ends. */
export function sampleIndices(count: number): number[] {
  const length = Math.min(count, SAMPLE_SIZE);
  return Array.from({ length }, (_, i) => Math.round((i * (count - 1)) / Math.max(1, length - 1)));
}

export function decomposePencil(
  a: PencilMatrix,
  b: PencilMatrix,
  plan: PencilPlan,
  observer: Observer,
): PencilEigen | Obstacle {
  const direct = reduce(a, b, observer);
  const usable = typeof direct !== "string";
  if (direct === "singular") return direct;
  if (usable && direct.condition < ILL_CONDITIONED) return solve(direct, plan, observer);
  const exchanged = reduce(b, a, observer);
  if (typeof exchanged === "string" || exchanged.rank < a.matrix.rows) {
    return usable ? solve(direct, plan, observer) : "indefinite";
  }
  const whole = { ...plan, vectors: true, solver: plan.wholeSolver };
  const reciprocals = solve(exchanged, whole, observer);
  return usable ? combine(solve(direct, whole, observer), reciprocals) : invert(reciprocals);
}

/** The standard form of a pencil that was scaled to norms near 1. */
interface ScaledForm extends StandardForm {
  readonly order: number;
  /** What the eigenvalues were multiplied by. */
  readonly factor: number;
  /** What B was multiplied by is the square of this, up to sign. */
  readonly root: number;
}

function reduce(a: PencilMatrix, b: PencilMatrix, observer: Observer): ScaledForm | Obstacle {
  const field = a.matrix.im || b.matrix.im ? "complex" : "real";
  const aFactor = scaleToward(a.structure.largest);
  const root = Math.min(2 ** 511, scaleToward(Math.sqrt(b.structure.largest)));
  const pair = [toDense(a.matrix, aFactor, field), toDense(b.matrix, root * root, field)];
  let trace = 0;
  for (let i = 0; i < pair[1].rows; i++) trace += pair[1].re(i, i);
  for (const matrix of pair) {
    mirrorLower(matrix);
    if (trace < 0) scale(matrix, -1);
  }
  const form = standardForm(pair[0], pair[1], observer);
  if (typeof form === "string") return form;
  return { ...form, order: a.matrix.rows, factor: aFactor / root / root, root };
}

function solve(form: ScaledForm, plan: PencilPlan, observer: Observer): PencilEigen {
  const solver: TridiagonalSolver = (matrix, { vectors: field = "real", factor = 1 }) => {
    const request = { vectors: plan.vectors ? field : undefined, factor: factor * form.factor };
    const found = plan.solver(matrix, request, observer);
    if (plan.vectors) return found;
    const sampled = Float64Array.from(sampleIndices(found.values.length), (i) => found.values[i]);
    return { ...found, vectors: inverseIteration(matrix, sampled, field, unobserved) };
  };
  const { values, vectors } = hermitianEigen(form.matrix, { vectors: true, solver }, observer);
  const expanded = form.expand(vectors as Dense);
  scale(expanded, form.root);
  return {
    values: values.map((value) => value / form.factor),
    errorBounds: values.map((value) => form.errorBound(value) / form.factor),
    [plan.vectors ? "vectors" : "witnesses"]: expanded,
    infinite: form.order - form.matrix.rows,
    factored: "B",
    condition: form.condition,
  };
}

/** One eigenpair of the pencil, with what its vector must be multiplied by. */
interface Pair {
  readonly value: number;
  readonly bound: number;
  readonly vector: Dense;
  readonly weight: number;
}

function pairsOf({ values, errorBounds, vectors }: PencilEigen): Pair[] {
  return Array.from(values, (value, j) => ({
    value,
    bound: errorBounds[j],
    vector: (vectors as Dense).column(j),
    weight: 1,
  }));
}

function reciprocal({ value, bound, vector }: Pair): Pair {
  const size = Math.abs(value);
  const reach = bound < size ? bound / size / (size - bound) : Infinity;
  return { value: 1 / value, bound: reach, vector, weight: 1 / Math.sqrt(size) };
}

/** A μ that rounding cannot tell from zero is an infinite λ. */
function invert(reciprocals: PencilEigen): PencilEigen {
  const { values } = reciprocals;
  const largest = Math.max(-values[0], values[values.length - 1]);
  const noise = 4 * values.length * EPSILON * largest;
  const pairs = pairsOf(reciprocals).filter(({ value }) => Math.abs(value) > noise);
  const infinite = values.length - pairs.length;
  return { ...reciprocals, ...gather(pairs.map(reciprocal), reciprocals), infinite, factored: "A" };
}

/** The values have one sign, so the i-th smallest λ is the i-th largest μ: take the better of each. */
function combine(direct: PencilEigen, reciprocals: PencilEigen): PencilEigen {
  const [large, small] = [pairsOf(direct), pairsOf(reciprocals)];
  const positive = small[0].value + small[small.length - 1].value > 0;
  (positive ? small : large).reverse();
  const pairs = large.map((pair, i) => {
    const other = reciprocal(small[i]);
    return other.bound < pair.bound ? other : pair;
  });
  const condition = Math.max(direct.condition, reciprocals.condition);
  return { ...direct, ...gather(pairs, reciprocals), factored: "both", condition };
}

function gather(
  pairs: readonly Pair[],
  like: PencilEigen,
): Pick<PencilEigen, "values" | "errorBounds" | "vectors"> {
  const { rows, field } = like.vectors as Dense;
  const vectors = Dense.allocate(rows, pairs.length, field);
  pairs.forEach(({ vector, weight }, j) => copy(vectors.column(j), vector, weight));
  return {
    values: Float64Array.from(pairs, ({ value }) => value),
    errorBounds: Float64Array.from(pairs, ({ bound }) => bound),
    vectors,
  };
}
