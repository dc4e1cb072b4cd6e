import { expect } from "vitest";
import { type Field, forEachNonzero, type Matrix } from "../../src/engine/matrix/matrix";
import { Triplets } from "../../src/engine/matrix/sparse";
import type { Request } from "../../src/jobs/request";
import { passing } from "./tasks";

/** The same matrix so many times along the diagonal, which repeats each of its values. */
export function repeated(matrix: Matrix, copies: number) {
  const { rows, cols, im } = matrix;
  const entries = new Triplets(copies * rows, copies * cols, im ? "complex" : "real");
  for (let copy = 0; copy < copies; copy++) {
    forEachNonzero(matrix, (i, j, re, im) => entries.add(copy * rows + i, copy * cols + j, re, im));
  }
  return entries.toSparse();
}

export function sparseDiagonal(values: ArrayLike<number>, field: Field = "real") {
  const entries = new Triplets(values.length, values.length, field);
  Array.from(values).forEach((value, i) => entries.add(i, i, value, 0));
  return entries.toSparse();
}

/** A partial method passes its checks, and its values are those that a full one keeps. */
export function expectSameAsFull(
  request: Request,
  full: string,
  tolerance: number,
  ...matrices: Matrix[]
) {
  const result = passing(request, ...matrices);
  const { values } = passing(
    { ...request, method: full, options: {}, vectors: false },
    ...matrices,
  );
  // Of a conjugate pair that the subset parts, either value will do.
  const list = ({ re, im }) => Array.from<number>(re).map((x, i) => [x, Math.abs(im?.[i] ?? 0)]);
  const found = list(result.values);
  const label = `${JSON.stringify(request)} ${result.matrix.field} ${matrices[0].rows} x ${matrices[0].cols}`;
  expect(found, label).toHaveLength(values.re.length);
  for (const [re, im] of list(values)) {
    const gaps = found.map(([x, y]) => Math.hypot(x - re, y - im));
    expect(Math.min(...gaps), label).toBeLessThanOrEqual(tolerance);
    found.splice(gaps.indexOf(Math.min(...gaps)), 1);
  }
  return result;
}
