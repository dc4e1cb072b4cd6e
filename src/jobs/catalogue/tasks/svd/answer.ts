import { entryBytes } from "../../../../engine/matrix/matrix";
import { toMatrix } from "../../../../engine/matrix/transfer";
import { isBidiagonal, prefersQrFirst, type Svd } from "../../../../engine/svd/decompose";
import type { Answer, Problem } from "../../types";

/** Copies a decomposition out of the heap. */
export function svdAnswer({ values, vectors }: Svd): Answer {
  return {
    values: { re: values },
    factors: vectors && { U: toMatrix(vectors.left), V: toMatrix(vectors.right) },
  };
}

/** Bytes for the working copy, the vectors, and the largest of the solvers' workspaces. */
export function svdMemory({ a, vectors }: Problem): number {
  const { rows, cols, field } = a.structure;
  const [short, long] = [Math.min(rows, cols), Math.max(rows, cols)];
  const entry = entryBytes(field);
  const lines = entry * 100 * (isBidiagonal(a.structure) && !vectors ? short : long + short);
  const square = short * short;
  const triangle = prefersQrFirst(a.structure) ? square : 0;
  const skipsCopy = isBidiagonal(a.structure) && a.matrix.storage === "sparse";
  const working = skipsCopy ? 0 : entry * (rows * cols + triangle);
  return lines + working + (vectors ? entry * (long * short + square) + 8 * square : 0);
}
