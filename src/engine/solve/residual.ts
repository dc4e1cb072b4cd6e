/** Residuals accumulated in doubled precision, so that they keep their digits however much cancels. */
import { addScaled } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { kernels } from "../kernels/instance";
import { defineTask, partsFor, shareStart } from "../kernels/pool";
import { Dense } from "../matrix/dense";
import type { Matrix, SparseMatrix } from "../matrix/matrix";
import { transpose } from "../matrix/sparse";
import { clone, entriesOf, toDense } from "../matrix/transfer";
import { productError } from "../scalar";

type Sums = [high: number, low: number, sizes: number];

interface Signatures {
  addDoubledColumns(
    ...values: [
      ...Sums,
      a: number,
      stride: number,
      rows: number,
      cols: number,
      x: number,
      sign: number,
    ]
  ): void;
}

export interface Residual {
  readonly values: Dense;
  /** |A||X|, which is real, with a complex entry measured as |re| + |im|. */
  readonly sizes: Dense;
}

/** Allocates B − A·X, less a further term if one is given. All are column-major and of A's field. */
export type ResidualOf = (b: Dense, x: Dense, less?: Dense) => Residual;

/** high + low += sign·P·X and sizes += |P||X|, for one real plane P of a matrix. */
type AddProduct = (high: Dense, low: Dense, sizes: Dense, x: Dense, sign: number) => void;

/** Products that repay a thread. */
const GRAIN = 10_000;

/** Residuals with factor·A. A sparse matrix stays sparse; a full one goes in the heap. */
export function doubledResidual(matrix: Matrix, factor: number): ResidualOf {
  return residualFrom(planesOf(matrix, factor), 1);
}

/** Likewise with factor·Aᴴ. */
export function doubledAdjointResidual(matrix: Matrix, factor: number): ResidualOf {
  return residualFrom(planesOf(transpose(matrix), factor), -1);
}

function residualFrom([addReal, addImaginary]: AddProduct[], imaginarySign: number): ResidualOf {
  return (b, x, less) => {
    const high = clone(b);
    const sizes = Dense.zeros(b.rows, b.cols);
    scoped(() => {
      const low = Dense.zeros(b.rows, b.cols, b.field);
      const [[highRe, highIm], [lowRe, lowIm], [xRe, xIm]] = [high, low, x].map((m) => m.planes());
      addReal(highRe, lowRe, sizes, xRe, -1);
      if (addImaginary) {
        addImaginary(highRe, lowRe, sizes, xIm, imaginarySign);
        addReal(highIm, lowIm, sizes, xIm, -1);
        addImaginary(highIm, lowIm, sizes, xRe, -imaginarySign);
      }
      if (less) addScaled(high, less, -1);
      addScaled(high, low);
    });
    return { values: high, sizes };
  };
}

function planesOf(matrix: Matrix, factor: number): AddProduct[] {
  if (matrix.storage === "sparse") {
    const parts = matrix.im ? [matrix.re, matrix.im] : [matrix.re];
    return parts.map((entries) => sparsePlane(matrix, entries, factor));
  }
  return toDense(matrix, factor)
    .planes()
    .map((a) => (high, low, sizes, x, sign) => {
      const parts = Math.min(partsFor(a.rows * a.cols * x.cols, GRAIN), Math.ceil(a.rows / 8));
      sharedRows.run(parts, high, low, sizes, a, x, sign);
    });
}

const sharedRows = defineTask(
  "doubled-product",
  (part, parts, high: Dense, low: Dense, sizes: Dense, a: Dense, x: Dense, sign: number) => {
    const start = shareStart(a.rows, part, parts, 8);
    const rows = shareStart(a.rows, part + 1, parts, 8) - start;
    const { addDoubledColumns } = kernels<Signatures>();
    for (let j = 0; j < x.cols; j++) {
      const sums = [high, low, sizes].map((sum) => 8 * sum.index(start, j)) as Sums;
      const [from, weights] = [8 * a.index(start), 8 * x.index(0, j)];
      addDoubledColumns(...sums, from, 8 * a.colStride, rows, a.cols, weights, sign);
    }
  },
);

function sparsePlane(matrix: SparseMatrix, entries: Float64Array, factor: number): AddProduct {
  const { cols, colStart, rowIndex } = matrix;
  return (highs, lows, allSizes, x, sign) => {
    for (let side = 0; side < x.cols; side++) {
      const [high, low, sizes, weights] = [highs, lows, allSizes, x].map((m) =>
        entriesOf(m.column(side)),
      );
      for (let col = 0; col < cols; col++) {
        const weight = sign * weights[col];
        for (let at = colStart[col]; at < colStart[col + 1]; at++) {
          const row = rowIndex[at];
          const entry = factor * entries[at];
          const product = entry * weight;
          const sum = high[row] + product;
          low[row] += productError(entry, weight) + sumError(high[row], product, sum);
          high[row] = sum;
          sizes[row] += Math.abs(product);
        }
      }
    }
  };
}

/** a + b − sum, exactly (Knuth, 1969). */
function sumError(a: number, b: number, sum: number): number {
  const taken = sum - a;
  return a - (sum - taken) + (b - taken);
}
