/**
 * Sparse direct factorizations. Plan first, and ask `predictCost` whether the factors are
 * affordable. They live in the caller's heap scope, and are the action of A⁻¹:
 *
 *     const plan = planElimination(a, b);
 *     const { inertia, apply } = factorHermitian(shifted(a, σ, b), plan);
 */
import type { Action } from "../factor/norm-estimate";
import { modulusAt } from "../factor/pivoting";
import { allocateDoubles } from "../kernels/heap";
import { Dense } from "../matrix/dense";
import { fieldOf, type Matrix, type SparseMatrix } from "../matrix/matrix";
import { toSparse } from "../matrix/sparse";
import { type Observer, unobserved } from "../observer";
import { permute } from "../structure/permute";
import type { InversePivots } from "./front";
import { GeneralFront } from "./general-front";
import { HermitianFront, type Inertia } from "./hermitian-front";
import { Multifrontal, type Triangles } from "./multifrontal";
import type { ScaledTriangle, Triangle } from "./panels";
import { type EliminationPlan, planElimination } from "./plan";
import { scaled, symmetricScales } from "./scaling";
import { solveFactored } from "./substitution";
import { heaviestTransversal, type Transversal } from "./transversal";

/** Solves in place, for any view. Several columns at once cost much less than one at a time. */
export interface SparseInverse extends Action {
  /** Stored in the factors. */
  readonly entries: number;
  /** How often a pivot was too small for its front, and was passed on. */
  readonly delays: number;
  /** The moduli of A's pivots, in their order. A 2 × 2 pivot gives the root of its determinant's, twice. */
  pivots(): Float64Array;
}

export interface HermitianInverse extends SparseInverse {
  /** A's own, by Sylvester's law. Solves skip the zero pivots, so check for them first. */
  readonly inertia: Readonly<Inertia>;
}

/** A general matrix made ready for LU: scaled, with large entries moved to its diagonal. */
export interface GeneralPlan extends EliminationPlan, Transversal {
  readonly matched: SparseMatrix;
}

/** P·S·A·S·Pᵀ = L·D·Lᴴ for a Hermitian A, definite or not, with both triangles stored. */
export function factorHermitian(
  matrix: Matrix,
  plan = planElimination(matrix),
  observer: Observer = unobserved,
): HermitianInverse {
  const a = toSparse(matrix);
  const scales = symmetricScales(a);
  const pivots = allocatePivots(a);
  const front = new HermitianFront(pivots);
  const triangles = new Multifrontal(scaled(a, scales, scales), plan, "hermitian", front).factor(
    observer,
  );
  return { ...inverseOf(triangles, pivots, scales, scales), inertia: front.inertia };
}

/** Depends on the entries as well as the pattern. Throws if no values could make A regular. */
export function planGeneral(matrix: Matrix): GeneralPlan {
  const a = toSparse(matrix);
  const transversal = heaviestTransversal(a);
  const { rowOf, rowScales, colScales } = transversal;
  const ordering = { rows: rowOf, cols: rowOf.map((_, col) => col) };
  const matched = permute(scaled(a, rowScales, colScales), ordering);
  return { ...planElimination(matched), ...transversal, matched };
}

/** P·R·A·C·Q = L·D·U. Throws at a column of zeros. */
export function factorGeneral(plan: GeneralPlan, observer: Observer = unobserved): SparseInverse {
  const { matched, rowOf, rowScales, colScales } = plan;
  const pivots = allocatePivots(matched);
  const front = new GeneralFront(pivots);
  const triangles = new Multifrontal(matched, plan, "general", front).factor(observer);
  const { order } = triangles.lower;
  order.forEach((row, step) => (order[step] = rowOf[row]));
  return inverseOf(triangles, pivots, rowScales, colScales);
}

function allocatePivots(a: Matrix): InversePivots {
  const both = Dense.zeros(a.rows, 2, fieldOf(a));
  return { diagonal: both.column(0), below: both.column(1) };
}

function inverseOf(
  { lower, upper, delays }: Triangles,
  pivots: InversePivots,
  rowScales: Float64Array,
  colScales: Float64Array,
): SparseInverse {
  const { diagonal, below } = pivots;
  const l = withScales(lower, rowScales);
  const u = upper === lower ? l : withScales(upper, colScales);
  return {
    order: diagonal.rows,
    field: diagonal.field,
    entries: u === l ? l.entries : l.entries + u.entries - diagonal.rows,
    delays,
    pivots: () => pivotModuli(l, pivots, u),
    apply: (x) => solveFactored(l, pivots, u, x),
    applyAdjoint: (x) => solveFactored(u, { diagonal: diagonal.conjugate(), below }, l, x),
  };
}

function pivotModuli(
  l: ScaledTriangle,
  { diagonal, below }: InversePivots,
  u: ScaledTriangle,
): Float64Array {
  const inverses = new Float64Array(diagonal.rows).map((_, step) => modulusAt(diagonal, step));
  for (let step = 0; step < below.rows; step++) {
    if (modulusAt(below, step) === 0) continue;
    const determinant = diagonal.re(step) * diagonal.re(step + 1) - modulusAt(below, step) ** 2;
    inverses.fill(Math.sqrt(Math.abs(determinant)), step, step + 2);
  }
  return inverses.map((inverse, step) => inverse && 1 / inverse / l.scales[step] / u.scales[step]);
}

function withScales(triangle: Triangle, factors: Float64Array): ScaledTriangle {
  const scales = allocateDoubles(factors.length);
  triangle.order.forEach((row, step) => (scales[step] = factors[row]));
  return { ...triangle, scales };
}
