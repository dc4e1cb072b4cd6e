import { type Field, fieldOf, type FullMatrix, type Numbers } from "../matrix/matrix";
import type { Random } from "../random";
import { randomFull } from "./random";

/*
 * Random Householder reflectors H = I − 2vvᴴ, applied in place by plain loops: the matrices
 * that test the kernels must not depend on them. A vector v shorter than the matrix acts on
 * its last rows or columns. Reflectors of every length multiply to a random unitary matrix
 * (Stewart, 1980).
 */

/** A unit vector, uniform on the sphere. */
export function randomDirection(length: number, field: Field, random: Random): Numbers {
  const { re, im } = randomFull({ rows: length, cols: 1 }, field, random);
  const norm = Math.sqrt(dot(re, re, 0) + (im ? dot(im, im, 0) : 0));
  return { re: re.map((x) => x / norm), im: im?.map((x) => x / norm) };
}

/** A ← HA, in the columns from `firstCol` on. */
export function reflectRows(a: FullMatrix, v: Numbers, firstCol: number): void {
  for (let col = firstCol; col < a.cols; col++) {
    const at = (col + 1) * a.rows - v.re.length;
    let re = dot(v.re, a.re, at);
    let im = 0;
    if (a.im && v.im) {
      re += dot(v.im, a.im, at);
      im = dot(v.re, a.im, at) - dot(v.im, a.re, at);
    }
    addMultiple(a, at, -2 * re, -2 * im, v);
  }
}

/** A ← AH, in the rows from `firstRow` on. */
export function reflectColumns(a: FullMatrix, v: Numbers, firstRow: number): void {
  const height = a.rows - firstRow;
  const start = (j: number): number => (a.cols - v.re.length + j) * a.rows + firstRow;
  const product = { re: new Float64Array(height), im: a.im && new Float64Array(height) };
  for (let j = 0; j < v.re.length; j++) {
    const [from, to] = [start(j), start(j) + height];
    const column = { re: a.re.subarray(from, to), im: a.im?.subarray(from, to) };
    addMultiple(product, 0, v.re[j], v.im?.[j] ?? 0, column);
  }
  for (let j = 0; j < v.re.length; j++) {
    addMultiple(a, start(j), -2 * v.re[j], 2 * (v.im?.[j] ?? 0), product);
  }
}

/** A ← QAQᴴ for a random unitary Q, which is real if A is. */
export function randomSimilarity(a: FullMatrix, random: Random): void {
  for (let length = 2; length <= a.rows; length++) {
    const v = randomDirection(length, fieldOf(a), random);
    reflectRows(a, v, 0);
    reflectColumns(a, v, 0);
  }
}

function dot(x: Float64Array, y: Float64Array, at: number): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * y[at + i];
  return sum;
}

/** Adds (re + i·im)·x to the entries of `target` from `at` on. */
function addMultiple(target: Numbers, at: number, re: number, im: number, x: Numbers): void {
  addRealMultiple(target.re, at, re, x.re);
  if (!target.im || !x.im) return;
  addRealMultiple(target.re, at, -im, x.im);
  addRealMultiple(target.im, at, re, x.im);
  addRealMultiple(target.im, at, im, x.re);
}

function addRealMultiple(target: Float64Array, at: number, factor: number, x: Float64Array): void {
  for (let i = 0; i < x.length; i++) target[at + i] += factor * x[i];
}
