/** Block tridiagonal systems by cyclic reduction, with no exchanges between block rows. */
import type { Action } from "../factor/norm-estimate";
import { copy, norm, scale } from "../kernels/entrywise";
import { multiplyAdd, productOf } from "../kernels/product";
import { Band } from "../matrix/band";
import type { Dense } from "../matrix/dense";
import { clone } from "../matrix/transfer";
import type { Observer } from "../observer";
import { bandLu } from "./factor";

/** Square blocks of one order. Those outside the matrix are zero. */
export interface BlockRow {
  readonly before: Dense;
  readonly diagonal: Dense;
  readonly after: Dense;
}

/** Overwrites each block row's right-hand sides with its unknowns. */
export type BlockSolver = (sides: readonly Dense[]) => void;

export function adjointBlockRows(rows: readonly BlockRow[]): BlockRow[] {
  return rows.map((row, i) => ({
    before: clone((rows[i - 1]?.after ?? row.before).adjoint()),
    diagonal: clone(row.diagonal.adjoint()),
    after: clone((rows[i + 1]?.before ?? row.after).adjoint()),
  }));
}

/** Eliminates every other block row, and recurs on the rest. The blocks are overwritten. */
export function cyclicReduction(rows: readonly BlockRow[], observer: Observer): BlockSolver {
  if (rows.length === 0) return () => {};
  if (rows.length > 1) {
    const coupling = rows.reduce(
      (most, row) =>
        Math.max(most, Math.max(norm(row.before), norm(row.after)) / norm(row.diagonal)),
      0,
    );
    observer.step("cyclic-reduction", coupling);
  }
  const inverses = rows.map((row, i) => (i % 2 === 0 ? normalize(row) : undefined));
  const kept = rows.flatMap((row, i) =>
    i % 2 === 1 ? [absorb(row, rows[i - 1], rows[i + 1])] : [],
  );
  const solveKept = cyclicReduction(kept, observer);
  return (sides) => {
    const subtractNeighbours = (first: number): void => {
      for (let i = first; i < rows.length; i += 2) {
        if (i > 0) multiplyAdd(sides[i], rows[i].before, sides[i - 1], -1);
        if (i + 1 < rows.length) multiplyAdd(sides[i], rows[i].after, sides[i + 1], -1);
      }
    };
    inverses.forEach((inverse, i) => inverse?.apply(sides[i]));
    subtractNeighbours(1);
    solveKept(sides.filter((_, i) => i % 2 === 1));
    subtractNeighbours(0);
  };
}

/** Divides a row's other blocks by its diagonal one, and returns that one's inverse. */
function normalize({ before, diagonal, after }: BlockRow): Action {
  const order = diagonal.rows;
  const band = Band.zeros(order, order - 1, 2 * (order - 1), diagonal.field);
  copy(band.entries, diagonal);
  const inverse = bandLu(band);
  inverse.apply(before);
  inverse.apply(after);
  return inverse;
}

/** The row once the unknowns of its normalized neighbours are gone. */
function absorb(row: BlockRow, above: BlockRow, below?: BlockRow): BlockRow {
  multiplyAdd(row.diagonal, row.before, above.after, -1);
  if (below) multiplyAdd(row.diagonal, row.after, below.before, -1);
  const before = productOf(row.before, above.before);
  const after = below ? productOf(row.after, below.after) : clone(row.after);
  for (const block of [before, after]) scale(block, -1);
  return { before, diagonal: row.diagonal, after };
}
