import { describe, expect, test } from "vitest";
import { fullFrom } from "../../../../src/engine/gallery/assemble";
import { gluedWilkinson } from "../../../../src/engine/gallery/classic";
import { hermitianFromLower, randomBand } from "../../../../src/engine/gallery/random";
import { toFull } from "../../../../src/engine/matrix/sparse";
import { Random } from "../../../../src/engine/random";
import { eig, expectGoodHermitianEig, randomHermitian } from "../../../support/eig";
import { hermitianFamilies } from "../../../support/families";
import { relativeError } from "../../../support/reference";
import { FIELDS } from "../../../support/views";

const ORDERS = [0, 1, 2, 3, 5, 18, 41];

describe.each(["divide-conquer", "two-stage", "bisection"])("%s", (method) => {
  for (const family of hermitianFamilies) {
    test(family.name, () => {
      for (const field of FIELDS) {
        for (const order of ORDERS) {
          const { matrix, values } = family.make(order, field);
          expectGoodHermitianEig(matrix, { method }, values);
        }
      }
    });
  }

  test.each([1e-300, 1e300])("entries near %d", (size) => {
    const a = randomHermitian(12, "complex");
    const scaled = { ...a, re: a.re.map((x) => x * size), im: a.im!.map((x) => x * size) };
    const values = eig(a, { method }).values.re.map((x) => x * size);
    const found = expectGoodHermitianEig(scaled, { method }).values.re;
    expect(relativeError(found, values)).toBeLessThan(1e-13);
  });

  test("rank one and glued Wilkinson matrices", () => {
    const ones = fullFrom({ rows: 70, cols: 70 }, () => 1);
    expectGoodHermitianEig(ones, { method }, new Float64Array(70).fill(70, 69));
    for (const glue of [1e-3, 1e-8, 1e-14]) {
      expectGoodHermitianEig(gluedWilkinson(147, 21, glue), { method });
    }
  });

  test.each(FIELDS)("%s tridiagonal input skips the reduction", (field) => {
    const lower = randomBand({ rows: 40, cols: 40 }, { lower: 1, upper: 0 }, field, new Random(2));
    const matrix = hermitianFromLower(toFull(lower));
    expect(expectGoodHermitianEig(matrix, { method }).trace.forms).toEqual([]);
  });

  test.each(FIELDS)("a %s matrix past the block and thread thresholds", (field) => {
    expectGoodHermitianEig(randomHermitian(field === "real" ? 291 : 165, field), { method });
  });
});
