import { Dense } from "../matrix/dense";
import { type Complex, conjugate, realPart, type Scalar } from "../scalar";
import { addScaled, copy } from "./entrywise";
import { scoped } from "./heap";
import { kernels } from "./instance";
import { defineTask, partsFor, shareStart } from "./pool";

type Columns = [stride: number, rows: number, cols: number];
type Planes = [address: number, toImaginary: number];

interface Signatures {
  addColumns(...values: [y: number, a: number, ...Columns, x: number, alpha: number]): void;
  addColumnDots(...values: [y: number, a: number, ...Columns, x: number, alpha: number]): void;
  addComplexColumns(...values: [...Planes, ...Planes, ...Columns, ...Planes]): void;
  addComplexColumnDots(...values: [...Planes, ...Planes, ...Columns, ...Planes]): void;
  dotProduct(x: number, y: number, length: number): number;
}

/** Entries of the matrix that repay a thread. */
const GRAIN = 24_000;

/** y += α·A·x, where A is complex if x is. Most callers want `multiplyAdd`. */
export function addMatrixVector(y: Dense, a: Dense, x: Dense, alpha: Scalar): void {
  const parts = Math.min(partsFor(a.rows * a.cols * (a.isComplex ? 4 : 1), GRAIN), a.rows >> 3);
  if (!a.isComplex && y.rowStride === 1 && x.rowStride === 1) {
    if (parts > 1) sharedRows.run(parts, y, a, x, realPart(alpha));
    else addContiguous(y, a, x, realPart(alpha));
    return;
  }
  scoped(() => {
    // The kernels give A·x and Aᴴ·x for A as stored. The other two follow by conjugating all.
    const flipped = a.imaginarySign < 0 === (a.rowStride === 1) && a.isComplex;
    const input = Dense.allocate(x.rows, 1, a.field);
    const output = Dense.zeros(y.rows, 1, a.field);
    copy(input, flipped ? x.conjugate() : x, flipped ? conjugate(alpha) : alpha);
    if (parts > 1) sharedRows.run(parts, output, a, input, 1);
    else addContiguous(output, a, input, 1);
    addScaled(y, flipped ? output.conjugate() : output);
  });
}

/** xᴴy for two vectors. */
export function dot(x: Dense, y: Dense): Complex {
  const re = dotPlanes(x, 0, y, 0);
  if (!x.isComplex && !y.isComplex) return { re, im: 0 };
  const { imaginaryOffset: xPlane, imaginarySign: xSign } = x;
  const { imaginaryOffset: yPlane, imaginarySign: ySign } = y;
  const both = xPlane && yPlane ? xSign * ySign * dotPlanes(x, xPlane, y, yPlane) : 0;
  const fromY = yPlane ? ySign * dotPlanes(x, 0, y, yPlane) : 0;
  const fromX = xPlane ? xSign * dotPlanes(x, xPlane, y, 0) : 0;
  return { re: re + both, im: fromY - fromX };
}

function dotPlanes(x: Dense, xPlane: number, y: Dense, yPlane: number): number {
  if (x.rowStride === 1 && y.rowStride === 1) {
    return kernels<Signatures>().dotProduct(x.address + 8 * xPlane, y.address + 8 * yPlane, x.rows);
  }
  let sum = 0;
  for (let i = 0; i < x.rows; i++) sum += x.data[x.index(i) + xPlane] * y.data[y.index(i) + yPlane];
  return sum;
}

const sharedRows = defineTask(
  "matrix-vector",
  (part, parts, y: Dense, a: Dense, x: Dense, alpha: number) => {
    const start = shareStart(a.rows, part, parts, 8);
    const end = shareStart(a.rows, part + 1, parts, 8);
    addContiguous(y.rowRange(start, end), a.rowRange(start, end), x, alpha);
  },
);

function addContiguous(y: Dense, a: Dense, x: Dense, alpha: number): void {
  const kernel = kernels<Signatures>();
  const byColumns = a.rowStride === 1;
  const stride = 8 * (byColumns ? a.colStride : a.rowStride);
  const rows = byColumns ? a.rows : a.cols;
  const cols = byColumns ? a.cols : a.rows;
  if (!a.isComplex) {
    const add = byColumns ? kernel.addColumns : kernel.addColumnDots;
    return add(y.address, a.address, stride, rows, cols, x.address, alpha);
  }
  (byColumns ? kernel.addComplexColumns : kernel.addComplexColumnDots)(
    y.address,
    8 * y.imaginaryOffset,
    a.address,
    8 * a.imaginaryOffset,
    stride,
    rows,
    cols,
    x.address,
    8 * x.imaginaryOffset,
  );
}
