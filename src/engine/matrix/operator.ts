import { multiply } from "../kernels/product";
import { adjointRows, compressedRows, multiplySparse } from "../kernels/sparse-product";
import type { Dense } from "./dense";
import { type Field, fieldOf, type Matrix, type Shape } from "./matrix";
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

/**
 * factor·matrix as an operator, in the heap. A sparse matrix stays sparse, and is stored by rows
 * and by columns so that threads can share both products; one copy serves if it is `hermitian`.
 */
export function toOperator(matrix: Matrix, factor = 1, hermitian = false): Operator {
  if (matrix.storage === "full") return denseOperator(toDense(matrix, factor));
  const adjoint = adjointRows(matrix, factor);
  const rows = hermitian ? adjoint : compressedRows(matrix, factor);
  return {
    rows: matrix.rows,
    cols: matrix.cols,
    field: fieldOf(matrix),
    apply: (y, x) => multiplySparse(y, rows, x),
    applyAdjoint: (y, x) => multiplySparse(y, adjoint, x),
  };
}

export function adjointOperator({ rows, cols, field, apply, applyAdjoint }: Operator): Operator {
  return { rows: cols, cols: rows, field, apply: applyAdjoint, applyAdjoint: apply };
}

/** The bytes that `toOperator` takes. */
export function operatorBytes(matrix: Matrix, hermitian = false): number {
  const entry = matrix.im ? 16 : 8;
  if (matrix.storage === "full") return entry * matrix.re.length;
  return (hermitian ? 1 : 2) * (entry + 4) * matrix.re.length + 4 * (matrix.rows + matrix.cols);
}
