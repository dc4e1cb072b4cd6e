/** From Ax = λBx, both Hermitian and B semidefinite, to Cy = λy: C = L⁻¹AL⁻ᴴ where B = LLᴴ. */
import { Unsuitable } from "../../errors";
import { pivotedCholesky, solveCholesky } from "../../factor/cholesky";
import { estimateOneNorm } from "../../factor/norm-estimate";
import { permuteRows } from "../../factor/pivoting";
import { solveLower, solveUpper } from "../../factor/triangular";
import { fill, norm, permuteColumns } from "../../kernels/entrywise";
import { scoped } from "../../kernels/heap";
import { mirrorLower } from "../../kernels/hermitian";
import { multiply, multiplyAdd, productOf } from "../../kernels/product";
import type { Dense } from "../../matrix/dense";
import { clone } from "../../matrix/transfer";
import type { Observer } from "../../observer";
import { EPSILON } from "../../scalar";
import { probes } from "../../verify/norms";
import { condense, type Condensed } from "./condense";
import { equilibrate, scaleRows } from "./equilibrate";

/** Its vectors expand to ones with XᴴBX = I. */
export interface StandardForm extends Condensed {
  /** B's numerical rank. */
  readonly rank: number;
  /** The condition number of B's nonsingular part, times any growth from condensing the rest. */
  readonly condition: number;
  /** A first-order bound on how far rounding has moved an eigenvalue. */
  errorBound(value: number): number;
}

/** Why there is no standard form: B is indefinite, or A − λB is singular for every λ. */
export type Obstacle = "indefinite" | "singular";

/** Roundings that an entry of the pencil is taken to suffer. */
const ROUNDINGS = 4;
const BLOCK_ROWS = 256;

/** Overwrites A and B, which are whole, of one field, and of norm near 1. */
export function standardForm(a: Dense, b: Dense, observer: Observer): StandardForm | Obstacle {
  observer.stage("pencil-reduction");
  const noise = ROUNDINGS * a.rows * EPSILON;
  const weights = equilibrate(a, b);
  const [aSize, bSize] = [norm(a), norm(b)];
  const factored = factorSemidefinite(b, noise);
  if (!factored) return "indefinite";
  const { l, order, rank } = factored;
  permuteColumns(a, order);
  permuteRows(a, order);
  applyCongruence(a, l, observer);
  const before = norm(a);
  if (!(before < Infinity)) throw new Unsuitable("out-of-range", 0);
  const condensed = rank < a.rows ? condense(a, rank, noise * aSize) : { matrix: a, expand: clone };
  if (!condensed) return "singular";

  const { matrix } = condensed;
  const expandScaled = (vectors: Dense): Dense => {
    const x = condensed.expand(vectors);
    solveUpper(l.adjoint(), x);
    return x;
  };
  const places = new Int32Array(order.length);
  order.forEach((row, i) => (places[row] = i));
  const pivotWeights = Float64Array.from(order, (row) => weights[row]);
  const stretch = scoped(() => norm(expandScaled(clone(probes(a.rows, matrix.rows), a.field))));
  const growth = Math.max(1, norm(matrix) / (before || 1));
  return {
    matrix,
    rank,
    condition: growth * conditionOf(l.block(0, 0, rank, rank), pivotWeights),
    errorBound: (value) => ROUNDINGS * EPSILON * (aSize + Math.abs(value) * bSize) * stretch ** 2,
    expand(vectors) {
      const x = expandScaled(vectors);
      scaleRows(x, pivotWeights);
      permuteRows(x, places);
      return x;
    },
  };
}

/** PᵀBP = L·diag(I, 0)·Lᴴ with L nonsingular, if what pivoting leaves of B is only noise. */
function factorSemidefinite(
  b: Dense,
  noise: number,
): { l: Dense; order: Int32Array; rank: number } | undefined {
  const l = clone(b);
  const { order, rank } = pivotedCholesky(l, noise);
  if (rank === b.rows) return { l, order, rank };
  permuteColumns(b, order);
  permuteRows(b, order);
  const [rest, bottom] = [b.block(rank, rank), l.block(rank, 0)];
  multiplyAdd(rest, bottom, bottom.adjoint(), -1);
  fill(l.block(rank, rank).diagonal(), 1);
  return norm(rest) <= 2 * rest.rows * noise ? { l, order, rank } : undefined;
}

/** A = L⁻¹AL⁻ᴴ in 4n³/3 flops: the second solve is for the lower triangle only. */
function applyCongruence(a: Dense, l: Dense, observer: Observer): void {
  solveLower(l, a);
  for (let start = 0; start < a.rows; start += BLOCK_ROWS) {
    const end = Math.min(a.rows, start + BLOCK_ROWS);
    solveLower(l.block(0, 0, end, end), a.block(start, 0, end - start, end).adjoint());
    observer.progress((3 + (end / a.rows) ** 3) / 4);
  }
  mirrorLower(a);
}

/** An estimate in the 1-norm, for the matrix W⁻¹LLᴴW⁻¹ that was equilibrated by the weights W. */
function conditionOf(l: Dense, weights: Float64Array): number {
  const normOf = (middle: (x: Dense) => void, outer: Float64Array): number => {
    const apply = (x: Dense): void => {
      scaleRows(x, outer);
      middle(x);
      scaleRows(x, outer);
    };
    return estimateOneNorm({ order: l.rows, field: l.field, apply, applyAdjoint: apply });
  };
  const reciprocals = weights.map((weight) => 1 / weight);
  const direct = normOf((x) => multiply(x, l, productOf(l.adjoint(), x)), reciprocals);
  return Math.max(1, direct * normOf((x) => solveCholesky(l, x), weights));
}
