/** Factorizations A ≈ Q·T·Zᴴ with orthonormal Q and Z and an invertible T, for least squares. */
import { type GramSchmidt, sweep } from "./gram-schmidt";
import { diagonalModuli } from "../factor/lu";
import { type Action, estimateTwoNorm } from "../factor/norm-estimate";
import { pivotedQr } from "../factor/pivoted-qr";
import { indexOfLargest, permuteRows } from "../factor/pivoting";
import { householderQr, upperTriangle } from "../factor/qr";
import { equilibrateColumns, scaleLines } from "../factor/scaling";
import { copy } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { productOf } from "../kernels/product";
import { applyReflectors, type Reflectors } from "../kernels/reflectors";
import { Dense } from "../matrix/dense";
import { clone } from "../matrix/transfer";
import type { Observer } from "../observer";
import { invertPermutation } from "../structure/permute";
import type { SingularVectors } from "../svd/bidiagonal-solver";
import { actionLike, adjointAction, upperInverse } from "./inverses";

/** Orthonormal columns Q. Both products allocate their result. */
export interface Basis {
  /** QᴴX */
  coordinates(x: Dense): Dense;
  /** Q·Y */
  combine(y: Dense): Dense;
}

export interface OrthogonalForm {
  readonly left: Basis;
  /** T⁻¹, whose order is the rank. */
  readonly core: Action;
  readonly right: Basis;
  /** T's condition number, or an estimate of it. */
  readonly condition: number;
  /** The sizes that revealed the rank: R's diagonal, or the singular values. */
  readonly pivots: Float64Array;
  /** Sizes up to this were taken for zero. */
  readonly threshold: number;
}

export interface RankRule {
  /** The share of the largest pivot that counts as zero. */
  readonly tolerance: number;
  /** Whether columns that are independent once scaled to equal size count as independent. */
  readonly scaleFree: boolean;
}

/** Allows for a condition estimate that falls short. */
const SAFETY = 10;
const WHOLE_SPACE: Basis = { coordinates: (x) => clone(x), combine: (y) => clone(y) };

/**
 * By Householder QR of a tall A, which it overwrites. Only if R looks singular is R factored again
 * with pivoting, and its leading rows reduced to a triangle (Hanson and Lawson, 1969).
 */
export function formByQr(a: Dense, rule: RankRule, observer: Observer): OrthogonalForm {
  observer.stage("qr-factorization");
  const outer = reflectorBasis(householderQr(a, observer));
  const r = upperTriangle(a);
  const full = fullRankForm(outer, r);
  if (full.condition * rule.tolerance * SAFETY < 1) return full;
  if (rule.scaleFree && scaledCondition(r) * rule.tolerance * SAFETY < 1) return full;

  observer.stage("pivoted-qr");
  let threshold = 0;
  const { reflectors, order, steps } = pivotedQr(r, observer, (step, norms) => {
    const next = norms[indexOfLargest(norms)];
    if (step === 0) threshold = rule.tolerance * next;
    return next <= threshold;
  });
  const trapezoid = upperTriangle(r.rowRange(0, steps));
  const pivots = diagonalModuli(trapezoid);
  const left = nestedBasis(outer, reflectorBasis(reflectors));
  if (steps === r.cols) {
    return { ...fullRankForm(left, trapezoid), right: permutedBasis(order), threshold };
  }
  const rows = clone(trapezoid.adjoint());
  const right = nestedBasis(permutedBasis(order), reflectorBasis(householderQr(rows)));
  return { ...adjointForm(fullRankForm(right, upperTriangle(rows))), left, pivots, threshold };
}

/** From some nonzero singular values, descending, whose vectors lead the two bases. */
export function formBySvd(values: Float64Array, { left, right }: SingularVectors): OrthogonalForm {
  const rank = values.length;
  const reciprocals = values.map((value) => 1 / value);
  const apply = (x: Dense): void => scaleLines(x, reciprocals);
  return {
    left: explicitBasis(left.columnRange(0, rank)),
    core: { order: rank, field: left.field, apply, applyAdjoint: apply },
    right: explicitBasis(right.columnRange(0, rank)),
    condition: rank === 0 ? 1 : values[0] / values[rank - 1],
    pivots: values,
    threshold: 0,
  };
}

export function formByGramSchmidt({ q, r }: GramSchmidt): OrthogonalForm {
  return fullRankForm({ ...explicitBasis(q), coordinates: sweptCoordinates(q) }, r);
}

/** A right-hand side is swept like one more column, never multiplied by Qᴴ at once. */
export function sweptCoordinates(q: Dense): Basis["coordinates"] {
  return (x) => {
    const y = Dense.allocate(q.cols, x.cols, x.field);
    scoped(() => sweep(q, clone(x), y));
    return y;
  };
}

/** The form of Aᴴ. */
export function adjointForm(form: OrthogonalForm): OrthogonalForm {
  return { ...form, left: form.right, core: adjointAction(form.core), right: form.left };
}

/** An estimate of the 2-norm condition number of a square R with zeros below its diagonal. */
export function triangleCondition(r: Dense): number {
  if (r.rows === 0) return 1;
  if (diagonalModuli(r).includes(0)) return Infinity;
  const product = actionLike(
    r,
    (x) => copy(x, productOf(r, x)),
    (x) => copy(x, productOf(r.adjoint(), x)),
  );
  return Math.max(1, estimateTwoNorm(product) * estimateTwoNorm(upperInverse(r)));
}

function scaledCondition(r: Dense): number {
  return scoped(() => {
    const scaled = clone(r);
    equilibrateColumns(scaled);
    return triangleCondition(scaled);
  });
}

function fullRankForm(left: Basis, r: Dense): OrthogonalForm {
  const [condition, pivots] = [triangleCondition(r), diagonalModuli(r)];
  return { left, core: upperInverse(r), right: WHOLE_SPACE, condition, pivots, threshold: 0 };
}

function explicitBasis(q: Dense): Basis {
  return { coordinates: (x) => productOf(q.adjoint(), x), combine: (y) => productOf(q, y) };
}

function reflectorBasis(q: Reflectors): Basis {
  const { rows, cols } = q.vectors;
  return {
    coordinates(x) {
      const y = clone(x);
      applyReflectors(y, q, { adjoint: true });
      return y.rowRange(0, cols);
    },
    combine(y) {
      const x = Dense.zeros(rows, y.cols, y.field);
      copy(x.rowRange(0, cols), y);
      applyReflectors(x, q);
      return x;
    },
  };
}

function permutedBasis(order: Int32Array): Basis {
  const permuted = (x: Dense, by: Int32Array): Dense => {
    const result = clone(x);
    permuteRows(result, by);
    return result;
  };
  return {
    coordinates: (x) => permuted(x, order),
    combine: (y) => permuted(y, invertPermutation(order)),
  };
}

export function nestedBasis(outer: Basis, inner: Basis): Basis {
  return {
    coordinates: (x) => inner.coordinates(outer.coordinates(x)),
    combine: (y) => outer.combine(inner.combine(y)),
  };
}
