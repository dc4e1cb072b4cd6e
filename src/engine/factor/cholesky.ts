/** Cholesky factorizations A = LLᴴ. They read only the lower triangle, and take n³/3 flops. */
import { Unsuitable } from "../errors";
import { copy, fill, scale, swap } from "../kernels/entrywise";
import { multiplyAddLower } from "../kernels/hermitian";
import { multiplyAdd } from "../kernels/product";
import type { Dense } from "../matrix/dense";
import { type Observer, unobserved } from "../observer";
import { exchange, identityOrder, indexOfLargest } from "./pivoting";
import { clearAboveDiagonal, solveLower, solveUpper, splitPoint } from "./triangular";

const LEAF_ORDER = 32;
const PANEL_WIDTH = 64;

/**
 * Overwrites A with L, zeros above the diagonal included. Throws `Unsuitable` at the first pivot
 * that is not positive, and leaves that pivot in its place on the diagonal. With a half-
 * bandwidth m, which L inherits, the work is of order nm².
 */
export function cholesky(a: Dense, observer: Observer = unobserved, bandwidth = a.rows): void {
  const factorBlock = (start: number, end: number): void => {
    const block = a.block(start, start, end - start, end - start);
    if (block.rows <= LEAF_ORDER) {
      factorColumns(block, start);
      return observer.progress((end / a.rows) ** 2);
    }
    const half = splitPoint(block.rows);
    const [width, height] = [Math.min(bandwidth, half), Math.min(bandwidth, block.rows - half)];
    const corner = block.block(half, half - width, height, width);
    factorBlock(start, start + half);
    solveLower(block.block(half - width, half - width, width, width), corner.adjoint());
    subtractGram(block.block(half, half, height, height), corner);
    factorBlock(start + half, end);
  };
  if (a.rows > 0) factorBlock(0, a.rows);
  clearAboveDiagonal(a);
}

/** B = (LLᴴ)⁻¹B */
export function solveCholesky(l: Dense, b: Dense): void {
  solveLower(l, b);
  solveUpper(l.adjoint(), b);
}

/** PᵀAP = LLᴴ + S, where L has `rank` columns and S is zero outside its trailing block. */
export interface PivotedCholesky {
  /** Row i of L belongs to row order[i] of A. */
  readonly order: Int32Array;
  readonly rank: number;
}

/**
 * Takes the largest remaining diagonal entry as each pivot, until none exceeds `threshold`
 * (Lucas, 2004). Overwrites A with L, padded with columns of zeros.
 */
export function pivotedCholesky(
  a: Dense,
  threshold = 0,
  observer: Observer = unobserved,
): PivotedCholesky {
  const n = a.rows;
  const order = identityOrder(n);
  const diagonal = Float64Array.from(order, (i) => a.re(i, i));
  let rank = 0;
  for (let start = 0; rank < n; rank++) {
    if (rank - start === PANEL_WIDTH) {
      subtractGram(a.block(rank, rank), a.block(rank, start, n - rank, PANEL_WIDTH));
      observer.progress(1 - (1 - rank / n) ** 3);
      start = rank;
    }
    const best = indexOfLargest(diagonal, rank);
    if (!(diagonal[best] > threshold && diagonal[best] < Infinity)) break;
    swapSymmetrically(a, rank, best);
    exchange(diagonal, rank, best);
    exchange(order, rank, best);
    const column = a.column(rank, rank);
    subtractEarlierColumns(column, a.block(rank, start, n - rank, rank - start));
    divideByRoot(column, diagonal[rank]);
    for (let i = 1; i < column.rows; i++) {
      diagonal[rank + i] -= column.re(i) * column.re(i) + column.im(i) * column.im(i);
    }
  }
  fill(a.block(rank, rank), 0);
  clearAboveDiagonal(a);
  return { order, rank };
}

function subtractGram(c: Dense, x: Dense): void {
  multiplyAddLower(c, x, x.adjoint(), -1);
}

function factorColumns(a: Dense, offset: number): void {
  for (let k = 0; k < a.rows; k++) {
    const column = a.column(k, k);
    subtractEarlierColumns(column, a.block(k, 0, column.rows, k));
    const pivot = column.re(0);
    if (!(pivot > 0 && pivot < Infinity)) throw new Unsuitable("not-definite", offset + k);
    divideByRoot(column, pivot);
  }
}

function subtractEarlierColumns(column: Dense, earlier: Dense): void {
  multiplyAdd(column, earlier, earlier.row(0).adjoint(), -1);
}

function divideByRoot(column: Dense, pivot: number): void {
  const root = Math.sqrt(pivot);
  scale(column, 1 / root);
  column.set(0, 0, root);
}

/** Exchanges rows and columns i ≤ j of a Hermitian matrix kept in its lower triangle. */
function swapSymmetrically(a: Dense, i: number, j: number): void {
  if (i === j) return;
  const between = j - i - 1;
  swap(a.block(i, 0, 1, i).transpose(), a.block(j, 0, 1, i).transpose());
  swap(a.block(i + 1, i, between, 1), a.block(j, i + 1, 1, between).adjoint());
  swap(a.column(i, j + 1), a.column(j, j + 1));
  swap(a.block(i, i, 1, 1), a.block(j, j, 1, 1));
  copy(a.block(j, i, 1, 1), a.block(j, i, 1, 1).conjugate());
}
