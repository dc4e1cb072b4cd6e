import { hypot } from "../scalar";

/**
 * Matrices as plain data: what readers return, results hold and threads exchange.
 * Solvers copy them into the working storage that suits their structure.
 * Real and imaginary parts are kept in separate arrays; a real matrix has no `im`.
 */
export type Matrix = FullMatrix | SparseMatrix;

export type Field = "real" | "complex";

export interface Shape {
  readonly rows: number;
  readonly cols: number;
}

/** A list of real or complex numbers. */
export interface Numbers {
  readonly re: Float64Array;
  readonly im?: Float64Array;
}

/** Every entry, column by column: (i, j) is at i + j·rows. */
export interface FullMatrix extends Shape, Numbers {
  readonly storage: "full";
}

/** Compressed columns, with symmetry expanded, rows ascending, no duplicate and no stored zero. */
export interface SparseMatrix extends Shape, Numbers {
  readonly storage: "sparse";
  /** Column j holds the entries from colStart[j] up to colStart[j + 1]. */
  readonly colStart: Int32Array;
  readonly rowIndex: Int32Array;
}

export function fieldOf(numbers: Numbers): Field {
  return numbers.im ? "complex" : "real";
}

/** Of the finite numbers; 0 if there are none. */
export function largestModulus({ re, im }: Numbers): number {
  return re.reduce((most, part, at) => {
    const size = hypot(part, im?.[at] ?? 0);
    return size > most && size < Infinity ? size : most;
  }, 0);
}

export function entryBytes(field: Field): number {
  return field === "real" ? 8 : 16;
}

export function zeroMatrix(rows: number, cols: number, field: Field = "real"): FullMatrix {
  const re = new Float64Array(rows * cols);
  return field === "real"
    ? { storage: "full", rows, cols, re }
    : { storage: "full", rows, cols, re, im: new Float64Array(rows * cols) };
}

/** Visits each entry that is not zero, column by column, rows ascending. */
export function forEachNonzero(
  matrix: Matrix,
  visit: (row: number, col: number, re: number, im: number) => void,
): void {
  const { rows, cols, re, im } = matrix;
  if (matrix.storage === "sparse") {
    const { colStart, rowIndex } = matrix;
    for (let col = 0; col < cols; col++) {
      for (let at = colStart[col]; at < colStart[col + 1]; at++) {
        visit(rowIndex[at], col, re[at], im ? im[at] : 0);
      }
    }
    return;
  }
  for (let col = 0, at = 0; col < cols; col++) {
    for (let row = 0; row < rows; row++, at++) {
      const imaginary = im ? im[at] : 0;
      if (re[at] !== 0 || imaginary !== 0) visit(row, col, re[at], imaginary);
    }
  }
}

/** Where entry (row, col) lies in `re` and `im`, or −1 for a zero that is not stored. */
export function positionOf(matrix: Matrix, row: number, col: number): number {
  if (matrix.storage === "full") return row + col * matrix.rows;
  let low = matrix.colStart[col];
  let high = matrix.colStart[col + 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    const found = matrix.rowIndex[middle];
    if (found === row) return middle;
    if (found < row) low = middle + 1;
    else high = middle;
  }
  return -1;
}

/** Whether a position from `positionOf` holds something other than zero. */
export function isNonzero({ re, im }: Numbers, position: number): boolean {
  return position >= 0 && (re[position] !== 0 || (im !== undefined && im[position] !== 0));
}
