import {
  type Field,
  fieldOf,
  forEachNonzero,
  type FullMatrix,
  type Matrix,
  type Shape,
  type SparseMatrix,
} from "../matrix/matrix";
import { Triplets } from "../matrix/sparse";
import type { Random } from "../random";
import { imaginaryPart, realPart, type Scalar } from "../scalar";
import { bandFrom, type Bandwidths, fullFrom } from "./assemble";

/** Standard normal in each part. */
export function randomScalar(field: Field, random: Random): Scalar {
  return field === "real" ? random.normal() : { re: random.normal(), im: random.normal() };
}

export function randomFull(shape: Shape, field: Field, random: Random): FullMatrix {
  return fullFrom(shape, () => randomScalar(field, random), field);
}

export function randomBand(
  shape: Shape,
  band: Bandwidths,
  field: Field,
  random: Random,
): SparseMatrix {
  return bandFrom(shape, band, () => randomScalar(field, random), field);
}

/** Each column has its diagonal entry, and others in random rows, up to `perColumn` in all. */
export function randomSparse(
  { rows, cols }: Shape,
  perColumn: number,
  field: Field,
  random: Random,
): SparseMatrix {
  const count = Math.min(perColumn, rows);
  const triplets = new Triplets(rows, cols, field, count * cols);
  const lastColumn = new Int32Array(rows).fill(-1);
  for (let col = 0; col < cols; col++) {
    for (let placed = 0; placed < count; placed++) {
      let row = placed === 0 && col < rows ? col : random.integer(rows);
      while (lastColumn[row] === col) row = random.integer(rows);
      lastColumn[row] = col;
      const entry = randomScalar(field, random);
      triplets.add(row, col, realPart(entry), imaginaryPart(entry));
    }
  }
  return triplets.toSparse();
}

/** The Hermitian matrix with this lower triangle and the real part of this diagonal. */
export function hermitianFromLower<M extends Matrix>(matrix: M): M {
  const { rows, cols, re, im } = matrix;
  if (matrix.storage === "full") {
    const entry = (row: number, col: number): Scalar => {
      const at = Math.max(row, col) + Math.min(row, col) * rows;
      return im && row !== col ? { re: re[at], im: row > col ? im[at] : -im[at] } : re[at];
    };
    return fullFrom(matrix, entry, fieldOf(matrix)) as M;
  }
  const triplets = new Triplets(rows, cols, fieldOf(matrix), re.length);
  forEachNonzero(matrix, (row, col, real, imaginary) => {
    if (row === col) triplets.add(row, col, real);
    if (row <= col) return;
    triplets.add(row, col, real, imaginary);
    triplets.add(col, row, real, -imaginary);
  });
  return triplets.toSparse() as M;
}

/** Scales rows and columns geometrically, from 1 for the first down by so many decades for the last. */
export function graded(matrix: FullMatrix, rowDecades: number, columnDecades: number): FullMatrix {
  const { rows, cols, re, im } = matrix;
  const scales = (length: number, decades: number): Float64Array =>
    Float64Array.from({ length }, (_, i) => 10 ** ((-decades * i) / Math.max(1, length - 1)));
  const [rowScale, columnScale] = [scales(rows, rowDecades), scales(cols, columnDecades)];
  // Multiplying the two scales first keeps a Hermitian matrix exactly Hermitian.
  const scale = (value: number, at: number): number =>
    value * (rowScale[at % rows] * columnScale[Math.floor(at / rows)]);
  return { ...matrix, re: re.map(scale), ...(im && { im: im.map(scale) }) };
}

/** A = Aᵀ, with standard normal real and imaginary parts. */
export function randomComplexSymmetric(order: number, random: Random): FullMatrix {
  const { re, im, ...shape } = randomFull({ rows: order, cols: order }, "complex", random);
  const mirrored = (part: Float64Array): Float64Array =>
    part.map((_, at) => part[Math.min(at, (at % order) * order + Math.floor(at / order))]);
  return { ...shape, re: mirrored(re), im: im && mirrored(im) };
}
