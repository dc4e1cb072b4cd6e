/** Products of any views, real, complex or mixed. The target must not overlap a factor. */
import { Dense } from "../matrix/dense";
import { imaginaryPart, realPart, type Scalar, times } from "../scalar";
import { addScaled, fill } from "./entrywise";
import { scoped } from "./heap";
import { addMatrixVector, dot } from "./matrix-vector";
import { addByPanels, addByThreeProducts, repaysThreeProducts } from "./panel-product";
import { defineTask, finePartsFor, shareStart } from "./pool";

/** Multiplications that repay a thread. */
const GRAIN = 100_000;
/** The least work, and the shortest long edge, that repay packing for one more part. */
const FINE_GRAIN = 4_000_000;
const FINE_EDGE = 192;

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
  if (c.cols === 1 || a.cols === 0 || imaginaryPart(alpha) !== 0) {
    if (clear) fill(c, 0);
    if (a.cols > 0) addNarrowOrTurned(c, a, b, alpha);
    return;
  }
  const work = c.rows * c.cols * a.cols * (a.isComplex ? 2 : 1) * (b.isComplex ? 2 : 1);
  const fineGrain = Math.max(FINE_GRAIN, (work * FINE_EDGE) / Math.max(c.rows, c.cols));
  sharedBlocks.run(finePartsFor(work, GRAIN, fineGrain), c, a, b, realPart(alpha), clear);
}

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

/** The grid whose blocks have the shortest edges, and so the least to pack. */
function gridRows({ rows, cols }: Dense, parts: number): number {
  const edges = (down: number): number => rows / down + (cols * down) / parts;
  let best = 1;
  for (let down = 2; down <= parts; down++) {
    if (parts % down === 0 && edges(down) < edges(best)) best = down;
  }
  return best;
}
