import { type Field, fieldOf, type Matrix, type Numbers, positionOf } from "../matrix/matrix";
import { scaleToward } from "../scalar";

const STRIP = 64;
/** Squares that are summed plainly between two compensations. */
const RUN = 8;

/** What a few passes over the entries reveal. Nothing here trusts a file's header. */
export interface Structure {
  readonly rows: number;
  readonly cols: number;
  readonly field: Field;
  readonly nonzeros: number;
  /** Entries that are NaN or infinite. The norms and grading leave them out. */
  readonly nonfinite: number;
  readonly frobenius: number;
  /** The largest real or imaginary part, in magnitude. */
  readonly largest: number;
  /** A = Aᵀ exactly. */
  readonly symmetric: boolean;
  /** A = Aᴴ exactly; the same as `symmetric` for a real matrix. */
  readonly hermitian: boolean;
  /** A = −Aᴴ exactly. */
  readonly skewHermitian: boolean;
  /** The diagonal is real and positive, as a definite matrix's must be. */
  readonly positiveDiagonal: boolean;
  readonly lowerBandwidth: number;
  readonly upperBandwidth: number;
  /** Places below the diagonal from each row's first nonzero on, and above it from each column's. */
  readonly profile: number;
  /** Decades between the largest entries of the largest and the smallest nonzero row. */
  readonly rowGrading: number;
  readonly columnGrading: number;
}

export function isTriangular({ lowerBandwidth, upperBandwidth }: Structure): boolean {
  return lowerBandwidth === 0 || upperBandwidth === 0;
}

export function analyse(matrix: Matrix): Structure {
  const { rows, cols } = matrix;
  const rowSize = new Float64Array(rows);
  const columnSize = new Float64Array(cols);
  const rowReach = new Int32Array(rows);
  const columnReach = new Int32Array(cols);
  let nonzeros = 0;
  let nonfinite = 0;
  let positives = 0;
  const { re, im } = matrix;
  const sparse = matrix.storage === "sparse" ? matrix : undefined;
  for (let col = 0; col < cols; col++) {
    const start = sparse ? sparse.colStart[col] : col * rows;
    const end = sparse ? sparse.colStart[col + 1] : start + rows;
    let largest = 0;
    for (let at = start; at < end; at++) {
      const size = im ? Math.max(Math.abs(re[at]), Math.abs(im[at])) : Math.abs(re[at]);
      if (size === 0) continue;
      const row = sparse ? sparse.rowIndex[at] : at - start;
      nonzeros++;
      // A line's first nonzero is also its largest so far, so the others need no closer look.
      if (size <= rowSize[row] && size <= largest) continue;
      if (row - col > rowReach[row]) rowReach[row] = row - col;
      if (col - row > columnReach[col]) columnReach[col] = col - row;
      if (size < Infinity) {
        if (size > rowSize[row]) rowSize[row] = size;
        if (size > largest) largest = size;
      } else nonfinite++;
    }
    const diagonal = col < rows ? positionOf(matrix, col, col) : -1;
    if (diagonal >= 0 && re[diagonal] > 0 && (!im || im[diagonal] === 0)) positives++;
    columnSize[col] = largest;
  }
  const largest = maximum(columnSize);
  const symmetric = mirrors(matrix, 1, 1);
  return {
    rows,
    cols,
    field: fieldOf(matrix),
    nonzeros,
    nonfinite,
    frobenius: frobeniusNorm(matrix, scaleToward(largest)) / scaleToward(largest),
    largest,
    symmetric,
    hermitian: matrix.im ? mirrors(matrix, 1, -1) : symmetric,
    skewHermitian: mirrors(matrix, -1, 1),
    positiveDiagonal: positives === Math.min(rows, cols),
    lowerBandwidth: maximum(rowReach),
    upperBandwidth: maximum(columnReach),
    profile: sum(rowReach) + sum(columnReach),
    rowGrading: decades(rowSize),
    columnGrading: decades(columnSize),
  };
}

/** Whether each entry's mirror image equals it, with its two parts multiplied by these signs. */
function mirrors(matrix: Matrix, realSign: number, imaginarySign: number): boolean {
  const { rows, cols, re, im } = matrix;
  if (rows !== cols) return false;
  if (matrix.storage === "full") {
    return planeMirrors(re, rows, realSign) && (!im || planeMirrors(im, rows, imaginarySign));
  }
  for (let col = 0; col < cols; col++) {
    for (let at = matrix.colStart[col]; at < matrix.colStart[col + 1]; at++) {
      const mirror = positionOf(matrix, col, matrix.rowIndex[at]);
      if (mirror < 0 || re[mirror] !== realSign * re[at]) return false;
      if (im && im[mirror] !== imaginarySign * im[at]) return false;
    }
  }
  return true;
}

/** Goes by strips of rows, whose mirror images are a few columns that stay in the cache. */
function planeMirrors(plane: Float64Array, order: number, sign: number): boolean {
  for (let top = 0; top < order; top += STRIP) {
    const bottom = Math.min(order, top + STRIP);
    for (let col = 0; col < bottom; col++) {
      for (let row = top, mirror = col + top * order; row < bottom; row++, mirror += order) {
        if (plane[mirror] !== sign * plane[row + col * order]) return false;
      }
    }
  }
  return true;
}

/** ‖scale·A‖ over the finite entries, with Kahan's compensation because checks compare with it. */
export function frobeniusNorm({ re, im }: Numbers, scale: number): number {
  let total = 0;
  let lost = 0;
  for (const part of im ? [re, im] : [re]) {
    for (let start = 0; start < part.length; start += RUN) {
      let term = -lost;
      for (let at = start, end = Math.min(part.length, start + RUN); at < end; at++) {
        const square = part[at] * scale * (part[at] * scale);
        if (square < Infinity) term += square;
      }
      const next = total + term;
      lost = next - total - term;
      total = next;
    }
  }
  return Math.sqrt(total);
}

function maximum(values: Float64Array | Int32Array): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, values[i]);
  return largest;
}

function sum(values: Int32Array): number {
  return values.reduce((total, value) => total + value, 0);
}

function decades(sizes: Float64Array): number {
  const smallest = sizes.reduce(
    (least, size) => (size > 0 && size < least ? size : least),
    Infinity,
  );
  return smallest === Infinity ? 0 : Math.log10(maximum(sizes)) - Math.log10(smallest);
}
