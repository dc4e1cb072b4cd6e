import { scale } from "../kernels/entrywise";
import { Rotation, RotationSequence } from "../kernels/rotations";
import type { Dense } from "../matrix/dense";
import { forEachNonzero, type Matrix } from "../matrix/matrix";
import { type Complex, conjugate, divide, modulus, times } from "../scalar";

/** A real upper bidiagonal matrix of order n: n diagonal entries, and n − 1 above them. */
export interface Bidiagonal {
  readonly diagonal: Float64Array;
  readonly offDiagonal: Float64Array;
}

/**
 * A = Q·B·Pᴴ for an m × n matrix and a bidiagonal of order k = min(m, n).
 * Each function takes a matrix X in the top k rows of its target, with zeros below.
 */
export interface BidiagonalReduction extends Bidiagonal {
  /** Overwrites the target, of m rows, with Q·X. */
  applyLeft(target: Dense, onProgress?: (fraction: number) => void): void;
  /** Overwrites the target, of n rows, with P·X. */
  applyRight(target: Dense, onProgress?: (fraction: number) => void): void;
}

export function largestEntry({ diagonal, offDiagonal }: Bidiagonal): number {
  let largest = 0;
  for (const entry of diagonal) largest = Math.max(largest, Math.abs(entry));
  for (const entry of offDiagonal) largest = Math.max(largest, Math.abs(entry));
  return largest;
}

/**
 * The entries of a bidiagonal matrix in the order d₁, e₁, d₂, e₂, …, made real and nonnegative.
 * A lower bidiagonal matrix is read as its adjoint. The chain has an even length where the
 * matrix has one more column than rows to hold it.
 */
export interface Chain {
  readonly moduli: Float64Array;
  /** Entry (i, j) is rowPhases[i]·modulus·conj(columnPhases[j]). */
  readonly rowPhases: readonly Complex[];
  readonly columnPhases: readonly Complex[];
}

export function readChain(matrix: Matrix, lower: boolean, factor: number): Chain {
  const [rows, cols] = lower ? [matrix.cols, matrix.rows] : [matrix.rows, matrix.cols];
  const length = Math.max(0, Math.min(2 * rows, 2 * cols - 1));
  const re = new Float64Array(length);
  const im = new Float64Array(length);
  forEachNonzero(matrix, (row, col, real, imaginary) => {
    re[row + col] = factor * real;
    im[row + col] = factor * (lower ? -imaginary : imaginary);
  });
  const rowPhases: Complex[] = [];
  const columnPhases: Complex[] = length > 0 ? [{ re: 1, im: 0 }] : [];
  const moduli = re.map((_, at) => {
    const entry = { re: re[at], im: im[at] };
    // Each entry links a line whose phase is settled to the next one.
    if (at % 2 === 0) rowPhases.push(phaseOf(entry, columnPhases[at / 2]));
    else columnPhases.push(phaseOf(conjugate(entry), rowPhases[(at - 1) / 2]));
    return modulus(entry);
  });
  return { moduli, rowPhases, columnPhases };
}

/** The unit number in the direction of entry·turn, normalized afresh so that no error builds up. */
export function phaseOf(entry: Complex, turn: Complex): Complex {
  const size = Math.max(Math.abs(entry.re), Math.abs(entry.im));
  if (size === 0) return { re: 1, im: 0 };
  const turned = times(divide(entry, size), turn);
  return divide(turned, modulus(turned));
}

/**
 * The reduction of a matrix that is bidiagonal already, in O(n) time and memory. It only changes
 * phases, and rotates a surplus column away, so every singular value keeps its relative accuracy.
 * For a lower bidiagonal matrix it is the reduction of the adjoint.
 */
export function adoptBidiagonal(matrix: Matrix, lower: boolean, factor = 1): BidiagonalReduction {
  const { moduli, rowPhases, columnPhases } = readChain(matrix, lower, factor);
  const diagonal = moduli.filter((_, at) => at % 2 === 0);
  const links = moduli.filter((_, at) => at % 2 === 1);
  const order = diagonal.length;
  const rotations = links.length === order ? removeLastColumn(diagonal, links) : [];

  const applyRows = (target: Dense): void => rephase(target, rowPhases);
  const applyColumns = (target: Dense): void => {
    const sequence = new RotationSequence([target.rowRange(0, columnPhases.length).transpose()]);
    rotations.forEach(([cosine, sine], j) => sequence.add(j, order, cosine, -sine));
    sequence.flush();
    rephase(target, columnPhases);
  };
  return {
    diagonal,
    offDiagonal: links.subarray(0, Math.max(0, order - 1)),
    applyLeft: applyRows,
    applyRight: applyColumns,
  };
}

/** Chases the last column's entry up and out. Returns, by j, the rotation of columns j and n. */
function removeLastColumn(diagonal: Float64Array, links: Float64Array): [number, number][] {
  const rotation = new Rotation();
  const rotations = new Array<[number, number]>(diagonal.length);
  let bulge = links[diagonal.length - 1];
  for (let j = diagonal.length - 1; j >= 0; j--) {
    diagonal[j] = rotation.eliminate(diagonal[j], bulge);
    rotations[j] = [rotation.cosine, rotation.sine];
    if (j === 0) break;
    bulge = -rotation.sine * links[j - 1];
    links[j - 1] *= rotation.cosine;
  }
  return rotations;
}

function rephase(target: Dense, phases: readonly Complex[]): void {
  phases.forEach((phase, row) => scale(target.row(row), phase));
}
