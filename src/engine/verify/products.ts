import { addScaled, norm } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { Dense } from "../matrix/dense";
import type { Field, Matrix } from "../matrix/matrix";
import { toOperator } from "../matrix/operator";
import { clone } from "../matrix/transfer";
import { probes } from "./norms";

/** One factor of a product: scale·matrix, or its adjoint. */
export interface Term {
  readonly matrix: Matrix;
  readonly scale?: number;
  readonly adjoint?: boolean;
}

/** ‖F₁F₂⋯ − G₁G₂⋯‖ in the Frobenius norm, probed when large. An empty second list is the identity. */
export function productsDiffer(first: readonly Term[], second: readonly Term[]): number {
  const rows = shapeOf(first[0])[0];
  const cols = shapeOf(first[first.length - 1])[1];
  if (rows < cols) return productsDiffer(adjointOf(first), adjointOf(second));
  const field = [...first, ...second].some(({ matrix }) => matrix.im) ? "complex" : "real";
  return scoped(() => {
    const x = probes(rows, cols);
    const error = imageUnder(first, x, field);
    addScaled(error, imageUnder(second, x, field), -1);
    return norm(error);
  });
}

function shapeOf({ matrix, adjoint }: Term): [rows: number, cols: number] {
  return adjoint ? [matrix.cols, matrix.rows] : [matrix.rows, matrix.cols];
}

function adjointOf(terms: readonly Term[]): Term[] {
  return terms.map((term) => ({ ...term, adjoint: !term.adjoint })).reverse();
}

/** Only one factor is in the heap at a time. */
function imageUnder(terms: readonly Term[], x: Dense, field: Field): Dense {
  return terms.reduceRight(
    (input, term) => {
      const output = Dense.allocate(shapeOf(term)[0], x.cols, field);
      scoped(() =>
        toOperator(term.matrix, term.scale)[term.adjoint ? "applyAdjoint" : "apply"](output, input),
      );
      return output;
    },
    clone(x, field),
  );
}
