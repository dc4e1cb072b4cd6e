/** The twisted factorization B = SᴴS of a definite band, and the steps that divide by S (Rippl, 2020). */
import { Unsuitable } from "../errors";
import { solveUpper } from "../factor/triangular";
import { permuteColumns } from "../kernels/entrywise";
import { multiplyAdd } from "../kernels/product";
import { Band, copyBand, reversed } from "../matrix/band";
import { Dense } from "../matrix/dense";
import { entriesOf } from "../matrix/transfer";
import type { Silhouette } from "../observer";
import { bandCholesky, substitute } from "./factor";

/**
 * S is upper triangular in the rows above the twist, and lower triangular from there down. Each half
 * is the adjoint of a Cholesky factor that starts at its corner, so the lower one runs backward.
 */
export interface TwistedFactor {
  readonly twist: number;
  /** Of the whole order, although only its first n − twist columns belong to S. */
  readonly lowerHalf: Band;
  /** Of the order `twist`. */
  readonly upperHalf: Band;
}

/** Allocates a Hermitian lower band of this width with its unknowns in the opposite order. */
export function flipHermitian(band: Band, width: number, room = width): Band {
  const flipped = Band.zeros(band.order, room, 0, band.field);
  copyBand(flipped.entries, reversed(band.entries).adjoint(), width, 0);
  return flipped;
}

export function reverseColumns(matrix: Dense): void {
  permuteColumns(
    matrix,
    Int32Array.from({ length: matrix.cols }, (_, j) => matrix.cols - 1 - j),
  );
}

/** For a column-major view. */
export function reverseRows(matrix: Dense): void {
  for (const plane of matrix.planes()) {
    for (let j = 0; j < plane.cols; j++) entriesOf(plane.column(j)).reverse();
  }
}

export function twistedCholesky(b: Band, twist: number): TwistedFactor {
  const lowerHalf = flipHermitian(b, b.lower);
  const below = bandCholesky(lowerHalf, b.order - twist);
  if (below >= 0) throw new Unsuitable("not-definite", b.order - 1 - below);
  const upperHalf = flipHermitian(lowerHalf.part(b.order - twist), b.lower);
  const above = bandCholesky(upperHalf);
  if (above >= 0) throw new Unsuitable("not-definite", above);
  return { twist, lowerHalf, upperHalf };
}

export function twistedSilhouette({ twist, lowerHalf }: TwistedFactor): Silhouette {
  const { order, lower } = lowerHalf;
  const span = (col: number): [number, number] => [
    col < twist ? Math.max(0, col - lower) : col,
    col + lower < twist ? col : Math.min(order - 1, col + lower),
  ];
  return { rows: order, cols: order, span };
}

/** X = S⁻¹X */
export function divideByTwisted({ twist, lowerHalf, upperHalf }: TwistedFactor, x: Dense): void {
  substitute(upperHalf, x, { triangle: "lower", adjoint: true });
  reverseRows(x);
  substitute(lowerHalf, x, { triangle: "lower", adjoint: true, steps: x.rows - twist });
  reverseRows(x);
}

/**
 * A block K of S's rows, from `start` up to `end`, which also reaches the columns J from `first` up
 * to `start`. Unknowns are numbered so that its half comes last.
 */
export interface InversionStep {
  readonly first: number;
  readonly start: number;
  readonly end: number;
}

/** Step `index`, from the corner, of a half that has `count` rows in blocks of `block`. */
export function inversionStep(
  half: Band,
  order: number,
  count: number,
  block: number,
  index: number,
): InversionStep {
  const end = order - index * block;
  const start = Math.max(order - count, end - block);
  return { first: Math.max(order - half.order, start - half.lower), start, end };
}

/** Multiplies by the step's part of S⁻ᴴ from the left, given the rows J and K of a matrix. */
export function invertRows(
  rows: Dense,
  half: Band,
  order: number,
  { first, start, end }: InversionStep,
): void {
  const [before, size] = [start - first, end - start];
  const columns = Dense.zeros(end - first, size, half.field);
  const source = half.entries.block(order - end, order - end, end - first, size);
  copyBand(reversed(columns), source, half.lower, 0);
  solveUpper(columns.block(before, 0), rows.block(before, 0));
  if (before > 0)
    multiplyAdd(rows.rowRange(0, before), columns.rowRange(0, before), rows.block(before, 0), -1);
}
