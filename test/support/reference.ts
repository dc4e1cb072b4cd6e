/** Plain-loop linear algebra that shares nothing with the kernels, to judge them by. */
import { type FullMatrix, type Matrix, zeroMatrix } from "../../src/engine/matrix/matrix";
import { toFull } from "../../src/engine/matrix/sparse";
import { imaginaryPart, realPart, type Scalar } from "../../src/engine/scalar";

export function tabulate(rows: number, cols: number, entry: (i: number, j: number) => Scalar) {
  const result = zeroMatrix(rows, cols, "complex");
  for (let j = 0; j < cols; j++) {
    for (let i = 0; i < rows; i++) {
      const value = entry(i, j);
      result.re[i + j * rows] = realPart(value);
      result.im![i + j * rows] = imaginaryPart(value);
    }
  }
  return result;
}

export function entry(a: FullMatrix, i: number, j: number) {
  return { re: a.re[i + j * a.rows], im: a.im?.[i + j * a.rows] ?? 0 };
}

export const identity = (order: number) => tabulate(order, order, (i, j) => Number(i === j));

export function diagonalMatrix(re: ArrayLike<number>, im?: ArrayLike<number>) {
  return tabulate(re.length, re.length, (i, j) => (i === j ? { re: re[i], im: im?.[i] ?? 0 } : 0));
}

export function adjoint(matrix: Matrix) {
  const a = toFull(matrix);
  return tabulate(a.cols, a.rows, (i, j) => ({ re: entry(a, j, i).re, im: -entry(a, j, i).im }));
}

export function product(...factors: Matrix[]) {
  return factors.map(toFull).reduce((a, b) => {
    const { rows } = a;
    const c = zeroMatrix(rows, b.cols, "complex");
    const [cRe, cIm, aRe, aIm] = [c.re, c.im!, a.re, a.im ?? new Float64Array(a.re.length)];
    for (let j = 0; j < b.cols; j++) {
      for (let k = 0; k < a.cols; k++) {
        const { re, im } = entry(b, k, j);
        if (re === 0 && im === 0) continue;
        for (let to = j * rows, from = k * rows; from < (k + 1) * rows; to++, from++) {
          cRe[to] += aRe[from] * re - aIm[from] * im;
          cIm[to] += aRe[from] * im + aIm[from] * re;
        }
      }
    }
    return c;
  });
}

/** A + α·B */
export function plus(first: Matrix, second: Matrix, alpha: Scalar = 1) {
  const [a, b] = [toFull(first), toFull(second)];
  if (a.rows !== b.rows || a.cols !== b.cols) throw new Error("the shapes differ");
  const [p, q] = [realPart(alpha), imaginaryPart(alpha)];
  return tabulate(a.rows, a.cols, (i, j) => {
    const [x, y] = [entry(a, i, j), entry(b, i, j)];
    return { re: x.re + p * y.re - q * y.im, im: x.im + p * y.im + q * y.re };
  });
}

export function frobenius({ re, im }: Matrix) {
  const parts = im ? [re, im] : [re];
  const size = Math.max(...parts.map((p) => p.reduce((m, x) => Math.max(m, Math.abs(x)), 0))) || 1;
  const sums = parts.map((part) => part.reduce((sum, x) => sum + (x / size) ** 2, 0));
  return size * Math.sqrt(sums.reduce((a, b) => a + b));
}

export const distance = (a: Matrix, b: Matrix) => frobenius(plus(a, b, -1));

/** ‖A − B‖ / (‖A‖·max(m, n)·ε), which LAPACK's tests want under 35. */
export function residualRatio(a: Matrix, b: Matrix) {
  const error = distance(a, b);
  return error === 0 ? 0 : error / frobenius(a) / (Math.max(a.rows, a.cols) * Number.EPSILON);
}

/** ‖I − QᴴQ‖ / (m·ε), likewise. */
export function orthogonalityRatio(q: Matrix) {
  const error = distance(identity(q.cols), product(adjoint(q), q));
  return error === 0 ? 0 : error / (q.rows * Number.EPSILON);
}

/** The largest of |xᵢ − yᵢ| / |yᵢ|. */
export function relativeError(x: ArrayLike<number>, y: ArrayLike<number>) {
  if (x.length !== y.length) throw new Error("the lengths differ");
  const errors = Array.from(y, (exact, i) => (x[i] === exact ? 0 : Math.abs(x[i] / exact - 1)));
  return Math.max(0, ...errors);
}
