import { describe, expect, test } from "vitest";
import { fullFrom } from "../../../src/engine/gallery/assemble";
import { kahan } from "../../../src/engine/gallery/classic";
import { randomFull } from "../../../src/engine/gallery/random";
import { Random } from "../../../src/engine/random";
import { svdFamilies } from "../../support/families";
import { relativeError } from "../../support/reference";
import { expectGoodSvd, svd } from "../../support/svd";
import { FIELDS } from "../../support/views";

const shapesOf = (list) => list.split(" ").map((shape) => shape.split("x").map(Number));
const EVERY_SHAPE = shapesOf("0x0 0x3 1x1 1x7 7x1 2x2 3x2 5x5 16x17 36x21");
const FEW_SHAPES = shapesOf("0x0 1x1 9x13");

const VARIANTS = {
  jacobi: [
    { preconditioned: true },
    { preconditioned: true, cutoff: true },
    { ordering: "tournament" },
  ],
  "block-jacobi": [
    { preconditioned: false, block: 2, ordering: "tournament" },
    { inner: "blocked", block: 4, reorder: "lu" },
    { inner: "recursive", block: 5, gram: "qr" },
    { exponent: 0.6, reorder: "none" },
  ],
  "block-jacobi-two-sided": [{ variant: "method-1", block: 2 }, { block: 1 }, { block: 4 }],
  "batch-jacobi": [{ block: 2 }, { block: 3, design: 1 }, { "qr-first": true }],
};

describe.each(Object.keys(VARIANTS))("%s", (method) => {
  const fields = method.endsWith("two-sided") ? FIELDS.slice(0, 1) : FIELDS;
  const expectFamilies = (options, shapes) => {
    for (const family of svdFamilies) {
      for (const field of fields) {
        for (const [rows, cols] of shapes) {
          const { matrix, values } = family.make(rows, cols, field);
          expectGoodSvd(matrix, { method, options }, values);
        }
      }
    }
  };

  test("every family and shape", () => expectFamilies({}, EVERY_SHAPE));

  test.each(VARIANTS[method])("every family with %o", (options) =>
    expectFamilies(options, FEW_SHAPES),
  );

  test.each([1e-300, 1e300])("entries near %d", (size) => {
    const a = randomFull({ rows: 12, cols: 9 }, "real", new Random(1));
    const { values } = expectGoodSvd({ ...a, re: a.re.map((x) => x * size) }, { method });
    expect(
      relativeError(
        values.re,
        svd(a).values.re.map((x) => x * size),
      ),
    ).toBeLessThan(1e-13);
  });

  test("null columns, null rows and Kahan's matrix", () => {
    expect(
      expectGoodSvd(
        fullFrom({ rows: 37, cols: 35 }, () => 1),
        { method },
      ).rank,
    ).toBe(1);
    expectGoodSvd(
      fullFrom({ rows: 12, cols: 12 }, (i, j) => (i % 3) * Math.sin(i + j * j)),
      { method },
    );
    expectGoodSvd(kahan(40, 1.2), { method });
  });

  test("threads change nothing but the rounding", () => {
    const a = randomFull({ rows: 140, cols: 130 }, fields.at(-1)!, new Random(2));
    const [one, two] = [1, 2].map((threads) => svd(a, { method, threads, vectors: true }));
    expect([one.checks.passed, two.checks.passed]).toEqual([true, true]);
    expect(relativeError(one.values.re, two.values.re)).toBeLessThan(1e-11);
  });

  test("reaching the cap is a failure", () => {
    const a = randomFull({ rows: 12, cols: 12 }, "real", new Random(3));
    expect(() => svd(a, { method, options: { sweeps: 2 } })).toThrow("No convergence after 2");
  });
});
