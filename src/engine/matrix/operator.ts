import { fill } from "../kernels/entrywise";
import { multiply } from "../kernels/product";
import type { Dense } from "./dense";
import { type Field, fieldOf, forEachNonzero, type Matrix, type Shape } from "./matrix";
import { toDense } from "./transfer";

/** A matrix known only by its products with blocks of vectors. */
export interface Operator extends Shape {
  readonly field: Field;
  /** Y = A·X. Y is complex if A or X is. */
  apply(y: Dense, x: Dense): void;
  /** Y = Aᴴ·X */
  applyAdjoint(y: Dense, x: Dense): void;
}

export function denseOperator(a: Dense): Operator {
  return {
    rows: a.rows,
    cols: a.cols,
    field: a.field,
    apply: (y, x) => multiply(y, a, x),
    applyAdjoint: (y, x) => multiply(y, a.adjoint(), x),
  };
}

/** factor·matrix as an operator. A sparse matrix stays sparse; a full one goes in the heap. */
export function toOperator(matrix: Matrix, factor = 1): Operator {
  if (matrix.storage === "full") return denseOperator(toDense(matrix, factor));
  const product = (y: Dense, x: Dense, adjoint: boolean): void => {
    fill(y, 0);
    for (let j = 0; j < x.cols; j++) {
      forEachNonzero(matrix, (row, col, entryRe, entryIm) => {
        const from = adjoint ? row : col;
        const at = y.index(adjoint ? col : row, j);
        const re = factor * entryRe;
        const im = factor * (adjoint ? -entryIm : entryIm);
        y.data[at] += re * x.re(from, j) - im * x.im(from, j);
        if (!y.isComplex) return;
        y.data[at + y.imaginaryOffset] +=
          y.imaginarySign * (re * x.im(from, j) + im * x.re(from, j));
      });
    }
  };
  return {
    rows: matrix.rows,
    cols: matrix.cols,
    field: fieldOf(matrix),
    apply: (y, x) => product(y, x, false),
    applyAdjoint: (y, x) => product(y, x, true),
  };
}
