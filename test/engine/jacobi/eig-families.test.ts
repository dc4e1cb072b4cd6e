import { describe, expect, test } from "vitest";
import { hermitianFromLower, randomFull } from "../../../src/engine/gallery/random";
import { Random } from "../../../src/engine/random";
import { eig, expectGoodHermitianEig } from "../../support/eig";
import { hermitianFamilies } from "../../support/families";
import { fromRows } from "../../support/rows";
import { FIELDS } from "../../support/views";

const each = (name, values, others = {}) => values.map((value) => ({ [name]: value, ...others }));

const VARIANTS = {
  jacobi: [
    ...each("ordering", ["column-cyclic", "random", "classical", "tournament", "sameh", "x"]),
    ...each("threshold", [
      "wilkinson",
      "rutishauser",
      "modi",
      "kahan-corneil",
      "modified-kahan-corneil",
    ]),
    { "davies-modi": true },
    { stop: "zero" },
  ],
  "block-jacobi": [
    ...each("ordering", ["random", "largest-first", "parallel"], { block: 3 }),
    ...each("pivoting", ["lu", "qr"], { block: 3, pivot: "always" }),
  ],
  "block-jacobi-threshold": [
    ...each("variant", ["method-1", "variant-1", "variant-2", "variant-3", "variant-4"], {
      block: 3,
    }),
    { ordering: "sameh", block: 2 },
  ],
  "recursive-jacobi": [{ base: 5, exponent: "0.5, 0.4", pivot: "always" }],
};

const randomHermitian = (order, field) =>
  hermitianFromLower(randomFull({ rows: order, cols: order }, field, new Random(order)));

describe.each(Object.keys(VARIANTS))("%s", (method) => {
  const expectFamilies = (options, orders) => {
    for (const family of hermitianFamilies) {
      for (const field of FIELDS) {
        for (const order of orders) {
          const { matrix, values } = family.make(order, field);
          expectGoodHermitianEig(matrix, { method, options }, values);
        }
      }
    }
  };

  test("every family and order", () => expectFamilies({}, [0, 1, 2, 3, 17]));

  test.each(VARIANTS[method])("every family with %o", (options) => expectFamilies(options, [9]));

  test.each([1e-300, 1e300])("entries near %d", (size) => {
    const a = randomHermitian(18, "real");
    const known = eig(a).values.re.map((x) => x * size);
    expectGoodHermitianEig({ ...a, re: a.re.map((x) => x * size) }, { method }, known);
  });

  test("a matrix that threads share", () => {
    const result = eig(randomHermitian(180, "real"), { method, vectors: true });
    expect(result.checks.passed).toBe(true);
  });

  test("refuses a matrix that is not symmetric, and fails at the cap", () => {
    expect(() =>
      eig(
        fromRows([
          [1, 2],
          [3, 4],
        ]),
        { method },
      ),
    ).toThrow("not symmetric");
    const request = { method, options: { sweeps: 2 } };
    expect(() => eig(randomHermitian(20, "real"), request)).toThrow("No convergence after 2");
  });
});
