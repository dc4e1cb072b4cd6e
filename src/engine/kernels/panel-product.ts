/** One thread's share of a product, C += α·A·B for a column-major C, in panels that fit the caches. */
import { Dense } from "../matrix/dense";
import { addScaled, copy } from "./entrywise";
import { allocate, scoped } from "./heap";
import { kernels } from "./instance";

type Target = [address: number, stride: number, twin: number];
type Size = [rows: number, cols: number, depth: number];
type Factors = [slivers: number, columns: number, stride: number];

interface Signatures {
  packSlivers(
    ...values: [to: number, from: number, rows: number, depth: number, ...by: [number, number]]
  ): void;
  addPanelProduct(...values: [...Target, ...Size, ...Factors, alpha: number, spare: number]): void;
}

/** Four columns of B stay in the first cache, a panel of A in the second, B's panel in the third. */
const PANEL_DEPTH = 256;
const PANEL_AREA = 192 * PANEL_DEPTH;
const PANEL_COLUMNS = 512;
/** Up to this many columns, packing A is a large part of the work. */
const NARROW = 64;
/** With a shorter side than this, the sums cost more than the fourth product. */
const SHORTEST_FOR_THREE = 24;

/** For real views. */
export function addByPanels(c: Dense, a: Dense, b: Dense, alpha: number): void {
  if (a.colStride === 1 && c.cols <= NARROW && c.rows > 2 * NARROW) {
    return addTransposed(c, a, b, alpha);
  }
  forEachPanel(b, (panel, col, step) => {
    const columns = readable(panel);
    forEachRowBlock(c.rows, panel.rows, (row, rows) => {
      const slivers = pack(a.block(row, step, rows, panel.rows));
      addPanel(c.block(row, col, rows, panel.cols), 0, slivers, columns, alpha);
    });
  });
}

export function repaysThreeProducts(a: Dense, b: Dense): boolean {
  return a.isComplex && b.isComplex && Math.min(a.rows, a.cols, b.cols) >= SHORTEST_FOR_THREE;
}

/**
 * For complex views, in three real products: (P + iQ)(R + iS) = K − (P + Q)S + i(K + (Q − P)R),
 * where K = P(R + S). Each entry's error is still a few ε·|A|·|B| in modulus (Higham, 1992).
 */
export function addByThreeProducts(c: Dense, a: Dense, b: Dense, alpha: number): void {
  // K goes to both of C's planes with one sign, so a conjugate view is turned first.
  if (c.imaginarySign < 0) {
    return addByThreeProducts(c.conjugate(), a.conjugate(), b.conjugate(), alpha);
  }
  const [aSign, bSign] = [a.imaginarySign, b.imaginarySign];
  forEachPanel(b, (panel, col, step) => {
    const [r, s] = panel.planes().map(readable);
    const sum = copyOf(r);
    addScaled(sum, s, bSign);
    forEachRowBlock(c.rows, panel.rows, (row, rows) => {
      const [p, mixed] = a.block(row, step, rows, panel.rows).planes().map(pack);
      const [re, im] = c.block(row, col, rows, panel.cols).planes();
      addPanel(re, c.imaginaryOffset, p, sum, alpha);
      addScaled(mixed, p, aSign);
      addPanel(re, 0, mixed, s, -alpha * aSign * bSign);
      addScaled(mixed, p, -2 * aSign);
      addPanel(im, 0, mixed, r, alpha * aSign);
    });
  });
}

/** As Cᵀ += α·Bᵀ·Aᵀ, which reads the contiguous rows of a large A where they lie. */
function addTransposed(c: Dense, a: Dense, b: Dense, alpha: number): void {
  for (let row = 0; row < c.rows; row += PANEL_COLUMNS) {
    const end = Math.min(c.rows, row + PANEL_COLUMNS);
    scoped(() => {
      const turned = Dense.zeros(c.cols, end - row);
      addByPanels(turned, b.transpose(), a.rowRange(row, end).transpose(), alpha);
      addScaled(c.rowRange(row, end), turned.transpose());
    });
  }
}

/** Visits B's panels, with the column and the row at which each starts. */
function forEachPanel(b: Dense, visit: (panel: Dense, col: number, step: number) => void): void {
  const depth = 4 * Math.ceil(b.rows / Math.ceil(b.rows / PANEL_DEPTH) / 4);
  for (let col = 0; col < b.cols; col += PANEL_COLUMNS) {
    const cols = Math.min(PANEL_COLUMNS, b.cols - col);
    for (let step = 0; step < b.rows; step += depth) {
      scoped(() => visit(b.block(step, col, Math.min(depth, b.rows - step), cols), col, step));
    }
  }
}

function forEachRowBlock(
  rows: number,
  depth: number,
  visit: (row: number, rows: number) => void,
): void {
  const most = 4 * Math.floor(PANEL_AREA / depth / 4);
  for (let row = 0; row < rows; row += most) scoped(() => visit(row, Math.min(most, rows - row)));
}

/** The panel, if it has the four contiguous columns that a tile reads, or else a copy that does. */
function readable(panel: Dense): Dense {
  return panel.rowStride === 1 && panel.cols >= 4 ? panel : copyOf(panel);
}

function copyOf(panel: Dense): Dense {
  const { rows, cols } = panel;
  const room = cols < 4 ? Dense.zeros(rows, 4) : Dense.allocate(rows, cols);
  const columns = room.columnRange(0, cols);
  copy(columns, panel);
  return columns;
}

/** Allocates a real block's slivers, as one vector. */
function pack({ address, rows, cols, rowStride, colStride }: Dense): Dense {
  const slivers = Dense.allocate(4 * Math.ceil(rows / 4) * cols);
  const { packSlivers } = kernels<Signatures>();
  packSlivers(slivers.address, address, rows, cols, 8 * rowStride, 8 * colStride);
  return slivers;
}

/** Adds the product to C, and also `twin` entries further on unless that is 0. */
function addPanel(c: Dense, twin: number, slivers: Dense, columns: Dense, alpha: number): void {
  kernels<Signatures>().addPanelProduct(
    c.address,
    8 * c.colStride,
    8 * twin,
    c.rows,
    c.cols,
    columns.rows,
    slivers.address,
    columns.address,
    8 * columns.colStride,
    alpha,
    8 * allocate(16),
  );
}
