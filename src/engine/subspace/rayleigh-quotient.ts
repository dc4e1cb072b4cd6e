/**
 * Block Rayleigh quotient iteration (Fattebert, 1998). Each Ritz vector is corrected with its own
 * Ritz value as the shift, orthogonally to a window of its neighbours. It converges at least
 * quadratically, but to whichever invariant subspace is near the start.
 */
import { addScaled, copy, fill } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { Dense } from "../matrix/dense";
import { fieldOf, forEachNonzero, type Matrix, type SparseMatrix } from "../matrix/matrix";
import { Triplets } from "../matrix/sparse";
import type { Observer } from "../observer";
import { factorHermitian } from "../sparse/factor";
import { type EliminationPlan, planElimination } from "../sparse/plan";
import {
  allocateColumns,
  haltAt,
  type Pairs,
  type Quest,
  replaceByBasis,
  RitzBlock,
} from "./block";
import { type CorrectionEquation, solveCorrection } from "./correction";

/** A start is near enough when its residuals are this share of the gap that sets it apart. */
const GAP_SHARE = 0.01;
/** Ritz values closer than this share of the norm belong to one cluster. */
const CLUSTER_SHARE = 1e-3;
const INNER_REDUCTION = 1e-6;

export type WindowRule = "all" | "cluster" | "single";

/** Overwrites a vector with the solution of a correction equation. */
export type Corrector = (w: Dense, equation: CorrectionEquation) => void;

export interface QuotientPlan {
  /** "single" is the classical method. */
  readonly window: WindowRule;
  readonly correct: Corrector;
  /** Of more pairs than are wanted, those nearest this are kept; by default the lowest. */
  readonly target?: number;
}

/** Refines the span of the orthonormal columns of `start`, which are overwritten. */
export function rayleighQuotientIteration(
  quest: Quest,
  start: Dense,
  plan: QuotientPlan,
  observer: Observer,
): Pairs {
  observer.stage("quotient-iteration");
  const block = new RitzBlock(quest, observer, start);
  const corrections = allocateColumns(quest, start.cols);
  const residual = allocateColumns(quest, 1);
  // Rayleigh–Ritz mixes the residuals within a cluster, so a column rests only with room to spare.
  const settled = (quest.tolerance * quest.norm) / Math.sqrt(start.cols);
  for (let step = 0; ; step++) {
    block.extract();
    block.report("quotient", step);
    const halt = haltAt(step, quest, observer);
    const { active } = block;
    if (active.length === 0 || halt) {
      if (plan.target !== undefined) block.sortByDistance(plan.target);
      return block.finish(halt);
    }
    fill(corrections, 0);
    for (let j = 0; j < start.cols; j++) {
      if (block.residuals[j] <= settled && !active.includes(j)) continue;
      const window = start.columnRange(...windowAround(j, block, plan.window, quest.norm));
      const shift = block.values[j];
      block.residualInto(residual, j);
      plan.correct(corrections.column(j), { operator: quest.operator, shift, window, residual });
      observer.count("systems", 1);
    }
    addScaled(start, corrections);
    replaceByBasis(start);
  }
}

/**
 * The fewest leading pairs, at least `count`, that are far enough from the next one to be refined
 * apart from it. A cluster at the cut is thus taken whole. `ranks` ascend along the block.
 */
export function separatedWidth(
  ranks: Float64Array,
  residuals: Float64Array,
  count: number,
): number | undefined {
  let worst = 0;
  for (let width = 1; width < ranks.length; width++) {
    worst = Math.max(worst, residuals[width - 1]);
    const gap = ranks[width] - residuals[width] - ranks[width - 1];
    if (width >= count && worst < GAP_SHARE * gap) return width;
  }
  return undefined;
}

function windowAround(
  j: number,
  block: RitzBlock,
  rule: WindowRule,
  norm: number,
): [number, number] {
  const { values, residuals } = block;
  if (rule === "all") return [0, values.length];
  const joinsPrevious = (i: number): boolean =>
    rule === "cluster" &&
    values[i] - values[i - 1] <= CLUSTER_SHARE * norm + residuals[i] + residuals[i - 1];
  let [first, end] = [j, j + 1];
  while (first > 0 && joinsPrevious(first)) first--;
  while (end < values.length && joinsPrevious(end)) end++;
  return [first, end];
}

/** By MINRES, which needs no factorization. */
export function iterativeCorrector(mostSteps: number, observer: Observer): Corrector {
  return (w, equation) => {
    observer.count("inner-products", solveCorrection(w, equation, mostSteps, INNER_REDUCTION));
  };
}

/** By a sparse factorization of [A − θI, Z; Zᴴ, 0], which stays regular as θ converges. */
export function borderedCorrector(matrix: Matrix, observer: Observer): Corrector {
  const plans = new Map<number, EliminationPlan>();
  const planFor = ({ rows, cols }: Dense): EliminationPlan => {
    const ones = Dense.allocate(rows, cols);
    fill(ones, 1);
    return planElimination(bordered(matrix, 0, ones));
  };
  return (w, { shift, window, residual }) =>
    scoped(() => {
      const plan = plans.get(window.cols) ?? planFor(window);
      plans.set(window.cols, plan);
      const side = Dense.zeros(w.rows + window.cols, 1, w.field);
      copy(side.rowRange(0, w.rows), residual, -1);
      factorHermitian(bordered(matrix, shift, window), plan).apply(side);
      observer.count("factorizations", 1);
      copy(w, side.rowRange(0, w.rows));
    });
}

function bordered(matrix: Matrix, shift: number, border: Dense): SparseMatrix {
  const { rows, cols } = border;
  const capacity = matrix.re.length + rows * (1 + 2 * cols);
  const entries = new Triplets(rows + cols, rows + cols, fieldOf(matrix), capacity);
  forEachNonzero(matrix, (row, col, re, im) => entries.add(row, col, re, im));
  for (let i = 0; i < rows; i++) {
    entries.add(i, i, -shift, 0);
    for (let j = 0; j < cols; j++) {
      entries.add(i, rows + j, border.re(i, j), border.im(i, j));
      entries.add(rows + j, i, border.re(i, j), -border.im(i, j));
    }
  }
  return entries.toSparse();
}
