/**
 * Products with a Hermitian matrix that is held in the lower triangle of a column-major view.
 * The entries above the diagonal are scratch.
 */
import { Dense } from "../matrix/dense";
import { addScaled, copy, fill } from "./entrywise";
import { scoped } from "./heap";
import { kernels } from "./instance";
import { defineTask, partsFor, shareStart } from "./pool";
import { multiply, multiplyAdd } from "./product";

type Columns = [stride: number, rows: number, cols: number];
type Planes = [address: number, toImaginary: number];

interface Signatures {
  addSymmetricColumns(...values: [y: number, a: number, ...Columns, x: number]): void;
  addHermitianColumns(...values: [...Planes, ...Planes, ...Columns, ...Planes]): void;
}

/** Multiplications that repay a thread. */
const VECTOR_GRAIN = 24_000;
const MATRIX_GRAIN = 100_000;
/** A triangle up to this order is updated as a square. */
const LARGEST_SQUARE = 48;
/** Starting on a column takes as long as this many of its entries. */
const COLUMN_COST = 100;
const BLOCK_ROWS = 128;

/** y = A·x for contiguous vectors of A's field, neither a conjugate view. */
export function multiplyHermitianVector(y: Dense, a: Dense, x: Dense): void {
  const parts = partsFor(a.rows * a.rows * (a.isComplex ? 4 : 1), VECTOR_GRAIN);
  if (parts === 1) return sharedTrapezoids.run(1, y, a, x);
  scoped(() => {
    const sums = Dense.allocate(a.rows, parts, a.field);
    sharedTrapezoids.run(parts, sums, a, x);
    copy(y, sums.column(0));
    for (let part = 1; part < parts; part++) addScaled(y, sums.column(part));
  });
}

/** C = A·B */
export function multiplyHermitian(c: Dense, a: Dense, b: Dense): void {
  const threads = partsFor(a.rows * a.rows * b.cols, MATRIX_GRAIN);
  const parts = threads * Math.ceil(a.rows / (threads * BLOCK_ROWS));
  sharedRows.run(parts, c, a, b);
}

/** C += α·A·B on and below the diagonal, in about half the flops of the whole product. */
export function multiplyAddLower(c: Dense, a: Dense, b: Dense, alpha: number): void {
  sharedUpdate.run(partsFor((c.rows * c.rows * a.cols) / 2, MATRIX_GRAIN), c, a, b, alpha);
}

/** Fills the upper triangle from the lower, and makes the diagonal real. */
export function mirrorLower(a: Dense): void {
  for (let j = 0; j + 1 < a.rows; j++) copy(a.row(j, j + 1).adjoint(), a.column(j, j + 1));
  if (a.isComplex) fill(a.imaginaryPlane().diagonal(), 0);
}

/** The first column of a part, when a triangle is cut into trapezoids of equal cost. */
function trapezoidStart(order: number, part: number, parts: number): number {
  if (part === parts) return order;
  const [tall, share] = [order + COLUMN_COST, part / parts];
  const left = Math.sqrt((1 - share) * tall * tall + share * COLUMN_COST * COLUMN_COST);
  return 4 * Math.floor(Math.max(0, tall - left) / 4);
}

const sharedTrapezoids = defineTask(
  "hermitian-vector",
  (part, parts, sums: Dense, a: Dense, x: Dense) => {
    const start = trapezoidStart(a.rows, part, parts);
    const cols = trapezoidStart(a.rows, part + 1, parts) - start;
    const [stride, rows] = [8 * a.colStride, a.rows - start];
    const yAt = 8 * sums.index(start, part);
    const aAt = 8 * a.index(start, start);
    const xAt = 8 * x.index(start);
    fill(sums.column(part), 0);
    const kernel = kernels<Signatures>();
    if (!a.isComplex) return kernel.addSymmetricColumns(yAt, aAt, stride, rows, cols, xAt);
    const [yPlane, aPlane, xPlane] = [sums, a, x].map((operand) => 8 * operand.imaginaryOffset);
    kernel.addHermitianColumns(yAt, yPlane, aAt, aPlane, stride, rows, cols, xAt, xPlane);
  },
);

/** A block of A's rows lies left of the diagonal, and then, conjugated, below it. */
const sharedRows = defineTask("hermitian-product", (part, parts, c: Dense, a: Dense, b: Dense) => {
  const start = shareStart(a.rows, part, parts, 8);
  const end = shareStart(a.rows, part + 1, parts, 8);
  const [own, size] = [c.rowRange(start, end), end - start];
  mirrorLower(a.block(start, start, size, size));
  multiply(own, a.block(start, 0, size, end), b.rowRange(0, end));
  multiplyAdd(own, a.block(end, start, a.rows - end, size).adjoint(), b.block(end, 0));
});

const sharedUpdate = defineTask(
  "lower-product",
  (part, parts, c: Dense, a: Dense, b: Dense, alpha: number) => {
    const update = (start: number, end: number, bottom: number): void => {
      const square = end - start <= LARGEST_SQUARE;
      const top = square ? start : end;
      const block = c.block(top, start, bottom - top, end - start);
      multiplyAdd(block, a.rowRange(top, bottom), b.columnRange(start, end), alpha);
      if (square) return;
      const middle = start + 8 * ((end - start) >> 4);
      update(start, middle, end);
      update(middle, end, end);
    };
    update(trapezoidStart(c.rows, part, parts), trapezoidStart(c.rows, part + 1, parts), c.rows);
  },
);
