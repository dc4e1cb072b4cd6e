/** The size and memory of the basis, which the SVD and least squares build alike. */

import { entryBytes } from "../../../../engine/matrix/matrix";
import { operatorBytes } from "../../../../engine/matrix/operator";
import type { Observer } from "../../../../engine/observer";
import { type BandPlan, sparseBandBytes } from "../../../../engine/reduce/sparse-band";
import type { Option, Problem } from "../../types";

/** Howell's bounds on the basis. */
const MOST_ROWS = 1500;
const STORE_BYTES = 1.6e9;

/** Leaves the checks room for the rounding in the residuals that the band predicts. */
export const MARGIN = 0.5;

export const basisOption: Option = {
  name: "basis",
  type: "integer",
  minimum: 1,
  description: "The most rows N to reduce: by default 1500, or what fits in 1.6 GB.",
};

export const blockHouseholderEntry = {
  id: "block-householder",
  title: "Sparse block Householder reduction",
  source: "Howell, 2009",
  accepts: "any real or complex matrix, best a sparse one",
  stoppable: true,
};

export function planOf({ a: { structure }, options }: Problem, block: number): BandPlan {
  const { rows, cols, field } = structure;
  const affordable = Math.floor(STORE_BYTES / (2 * entryBytes(field) * (rows + cols + 1)));
  const limit = Number(options.basis ?? Math.min(MOST_ROWS, Math.max(block, affordable)));
  return { block, limit: Math.min(limit, rows, cols + 1) };
}

export function memoryOf(problem: Problem, block: number, vectors: number): number {
  const { matrix, structure } = problem.a;
  const plan = planOf(problem, Number(problem.options.block ?? block));
  const results = entryBytes(structure.field) * vectors * (matrix.rows + matrix.cols);
  return sparseBandBytes(matrix, structure.field, plan) + 3 * operatorBytes(matrix) + results;
}

export function basisWarning({ limit }: BandPlan, observer: Observer): string[] {
  if (observer.stopRequested()) return [];
  return [
    `The basis reached its limit of ${limit} rows. Raise the option basis, or the tolerance.`,
  ];
}
