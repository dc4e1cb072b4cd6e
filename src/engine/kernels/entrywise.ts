/** Operations that treat each entry alone, on any views. A target comes first. */
import { Dense } from "../matrix/dense";
import { imaginaryPart, powerOfTwo, realPart, type Scalar } from "../scalar";
import { scoped } from "./heap";
import { kernels } from "./instance";

/** An address, then the bytes between rows and between columns. */
type View = [address: number, down: number, across: number];
type Size = [rows: number, cols: number];

interface Signatures {
  combineEntries(...values: [...View, ...View, ...Size, alpha: number, beta: number]): void;
  fillEntries(...values: [...View, ...Size, value: number]): void;
  sumOfSquares(...values: [...View, ...Size, scale: number]): number;
  rotateEntries(...values: [x: number, ...View, ...Size, cosine: number, sine: number]): void;
}

const RESCALE = powerOfTwo(600);

/** target = α·source. A real source may go into a complex target. */
export function copy(target: Dense, source: Dense, alpha: Scalar = 1): void {
  combine(target, source, alpha, 0);
}

/** target += α·source */
export function addScaled(target: Dense, source: Dense, alpha: Scalar = 1): void {
  combine(target, source, alpha, 1);
}

/** target = α·target. Zero clears it, whatever it held. */
export function scale(target: Dense, alpha: Scalar): void {
  const re = realPart(alpha);
  const im = imaginaryPart(alpha);
  if (im !== 0) {
    // Multiplying by a complex number turns the two planes about each other.
    rotate(target.realPlane(), target.imaginaryPlane(), re, -im * target.imaginarySign);
  } else if (re === 0) {
    fill(target, 0);
  } else if (re !== 1) {
    combine(target, target, re, 0);
  }
}

export function fill(target: Dense, value: number): void {
  const { address, rowStride, colStride, rows, cols, imaginaryOffset } = upright(target);
  const { fillEntries } = kernels<Signatures>();
  fillEntries(address, 8 * rowStride, 8 * colStride, rows, cols, value);
  if (imaginaryOffset === 0) return;
  fillEntries(address + 8 * imaginaryOffset, 8 * rowStride, 8 * colStride, rows, cols, 0);
}

export function swap(x: Dense, y: Dense): void {
  scoped(() => {
    const held = Dense.allocate(x.rows, x.cols, x.field);
    copy(held, x);
    copy(x, y);
    copy(y, held);
  });
}

/** (x, y) becomes (cx + sy, cy − sx), for two views with the same strides and field. */
export function rotate(x: Dense, y: Dense, cosine: number, sine: number): void {
  const { address, rowStride, colStride, rows, cols } = upright(x);
  const { rotateEntries } = kernels<Signatures>();
  const down = 8 * rowStride;
  rotateEntries(address, y.address, down, 8 * colStride, rows, cols, cosine, sine);
  if (!x.isComplex) return;
  const [xIm, yIm] = [address + 8 * x.imaginaryOffset, y.address + 8 * y.imaginaryOffset];
  rotateEntries(xIm, yIm, down, 8 * colStride, rows, cols, cosine, sine);
}

/** The Frobenius norm, or a vector's length, safe from overflow and underflow. */
export function norm(x: Dense): number {
  const squares = sumOfSquares(x, 1);
  if (squares > 1e-280 && squares < Infinity) return Math.sqrt(squares);
  const factor = squares < 1 ? RESCALE : 1 / RESCALE;
  return Math.sqrt(sumOfSquares(x, factor)) / factor;
}

/** Moves column order[j] to place j, with one spare column. */
export function permuteColumns(target: Dense, order: ArrayLike<number>): void {
  scoped(() => {
    const held = Dense.allocate(target.rows, 1, target.field);
    const placed = new Uint8Array(order.length);
    for (let start = 0; start < order.length; start++) {
      if (placed[start] || order[start] === start) continue;
      copy(held, target.column(start));
      for (let j = start; !placed[j]; j = order[j]) {
        copy(target.column(j), order[j] === start ? held : target.column(order[j]));
        placed[j] = 1;
      }
    }
  });
}

/** Whether a pass should run along the rows, because they are the long or contiguous lines. */
function prefersRows(x: Dense): boolean {
  return x.cols > 1 && (x.rows === 1 || x.colStride < x.rowStride);
}

function upright(x: Dense): Dense {
  return prefersRows(x) ? x.transpose() : x;
}

function sumOfSquares(x: Dense, factor: number): number {
  const { address, rowStride, colStride, rows, cols, imaginaryOffset } = upright(x);
  const kernel = kernels<Signatures>().sumOfSquares;
  const real = kernel(address, 8 * rowStride, 8 * colStride, rows, cols, factor);
  if (imaginaryOffset === 0) return real;
  const imaginary = address + 8 * imaginaryOffset;
  return real + kernel(imaginary, 8 * rowStride, 8 * colStride, rows, cols, factor);
}

function combine(y: Dense, x: Dense, alpha: Scalar, beta: number): void {
  if (y.rows !== x.rows || y.cols !== x.cols) throw new Error("the shapes of two views differ");
  if (prefersRows(y)) return combine(y.transpose(), x.transpose(), alpha, beta);
  const re = realPart(alpha);
  const im = imaginaryPart(alpha);
  combinePlanes(y, 0, x, 0, re, beta);
  if (!y.isComplex && !x.isComplex && im === 0) return;
  if (!y.isComplex) throw new Error("complex values do not fit a real view");
  const { imaginaryOffset: yPlane, imaginarySign: ySign } = y;
  const { imaginaryOffset: xPlane, imaginarySign: xSign } = x;
  if (!x.isComplex) return combinePlanes(y, yPlane, x, 0, ySign * im, beta);
  combinePlanes(y, yPlane, x, xPlane, ySign * xSign * re, beta);
  if (im === 0) return;
  combinePlanes(y, 0, x, xPlane, -xSign * im, 1);
  combinePlanes(y, yPlane, x, 0, ySign * im, 1);
}

function combinePlanes(
  y: Dense,
  yPlane: number,
  x: Dense,
  xPlane: number,
  alpha: number,
  beta: number,
): void {
  kernels<Signatures>().combineEntries(
    8 * (y.offset + yPlane),
    8 * y.rowStride,
    8 * y.colStride,
    8 * (x.offset + xPlane),
    8 * x.rowStride,
    8 * x.colStride,
    y.rows,
    y.cols,
    alpha,
    beta,
  );
}
