/** Reordering of a Schur form by swaps of neighbouring diagonal blocks (Bai and Demmel, 1993). */
import { copy, fill, norm } from "../../kernels/entrywise";
import { scoped } from "../../kernels/heap";
import { ShortReflectors } from "../../kernels/short-reflectors";
import { Dense } from "../../matrix/dense";
import { clone } from "../../matrix/transfer";
import { EPSILON, minus } from "../../scalar";
import { blockOrder, blockOrderBefore, diagonalBlock, reflectAround, type SchurForm } from "./form";
import { standardizeBlock, turnBlock } from "./two-by-two";

/** A swap may perturb its two blocks by this much of their norm. */
const SWAP_TOLERANCE = 10 * EPSILON;

/**
 * Brings the wanted eigenvalues to the top, in their present order, and returns their count: that
 * many columns of Z span their invariant subspace. A real pair moves if either value is wanted.
 * A block that is too close to another to pass it takes that one along, and both are counted.
 */
export function reorderSchur(form: SchurForm, wanted: (index: number) => boolean): number {
  let placed = 0;
  for (let k = 0, order; k < form.t.rows; k += order) {
    order = blockOrder(form.t, k);
    if (wanted(k) || wanted(k + order - 1)) placed = raiseBlock(form, k, placed) + order;
  }
  return placed;
}

/** Moves the block at `from` up to `to`, or as far as is stable. Returns where it starts. */
export function raiseBlock(form: SchurForm, from: number, to: number): number {
  // A pair may turn real on the way; its two values still travel together.
  const order = blockOrder(form.t, from);
  let at = from;
  while (at > to) {
    const upper = blockOrderBefore(form.t, at);
    if (upper + order === 2) swapEntries(form, at - 1);
    else if (!swapBlocks(form, at - upper, upper, order)) break;
    at -= upper;
  }
  return at;
}

function swapEntries(form: SchurForm, k: number): void {
  const { t } = form;
  const [first, second] = [t.get(k, k), t.get(k + 1, k + 1)];
  turnBlock(form, k, t.get(k, k + 1), minus(second, first));
  t.set(k, k, second);
  t.set(k + 1, k, 0);
  t.set(k + 1, k + 1, first);
}

/**
 * If AX − XB = C, the columns of [X; −I] span B's invariant subspace of the real [A C; 0 B].
 * The swap is tried on a copy, and refused if it leaves too much below the new blocks.
 */
function swapBlocks(form: SchurForm, start: number, upper: number, lower: number): boolean {
  return scoped(() => {
    const range = { start, end: start + upper + lower };
    const blocks = diagonalBlock(form.t, range);
    const size = norm(blocks);
    const subspace = lowerSubspace(blocks, upper, size);
    const reflectors = new ShortReflectors(lower, "real");
    for (let j = 0; j < lower; j++) {
      const column = subspace.column(j);
      reflectors.applyLeft(column);
      reflectors.eliminate(j, column.rowRange(j, j + upper + 1));
    }
    const trial = clone(blocks);
    reflectors.applyLeft(trial);
    reflectors.applyRight(trial);
    const remainder = trial.block(lower, 0, upper, lower);
    if (!(norm(remainder) <= SWAP_TOLERANCE * size)) return false;

    fill(remainder, 0);
    if (lower === 1) trial.set(0, 0, blocks.re(upper, upper));
    if (upper === 1) trial.set(lower, lower, blocks.re(0, 0));
    copy(blocks, trial);
    reflectAround(form, range, reflectors);
    if (lower === 2) standardizeBlock(form, start);
    if (upper === 2) standardizeBlock(form, start + lower);
    return true;
  });
}

/** Allocates [X; −I], from Sylvester's equation written out for the entries of X. */
function lowerSubspace(blocks: Dense, upper: number, size: number): Dense {
  const lower = blocks.rows - upper;
  const count = upper * lower;
  const equations: number[][] = [];
  for (let j = 0; j < lower; j++) {
    for (let i = 0; i < upper; i++) {
      const row = [0, 0, 0, 0, 0];
      for (let k = 0; k < upper; k++) row[k + j * upper] += blocks.re(i, k) / size;
      for (let k = 0; k < lower; k++) row[i + k * upper] -= blocks.re(upper + k, upper + j) / size;
      row[count] = blocks.re(i, upper + j) / size;
      equations.push(row);
    }
  }
  const x = solveTiny(equations);
  const subspace = Dense.allocate(blocks.rows, lower);
  for (let j = 0; j < lower; j++) {
    for (let i = 0; i < upper; i++) subspace.set(i, j, x[i + j * upper]);
    for (let i = 0; i < lower; i++) subspace.set(upper + i, j, i === j ? -1 : 0);
  }
  return subspace;
}

/** Solves up to four equations of norm near 1, each ending in its right-hand side. */
function solveTiny(rows: number[][]): number[] {
  const count = rows.length;
  for (let k = 0; k < count; k++) {
    for (let i = k + 1; i < count; i++) {
      if (Math.abs(rows[i][k]) > Math.abs(rows[k][k])) [rows[i], rows[k]] = [rows[k], rows[i]];
    }
    // Blocks with a common eigenvalue are treated as slightly apart.
    if (Math.abs(rows[k][k]) < EPSILON * EPSILON) rows[k][k] = EPSILON * EPSILON;
    for (let i = k + 1; i < count; i++) {
      const multiplier = rows[i][k] / rows[k][k];
      for (let j = k + 1; j <= count; j++) rows[i][j] -= multiplier * rows[k][j];
    }
  }
  const x = rows.map((row) => row[count]);
  for (let k = count - 1; k >= 0; k--) {
    for (let j = k + 1; j < count; j++) x[k] -= rows[k][j] * x[j];
    x[k] /= rows[k][k];
  }
  return x;
}
