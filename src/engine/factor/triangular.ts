/**
 * Solves with triangular matrices, and their inverses. Only the named triangle is read.
 *
 * For Tᴴ pass `t.adjoint()`, whose triangle is the other one. To solve from the right, use
 * B·T⁻¹ = (T⁻ᵀ·Bᵀ)ᵀ and pass both transposes. A zero on the diagonal gives infinities.
 */
import { copy, fill, scale } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { kernels } from "../kernels/instance";
import { defineTask, partsFor, shareStart } from "../kernels/pool";
import { multiplyAdd } from "../kernels/product";
import { Dense } from "../matrix/dense";
import { divide } from "../scalar";

/** A unit diagonal is implied, so its places may hold something else. */
export type Diagonal = "stored" | "unit";

type Substitution = [
  ...triangle: [t: number, down: number, across: number],
  ...sides: [x: number, down: number],
  ...size: [order: number, sides: number, unit: boolean],
];

interface Signatures {
  substituteReal(...values: Substitution): void;
  substituteComplex(...values: [...Substitution, tPlane: number, xPlane: number]): void;
}

const LEAF_ORDER = 32;
/** Right-hand sides that a leaf takes at a time, so that they stay in the first cache. */
const STRIP = 64;
/** Multiplications that repay a thread. */
const GRAIN = 50_000;

/** B = L⁻¹B */
export function solveLower(l: Dense, b: Dense, diagonal: Diagonal = "stored"): void {
  solveTriangle(l, b, true, diagonal === "unit");
}

/** B = U⁻¹B */
export function solveUpper(u: Dense, b: Dense, diagonal: Diagonal = "stored"): void {
  solveTriangle(u, b, false, diagonal === "unit");
}

/** Overwrites the lower triangle with its inverse, in n³/3 flops. For U, pass its transpose. */
export function invertLower(l: Dense, diagonal: Diagonal = "stored"): void {
  if (l.rows <= 1) {
    if (l.rows === 1 && diagonal === "stored") l.set(0, 0, divide(1, l.get(0, 0)));
    return;
  }
  const half = splitPoint(l.rows);
  const [first, last] = [l.block(0, 0, half, half), l.block(half, half)];
  const corner = l.block(half, 0, last.rows, half);
  solveUpper(first.transpose(), corner.transpose(), diagonal);
  solveLower(last, corner, diagonal);
  scale(corner, -1);
  invertLower(first, diagonal);
  invertLower(last, diagonal);
}

/** Sets the entries above the diagonal to zero. For those below, pass the transpose. */
export function clearAboveDiagonal(a: Dense): void {
  for (let j = 1; j < a.cols; j++) fill(a.block(0, j, Math.min(j, a.rows), 1), 0);
}

/** Where a recursion halves an order of two or more: at whole tiles of the product, if it can. */
export function splitPoint(order: number): number {
  return order >= 16 ? 8 * Math.round(order / 16) : order >> 1;
}

function solveTriangle(t: Dense, b: Dense, lower: boolean, unit: boolean): void {
  if (b.rows === 0 || b.cols === 0) return;
  const parts = Math.min(partsFor((t.rows * t.rows * b.cols) / 2, GRAIN), b.cols >> 4);
  sharedSides.run(Math.max(1, parts), t, b, lower, unit);
}

const sharedSides = defineTask(
  "triangular-solve",
  (part, parts, t: Dense, b: Dense, lower: boolean, unit: boolean) => {
    const [start, end] = [part, part + 1].map((at) => shareStart(b.cols, at, parts, 8));
    const sides = b.columnRange(start, end);
    for (const x of t.isComplex ? [sides] : sides.planes()) solveByHalves(t, x, lower, unit);
  },
  // A last strip of one column goes through contiguous copies.
  (t) => 4 * t.rows,
);

function solveByHalves(t: Dense, b: Dense, lower: boolean, unit: boolean): void {
  if (t.rows <= LEAF_ORDER) return scoped(() => substitute(t, b, lower, unit));
  const half = splitPoint(t.rows);
  const [first, second] = lower ? [0, half] : [half, 0];
  const [count, rest] = lower ? [half, t.rows - half] : [t.rows - half, half];
  const [known, unknown] = [b.block(first, 0, count), b.block(second, 0, rest)];
  solveByHalves(t.block(first, first, count, count), known, lower, unit);
  multiplyAdd(unknown, t.block(second, first, rest, count), known, -1);
  solveByHalves(t.block(second, second, rest, rest), unknown, lower, unit);
}

function substitute(t: Dense, b: Dense, lower: boolean, unit: boolean): void {
  const { substituteReal, substituteComplex } = kernels<Signatures>();
  const order = t.rows;
  const strip = Dense.zeros(Math.min(STRIP, b.cols + 7), order, b.field).transpose();
  // The kernel reads T as stored, so a conjugate view of T solves for the conjugate of X.
  const oriented = t.imaginarySign < 0 ? strip.conjugate() : strip;
  const [first, step] = lower ? [0, 8] : [order - 1, -8];
  for (let start = 0; start < b.cols; start += STRIP) {
    const sides = b.columnRange(start, Math.min(b.cols, start + STRIP));
    const x = oriented.columnRange(0, sides.cols);
    const values: Substitution = [
      8 * t.index(first, first),
      step * t.rowStride,
      step * t.colStride,
      8 * x.index(first),
      step * x.rowStride,
      order,
      x.cols,
      unit,
    ];
    copy(x, sides);
    if (t.isComplex) substituteComplex(...values, 8 * t.imaginaryOffset, 8 * x.imaginaryOffset);
    else substituteReal(...values);
    copy(sides, x);
  }
}
