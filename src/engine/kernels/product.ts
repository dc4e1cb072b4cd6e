/**
 * Products of any views, real, complex or mixed. The target must not overlap a factor.
 *
 * Threads divide the largest operand by columns where they can. Each then meets the same columns
 * in one product after another, and entries seldom move between the cores' caches.
 */
import { Dense } from "../matrix/dense";
import { imaginaryPart, realPart, type Scalar, times } from "../scalar";
import { addScaled, fill } from "./entrywise";
import { scoped } from "./heap";
import { addMatrixVector, dot } from "./matrix-vector";
import { addByPanels, addByThreeProducts, repaysThreeProducts } from "./panel-product";
import { defineTask, partsFor, shareStart } from "./pool";

/** Multiplications that repay a thread. */
const GRAIN = 100_000;
/** A part with this many columns repays packing all of A. */
const OWN_COLUMNS = 96;

/** C = α·A·B */
export function multiply(c: Dense, a: Dense, b: Dense, alpha: Scalar = 1): void {
  product(c, a, b, alpha, true);
}

/** C += α·A·B */
export function multiplyAdd(c: Dense, a: Dense, b: Dense, alpha: Scalar = 1): void {
  product(c, a, b, alpha, false);
}

/** A·B, newly allocated. */
export function productOf(a: Dense, b: Dense): Dense {
  const c = Dense.allocate(a.rows, b.cols, a.isComplex ? "complex" : b.field);
  multiply(c, a, b);
  return c;
}

function product(c: Dense, a: Dense, b: Dense, alpha: Scalar, clear: boolean): void {
  if (c.rows !== a.rows || c.cols !== b.cols || a.cols !== b.rows) {
    throw new Error("the shapes in a product do not agree");
  }
  if (!c.isComplex && (a.isComplex || b.isComplex)) {
    throw new Error("a complex product does not fit a real view");
  }
  if (c.rows === 0 || c.cols === 0) return;
  if (c.cols > 1 && (c.rows === 1 || c.rowStride !== 1)) {
    return product(c.transpose(), b.transpose(), a.transpose(), alpha, clear);
  }
  const work = c.rows * c.cols * a.cols * (a.isComplex ? 2 : 1) * (b.isComplex ? 2 : 1);
  const parts = partsFor(work, GRAIN);
  if (parts > 1 && imaginaryPart(alpha) === 0 && isWideByNarrow(a, b, parts)) {
    if (clear) fill(c, 0);
    return addByShares(c, a, b, realPart(alpha), parts);
  }
  if (c.cols === 1 || a.cols === 0 || imaginaryPart(alpha) !== 0) {
    if (clear) fill(c, 0);
    if (a.cols > 0) addNarrowOrTurned(c, a, b, alpha);
    return;
  }
  sharedBlocks.run(parts, c, a, b, realPart(alpha), clear);
}

/** Whether A is a large column-major matrix, and B only a few vectors. */
function isWideByNarrow(a: Dense, b: Dense, parts: number): boolean {
  return (
    a.rowStride === 1 && b.cols < OWN_COLUMNS && a.cols >= parts * Math.max(OWN_COLUMNS, 4 * b.cols)
  );
}

/** C += α·A·B, where each part takes its own columns of A: the first adds to C, the others to zeros. */
export function addByShares(c: Dense, a: Dense, b: Dense, alpha: number, parts: number): void {
  scoped(() => {
    const sums = Dense.allocate(c.rows, (parts - 1) * c.cols, c.field);
    sharedDepths.run(parts, c, sums, a, b, alpha);
    for (let col = 0; col < sums.cols; col += c.cols)
      addScaled(c, sums.columnRange(col, col + c.cols));
  });
}

const sharedDepths = defineTask(
  "product-shares",
  (part, parts, c: Dense, sums: Dense, a: Dense, b: Dense, alpha: number) => {
    const [start, end] = [part, part + 1].map((i) => shareStart(a.cols, i, parts, 4));
    const target = part === 0 ? c : sums.columnRange((part - 1) * c.cols, part * c.cols);
    product(target, a.columnRange(start, end), b.rowRange(start, end), alpha, part > 0);
  },
  (c, _sums, a) => 2 * (c.rows + a.cols),
);

/** The cases that the tiles do not cover: a single column, or a complex coefficient. */
function addNarrowOrTurned(c: Dense, a: Dense, b: Dense, alpha: Scalar): void {
  if (c.cols === 1 && c.rows === 1) {
    const term = times(alpha, dot(a.adjoint(), b));
    return c.set(0, 0, { re: c.re(0) + term.re, im: c.im(0) + term.im });
  }
  if (c.cols === 1 && a.cols === 1) return addScaled(c, a, times(alpha, b.get(0)));
  if (c.cols === 1 && (a.isComplex || !c.isComplex)) return addMatrixVector(c, a, b, alpha);
  if (imaginaryPart(alpha) === 0) return forEachPlane(c, a, b, realPart(alpha), addMatrixVector);
  scoped(() => addScaled(c, productOf(a, b), alpha));
}

/** Breaks C += α·A·B into up to four real products. */
function forEachPlane(
  c: Dense,
  a: Dense,
  b: Dense,
  alpha: number,
  add: (c: Dense, a: Dense, b: Dense, alpha: number) => void,
): void {
  if (!c.isComplex) return add(c, a, b, alpha);
  const [cRe, cIm] = c.planes();
  const [aRe, aIm] = a.planes();
  const [bRe, bIm] = b.planes();
  add(cRe, aRe, bRe, alpha);
  if (aIm && bIm) add(cRe, aIm, bIm, -alpha * a.imaginarySign * b.imaginarySign);
  if (aIm) add(cIm, aIm, bRe, alpha * a.imaginarySign * c.imaginarySign);
  if (bIm) add(cIm, aRe, bIm, alpha * b.imaginarySign * c.imaginarySign);
}

/** Each part takes one block of a grid over C, and packs its own panels. */
const sharedBlocks = defineTask(
  "product",
  (part, parts, c: Dense, a: Dense, b: Dense, alpha: number, clear: boolean) => {
    const down = gridRows(c, parts);
    const [row, col] = [part % down, Math.floor(part / down)];
    const top = shareStart(c.rows, row, down, 8);
    const bottom = shareStart(c.rows, row + 1, down, 8);
    const left = shareStart(c.cols, col, parts / down, 4);
    const right = shareStart(c.cols, col + 1, parts / down, 4);
    if (top === bottom || left === right) return;
    const block = c.block(top, left, bottom - top, right - left);
    if (clear) fill(block, 0);
    const [rows, columns] = [a.rowRange(top, bottom), b.columnRange(left, right)];
    if (repaysThreeProducts(a, b)) addByThreeProducts(block, rows, columns, alpha);
    else forEachPlane(block, rows, columns, alpha, addByPanels);
  },
);

/** Whole columns, or else the grid whose blocks have the shortest edges, and so the least to pack. */
function gridRows({ rows, cols }: Dense, parts: number): number {
  if (cols >= parts * OWN_COLUMNS) return 1;
  const edges = (down: number): number => rows / down + (cols * down) / parts;
  let best = 1;
  for (let down = 2; down <= parts; down++) {
    if (parts % down === 0 && edges(down) < edges(best)) best = down;
  }
  return best;
}
