import { scale } from "../kernels/entrywise";
import { allocateIntegers, scoped } from "../kernels/heap";
import { multiplyAdd } from "../kernels/product";
import type { Dense } from "../matrix/dense";
import { type Observer, unobserved } from "../observer";
import { type Complex, divide, modulus, powerOfTwo, times } from "../scalar";
import { invertPermutation } from "../structure/permute";
import { exchange, exchangeRows, identityOrder, permuteRows, rowOfLargest } from "./pivoting";
import { solveLower, solveUpper, splitPoint } from "./triangular";

/** PAQ = LU. */
export interface Lu {
  /** U, and below it L without its unit diagonal. */
  readonly packed: Dense;
  /** Row i of LU is row rowOrder[i] of A. */
  readonly rowOrder: Int32Array;
  /** Likewise for the columns, if they were exchanged. */
  readonly columnOrder?: Int32Array;
}

const LEAF_WIDTH = 8;
/** A pivot below this has a reciprocal that could overflow. */
const TINY = 1e-300;
const RESCALE = powerOfTwo(200);

/**
 * Gauss elimination with partial pivoting, recursive over the columns (Toledo, 1997), in 2n³/3
 * flops. It overwrites A, of any shape. A step with no nonzero candidate leaves a zero pivot.
 */
export function partialPivotLu(a: Dense, observer: Observer = unobserved): Lu {
  return eliminateInBlocks(a, rowOfLargest, observer);
}

/** The same with another rule, which sees a column from the diagonal down and picks a row of it. */
export function eliminateInBlocks(
  a: Dense,
  choose: (column: Dense, step: number) => number,
  observer: Observer,
): Lu {
  const steps = Math.min(a.rows, a.cols);
  const rowOrder = identityOrder(a.rows);
  scoped(() => {
    const partners = allocateIntegers(steps);
    const factorLeaf = (start: number, end: number): void => {
      for (let k = start; k < end; k++) {
        partners[k] = k + choose(a.column(k, k), k);
        exchange(rowOrder, k, partners[k]);
        exchangeRows(a.columnRange(start, end), partners, k, k + 1);
        eliminate(a.block(k, k, a.rows - k, end - k));
      }
      observer.progress(1 - (1 - end / steps) ** 2);
    };
    /** Carries the steps from `start` up to `middle` over to the columns from there up to `end`. */
    const update = (start: number, middle: number, end: number): void => {
      const [done, rest] = [a.columnRange(start, middle), a.columnRange(middle, end)];
      const top = rest.rowRange(start, middle);
      exchangeRows(rest, partners, start, middle);
      solveLower(done.rowRange(start, middle), top, "unit");
      multiplyAdd(rest.block(middle, 0), done.block(middle, 0), top, -1);
    };
    const factorRange = (start: number, end: number): void => {
      if (end - start <= LEAF_WIDTH) return factorLeaf(start, end);
      const middle = start + splitPoint(end - start);
      factorRange(start, middle);
      update(start, middle, end);
      factorRange(middle, end);
      exchangeRows(a.columnRange(start, middle), partners, middle, end);
    };
    if (steps === 0) return;
    factorRange(0, steps);
    update(0, steps, a.cols);
  });
  return { packed: a, rowOrder };
}

/** One step, whose pivot is the block's first entry. A zero pivot must have zeros below it. */
export function eliminate(block: Dense): void {
  const pivot = block.get(0, 0);
  if (modulus(pivot) === 0) return;
  const multipliers = block.column(0, 1);
  divideEntries(multipliers, pivot);
  multiplyAdd(block.block(1, 1), multipliers, block.row(0, 1), -1);
}

/**
 * target = target / divisor. Real entries get true quotients, so that a row equal to the pivot
 * row cancels exactly.
 */
export function divideEntries(target: Dense, divisor: Complex): void {
  const { data, offset, rows, rowStride } = target;
  if (!target.isComplex) {
    for (let i = 0, at = offset; i < rows; i++, at += rowStride) data[at] /= divisor.re;
  } else if (modulus(divisor) < TINY) {
    scale(target, RESCALE);
    divideEntries(target, times(divisor, RESCALE));
  } else {
    scale(target, divide(1, divisor));
  }
}

/** The first step whose pivot is zero, or −1. */
export function firstZeroPivot(packed: Dense): number {
  return diagonalModuli(packed).indexOf(0);
}

export function diagonalModuli(a: Dense): Float64Array {
  return Float64Array.from({ length: Math.min(a.rows, a.cols) }, (_, i) => modulus(a.get(i, i)));
}

/** B = A⁻¹B */
export function solveLu({ packed, rowOrder, columnOrder }: Lu, b: Dense): void {
  permuteRows(b, rowOrder);
  solveLower(packed, b, "unit");
  solveUpper(packed, b);
  if (columnOrder) permuteRows(b, invertPermutation(columnOrder));
}

/** B = A⁻ᴴB */
export function solveLuAdjoint({ packed, rowOrder, columnOrder }: Lu, b: Dense): void {
  if (columnOrder) permuteRows(b, columnOrder);
  solveLower(packed.adjoint(), b);
  solveUpper(packed.adjoint(), b, "unit");
  permuteRows(b, invertPermutation(rowOrder));
}
