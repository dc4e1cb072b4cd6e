/**
 * The exchange algorithm (Rutishauser, 1990, §2.6). In a tableau y = A·x, an exchange makes some
 * of the x depend on as many of the y:
 *
 *     [V R]      [V⁻¹    −V⁻¹R    ]
 *     [C D]  →   [CV⁻¹   D − CV⁻¹R]
 *
 * Pivots are moved to the diagonal, so that the rows and columns still to be exchanged form one
 * block. The labels record where each came from.
 */
import { diagonalModuli, partialPivotLu } from "../factor/lu";
import type { Action } from "../factor/norm-estimate";
import { largestEntry } from "../factor/pivot-rules";
import { exchange, identityOrder, permuteRows } from "../factor/pivoting";
import { solveLower, solveUpper } from "../factor/triangular";
import { copy, permuteColumns, scale, swap } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { multiplyAdd } from "../kernels/product";
import { Dense } from "../matrix/dense";
import { clone } from "../matrix/transfer";
import type { Observer } from "../observer";
import { invertPermutation } from "../structure/permute";
import { actionLike } from "./inverses";

export interface ExchangePlan {
  /** The largest of all candidates, one at a time; or of a column, which allows blocks. */
  readonly pivoting: "complete" | "partial";
  /** It stops at a pivot no larger than this. */
  readonly threshold: number;
  /** Whether exchanged columns are kept up to date. Without that it is Gauss-Jordan elimination. */
  readonly invert: boolean;
}

export interface Tableau {
  readonly entries: Dense;
  /** The y that each row started with, and the x of each column. */
  readonly rowLabels: Int32Array;
  readonly columnLabels: Int32Array;
  /** One for each exchange. With complete pivoting their number is the numerical rank. */
  readonly pivots: Float64Array;
  /** Exchanges that were made together. */
  readonly width: number;
}

const BLOCK_WIDTH = 96;

/** Exchanges all that it can, in place: 2n³ flops to invert, and n³ otherwise. */
export function exchangeAll(a: Dense, plan: ExchangePlan, observer: Observer): Tableau {
  const n = a.rows;
  const width = plan.pivoting === "complete" ? 1 : BLOCK_WIDTH;
  const tableau = {
    entries: a,
    rowLabels: identityOrder(n),
    columnLabels: identityOrder(n),
    width,
  };
  const pivots: number[] = [];
  for (let start = 0; start < n; start += width) {
    const end = Math.min(n, start + width);
    if (plan.pivoting === "complete") bringLargest(tableau, start);
    else factorPanel(tableau, start, end);
    const sizes = diagonalModuli(a.block(start, start, end - start, end - start));
    const small = sizes.findIndex((size) => !(size > plan.threshold));
    pivots.push(...sizes.subarray(0, small < 0 ? sizes.length : small));
    if (small >= 0) break;
    // Factoring the panel has divided the rows below already.
    const block = new PivotBlock(a, start, end);
    block.divideColumn(plan.pivoting === "complete" ? block.others : block.others.slice(0, 1));
    block.exchangeIn(a.columnRange(end, n));
    if (plan.invert) block.finishInverse();
    observer.progress(end / n);
  }
  return { ...tableau, pivots: Float64Array.from(pivots) };
}

/** Sorts a fully inverted tableau by its labels, which leaves A⁻¹. */
export function sortByLabels({ entries, rowLabels, columnLabels }: Tableau): Dense {
  permuteRows(entries, invertPermutation(columnLabels));
  permuteColumns(entries, invertPermutation(rowLabels));
  return entries;
}

/** After Gauss-Jordan elimination: repeats the exchanges on an appended −B, which ends as A⁻¹B. */
export function gaussJordanInverse({ entries, rowLabels, columnLabels, width }: Tableau): Action {
  const n = entries.rows;
  const blocks = Array.from(
    { length: Math.ceil(n / width) },
    (_, k) => new PivotBlock(entries, k * width, Math.min(n, (k + 1) * width)),
  );
  const replay = (x: Dense, from: Int32Array, to: Int32Array, steps: () => void): void => {
    permuteRows(x, from);
    scale(x, -1);
    steps();
    permuteRows(x, invertPermutation(to));
  };
  return actionLike(
    entries,
    (x) => replay(x, rowLabels, columnLabels, () => blocks.forEach((block) => block.exchangeIn(x))),
    (x) =>
      replay(x, columnLabels, rowLabels, () =>
        [...blocks].reverse().forEach((block) => block.exchangeAdjointIn(x)),
      ),
  );
}

type Labelled = Omit<Tableau, "pivots">;
type Range = readonly [start: number, end: number];

function bringLargest({ entries, rowLabels, columnLabels }: Labelled, k: number): void {
  const [row, col] = largestEntry(entries.block(k, k));
  swap(entries.row(k).transpose(), entries.row(k + row).transpose());
  swap(entries.column(k), entries.column(k + col));
  exchange(rowLabels, k, k + row);
  exchange(columnLabels, k, k + col);
}

function factorPanel({ entries, rowLabels }: Labelled, start: number, end: number): void {
  const candidates = entries.block(start, 0);
  const { rowOrder } = partialPivotLu(candidates.columnRange(start, end));
  permuteRows(candidates.columnRange(0, start), rowOrder);
  permuteRows(candidates.block(0, end), rowOrder);
  rowLabels.set(
    rowOrder.map((row) => rowLabels[start + row]),
    start,
  );
}

/** A pivot block V that is held as LU, with the columns through it. */
class PivotBlock {
  /** The rows above it and those below. */
  readonly others: readonly Range[];
  private readonly column: Dense;
  private readonly lu: Dense;

  constructor(
    private readonly a: Dense,
    private readonly start: number,
    private readonly end: number,
  ) {
    this.others = [
      [0, start],
      [end, a.rows],
    ];
    this.column = a.columnRange(start, end);
    this.lu = this.column.rowRange(start, end);
  }

  /** C becomes CU⁻¹ in these rows. */
  divideColumn(ranges: readonly Range[]): void {
    for (const range of ranges)
      solveLower(this.lu.transpose(), this.column.rowRange(...range).transpose());
  }

  /** Carries the exchange out on other columns, once the pivot's own are divided. */
  exchangeIn(target: Dense): void {
    const row = target.rowRange(this.start, this.end);
    solveLower(this.lu, row, "unit");
    for (const range of this.others) {
      multiplyAdd(target.rowRange(...range), this.column.rowRange(...range), row, -1);
    }
    solveUpper(this.lu, row);
    scale(row, -1);
  }

  exchangeAdjointIn(target: Dense): void {
    const row = target.rowRange(this.start, this.end);
    scale(row, -1);
    solveLower(this.lu.adjoint(), row);
    for (const range of this.others) {
      multiplyAdd(row, this.column.rowRange(...range).adjoint(), target.rowRange(...range), -1);
    }
    solveUpper(this.lu.adjoint(), row, "unit");
  }

  /** Updates the columns exchanged earlier, and then the pivot's own. */
  finishInverse(): void {
    const { a, lu, column } = this;
    this.exchangeIn(a.columnRange(0, this.start));
    scoped(() => {
      const factors = clone(lu);
      copy(lu, Dense.identity(lu.rows));
      solveUpper(factors, lu);
      solveUpper(factors.transpose(), column.transpose(), "unit");
    });
  }
}
