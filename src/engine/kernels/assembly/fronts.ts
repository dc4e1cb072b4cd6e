// The dense work of a sparse factorization: assembling fronts, and substituting with their panels.
// A complex operand's imaginary parts lie `plane` bytes after its real parts; 0 means real.

import { addColumnDots, addColumns } from "./matrix-vector";
import { addTo } from "./support/lanes";

/** Columns of a panel that all right-hand sides use before the next ones are read. */
const STRIP = 4;

function integerAt(list: usize, index: i32): i32 {
  return load<i32>(list + ((<usize>index) << 2));
}

function bytesOf(doubles: i32): usize {
  return (<usize>doubles) << 3;
}

/** Adds entry (i, j) of a packed square block to entry (places[i], places[j]) of the front. */
export function extendAdd(
  front: usize,
  stride: usize,
  block: usize,
  order: i32,
  places: usize,
  lowerOnly: bool,
): void {
  for (let j = 0; j < order; j++, block += bytesOf(order)) {
    const column = front + <usize>integerAt(places, j) * stride;
    for (let i = lowerOnly ? j : 0; i < order; i++) {
      addTo(column + bytesOf(integerAt(places, i)), load<f64>(block + bytesOf(i)));
    }
  }
}

/** y −= A·x */
function subtractColumns(
  y: usize,
  a: usize,
  x: usize,
  stride: usize,
  rows: i32,
  cols: i32,
  aPlane: usize,
  plane: usize,
): void {
  addColumns(y, a, stride, rows, cols, x, -1);
  if (!plane) return;
  addColumns(y, a + aPlane, stride, rows, cols, x + plane, 1);
  addColumns(y + plane, a, stride, rows, cols, x + plane, -1);
  addColumns(y + plane, a + aPlane, stride, rows, cols, x, -1);
}

/** y −= A·wᴴ for a row w. All lie in one matrix, as does the `spare` column. */
export function subtractPending(
  y: usize,
  a: usize,
  w: usize,
  spare: usize,
  stride: usize,
  rows: i32,
  cols: i32,
  plane: usize,
): void {
  for (let j = 0; j < cols; j++, w += stride) {
    store<f64>(spare + bytesOf(j), load<f64>(w));
    if (plane) store<f64>(spare + plane + bytesOf(j), -load<f64>(w + plane));
  }
  subtractColumns(y, a, spare, stride, rows, cols, plane, plane);
}

/** y −= a·x for single entries, with a conjugated if `sign` is −1. */
function subtractEntry(y: usize, a: usize, x: usize, aPlane: usize, plane: usize, sign: f64): void {
  const re = load<f64>(a);
  addTo(y, -re * load<f64>(x));
  if (!plane) return;
  const im = sign * load<f64>(a + aPlane);
  addTo(y, im * load<f64>(x + plane));
  addTo(y + plane, -re * load<f64>(x + plane) - im * load<f64>(x));
}

/** Eliminates with the first `width` columns of a unit lower trapezoid. */
function forwardStrip(
  y: usize,
  a: usize,
  stride: usize,
  rows: i32,
  width: i32,
  aPlane: usize,
  plane: usize,
): void {
  const end = bytesOf(width);
  for (let j: usize = 0, column = a; j < end; j += 8, column += stride) {
    for (let i = j + 8; i < end; i += 8) subtractEntry(y + i, column + i, y + j, aPlane, plane, 1);
  }
  subtractColumns(y + end, a + end, y, stride, rows - width, width, aPlane, plane);
}

/** The adjoint of `forwardStrip`. */
function backwardStrip(
  y: usize,
  a: usize,
  stride: usize,
  rows: i32,
  width: i32,
  aPlane: usize,
  plane: usize,
): void {
  const end = bytesOf(width);
  addColumnDots(y, a + end, stride, rows - width, width, y + end, -1);
  if (plane) {
    addColumnDots(y, a + aPlane + end, stride, rows - width, width, y + plane + end, -1);
    addColumnDots(y + plane, a + end, stride, rows - width, width, y + plane + end, -1);
    addColumnDots(y + plane, a + aPlane + end, stride, rows - width, width, y + end, 1);
  }
  for (let j = width - 2; j >= 0; j--) {
    const column = a + <usize>j * stride;
    for (let i = bytesOf(j + 1); i < end; i += 8) {
      subtractEntry(y + bytesOf(j), column + i, y + i, aPlane, plane, -1);
    }
  }
}

/**
 * X = L⁻¹X, or L⁻ᴴX, for a unit lower triangular L given as panels. Each takes four integers of
 * `table`: where its entries start, in doubles; where its row numbers start, in integers; and its
 * rows and columns. X's `lines` are its columns, or their real and imaginary parts in turn.
 * `work` holds the longest panel's rows of X.
 */
export function substitutePanels(
  table: usize,
  panels: i32,
  adjoint: bool,
  complex: bool,
  x: usize,
  xStride: usize,
  lines: i32,
  work: usize,
): void {
  for (let step = 0; step < panels; step++) {
    const record = table + ((<usize>(adjoint ? panels - 1 - step : step)) << 4);
    const panel = bytesOf(integerAt(record, 0));
    const list = (<usize>integerAt(record, 1)) << 2;
    const rows = integerAt(record, 2);
    const cols = integerAt(record, 3);
    const stride = bytesOf(rows);
    const end = work + <usize>lines * stride;
    for (let to = work, from = x; to < end; from += xStride) {
      for (let i = 0; i < rows; i++, to += 8) {
        store<f64>(to, load<f64>(from + bytesOf(integerAt(list, i))));
      }
    }
    const plane: usize = complex ? stride : 0;
    const aPlane = stride * <usize>cols;
    const last = ((cols - 1) / STRIP) * STRIP;
    for (let done = 0; done <= last; done += STRIP) {
      const j = adjoint ? last - done : done;
      const corner = panel + <usize>j * (stride + 8);
      const width = min(STRIP, cols - j);
      for (let y = work + bytesOf(j); y < end; y += stride + plane) {
        if (adjoint) backwardStrip(y, corner, stride, rows - j, width, aPlane, plane);
        else forwardStrip(y, corner, stride, rows - j, width, aPlane, plane);
      }
    }
    const changed = adjoint ? cols : rows;
    for (let from = work, to = x; from < end; from += stride, to += xStride) {
      for (let i = 0; i < changed; i++) {
        store<f64>(to + bytesOf(integerAt(list, i)), load<f64>(from + bytesOf(i)));
      }
    }
  }
}
