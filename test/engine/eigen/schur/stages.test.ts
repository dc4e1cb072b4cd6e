import { describe, expect, test } from "vitest";
import { schur } from "../../../../src/engine/eigen/schur/decompose";
import {
  eigenvectorAt,
  leftEigenvectors,
  rightEigenvectors,
} from "../../../../src/engine/eigen/schur/eigenvectors";
import { eigenvalueAt, schurValues } from "../../../../src/engine/eigen/schur/form";
import { hessenbergQr } from "../../../../src/engine/eigen/schur/iteration";
import { reorderSchur } from "../../../../src/engine/eigen/schur/reorder";
import { NotConverged } from "../../../../src/engine/errors";
import { fullFrom, square } from "../../../../src/engine/gallery/assemble";
import { randomFull } from "../../../../src/engine/gallery/random";
import { scoped } from "../../../../src/engine/kernels/heap";
import { Dense } from "../../../../src/engine/matrix/dense";
import { toDense } from "../../../../src/engine/matrix/transfer";
import { Random } from "../../../../src/engine/random";
import { conjugate, modulus, negate } from "../../../../src/engine/scalar";
import { adjoint, frobenius, plus, product, residualRatio } from "../../../support/reference";
import { FIELDS, snapshot } from "../../../support/views";

function expectEigenvectors(t: Dense) {
  const form = snapshot(t);
  const tolerance = 35 * Number.EPSILON * frobenius(form);
  const sides = [
    { packed: rightEigenvectors(t), matrix: form, adjust: (value) => value },
    { packed: leftEigenvectors(t), matrix: adjoint(form), adjust: conjugate },
  ];
  for (const { packed, matrix, adjust } of sides) {
    for (let j = 0; j < t.rows; j++) {
      const x = snapshot(eigenvectorAt(packed, t, j));
      const residual = plus(product(matrix, x), x, negate(adjust(eigenvalueAt(t, j))));
      expect(frobenius(x)).toBeCloseTo(1, 13);
      expect(frobenius(residual)).toBeLessThan(tolerance);
    }
  }
}

function expectSimilar(matrix, { t, z }) {
  const restored = product(snapshot(z), snapshot(t), adjoint(snapshot(z)));
  expect(residualRatio(matrix, restored)).toBeLessThan(35);
}

describe.each(FIELDS)("a %s Schur form", (field) => {
  const random = (order) => randomFull(square(order), field, new Random(order));

  test("has left and right eigenvectors, across panels and threads", () =>
    scoped(() => expectEigenvectors(schur(toDense(random(190))).t)));

  test("brings the wanted values first, in their order", () =>
    scoped(() => {
      const form = schur(toDense(random(40)));
      const before = schurValues(form.t).re;
      const count = reorderSchur(form, (i) => before[i] > 0);
      const expected = [...before.filter((x) => x > 0), ...before.filter((x) => x <= 0)];
      expect(count).toBe(before.filter((x) => x > 0).length);
      expect([...schurValues(form.t).re]).toEqual(expected.map((x) => expect.closeTo(x, 10)));
      expectSimilar(random(40), form);
    }));
});

/** Rotations by a right angle on the diagonal, each coupled to the next. */
const defectivePairs = (order) =>
  fullFrom(square(order), (i, j) => (i >> 1 === j >> 1 ? j - i : Number(j === i + 2)));

test("eigenvectors of Jordan blocks do not overflow", () =>
  scoped(() => {
    expectEigenvectors(toDense(fullFrom(square(120), (i, j) => Number(j === i + 1))));
    expectEigenvectors(toDense(defectivePairs(120)));
  }));

test("reordering equal pairs keeps the form and its values", () =>
  scoped(() => {
    const form = { t: toDense(defectivePairs(6)), z: Dense.identity(6) };
    expect(reorderSchur(form, (i) => i === 5)).toBeGreaterThanOrEqual(2);
    expectSimilar(defectivePairs(6), form);
    for (let i = 0; i < 6; i++) expect(modulus(eigenvalueAt(form.t, i))).toBeCloseTo(1, 4);
  }));

test("the iteration has a cap", () =>
  scoped(() => {
    const t = toDense(fullFrom(square(4), (i, j) => (i <= j + 1 ? NaN : 0)));
    expect(() => hessenbergQr({ t })).toThrow(NotConverged);
  }));
