import { describe, expect, test } from "vitest";
import { grcar } from "../../../src/engine/gallery/classic";
import { randomFull } from "../../../src/engine/gallery/random";
import { scoped } from "../../../src/engine/kernels/heap";
import { Dense } from "../../../src/engine/matrix/dense";
import { toDense } from "../../../src/engine/matrix/transfer";
import { Random } from "../../../src/engine/random";
import { formHessenbergBasis, reduceToHessenberg } from "../../../src/engine/reduce/hessenberg";
import {
  adjoint,
  distance,
  entry,
  orthogonalityRatio,
  product,
  residualRatio,
  tabulate,
} from "../../support/reference";
import { FIELDS, snapshot } from "../../support/views";

describe.each(FIELDS)("%s Hessenberg reduction", (field) => {
  test.each([0, 1, 2, 3, 14, 45, 203])("gives A = QHQᴴ at order %i", (order) =>
    scoped(() => {
      const matrix = randomFull({ rows: order, cols: order }, field, new Random(order));
      const [a, basis] = [toDense(matrix), Dense.allocate(order, order, field)];
      formHessenbergBasis(basis, reduceToHessenberg(a));
      const [h, q] = [snapshot(a), snapshot(basis)];
      const trimmed = tabulate(order, order, (i, j) => (i <= j + 1 ? entry(h, i, j) : 0));
      expect(distance(h, trimmed)).toBe(0);
      expect(residualRatio(matrix, product(q, h, adjoint(q)))).toBeLessThan(35);
      expect(orthogonalityRatio(q)).toBeLessThan(35);
    }),
  );
});

test("a Hessenberg matrix needs no reflectors", () =>
  scoped(() => {
    const a = toDense(grcar(30, 3));
    expect(reduceToHessenberg(a).tau.rows).toBe(0);
    expect(distance(snapshot(a), grcar(30, 3))).toBe(0);
  }));
