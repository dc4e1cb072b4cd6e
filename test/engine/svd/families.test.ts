import { describe, expect, test } from "vitest";
import { fullFrom } from "../../../src/engine/gallery/assemble";
import { gluedWilkinson, kahan } from "../../../src/engine/gallery/classic";
import { randomBand, randomFull } from "../../../src/engine/gallery/random";
import { Random } from "../../../src/engine/random";
import { svdFamilies } from "../../support/families";
import { relativeError } from "../../support/reference";
import { expectGoodSvd, svd } from "../../support/svd";
import { FIELDS } from "../../support/views";

const SMALL = "0x0 0x3 1x1 1x7 7x1 2x2 3x2 2x3 5x5 16x17 40x21 18x41"
  .split(" ")
  .map((shape) => shape.split("x").map(Number));

describe.each(["divide-conquer", "bidiagonal-qr", "dqds", "auto"])("%s", (method) => {
  const shapes = method === "divide-conquer" ? [...SMALL, [90, 83]] : SMALL;
  for (const family of svdFamilies) {
    test(family.name, () => {
      for (const field of FIELDS) {
        for (const [rows, cols] of shapes) {
          const { matrix, values } = family.make(rows, cols, field);
          expectGoodSvd(matrix, { method }, values);
        }
      }
    });
  }

  test.each([1e-300, 1e300])("entries near %d", (size) => {
    const a = randomFull({ rows: 12, cols: 9 }, "complex", new Random(1));
    const scaled = { ...a, re: a.re.map((x) => x * size), im: a.im!.map((x) => x * size) };
    const values = svd(a).values.re.map((x) => x * size);
    expect(relativeError(expectGoodSvd(scaled, { method }).values.re, values)).toBeLessThan(1e-13);
  });

  test("rank one, Kahan and glued Wilkinson matrices", () => {
    expect(
      expectGoodSvd(
        fullFrom({ rows: 70, cols: 60 }, () => 1),
        { method },
      ).rank,
    ).toBe(1);
    expectGoodSvd(kahan(60, 1.2), { method });
    expectGoodSvd(gluedWilkinson(105, 21, 1e-12), { method });
  });

  test("bidiagonal input of every shape, side and field skips the reduction", () => {
    const random = new Random(2);
    for (const field of FIELDS) {
      for (const [rows, cols] of SMALL) {
        for (const lower of [0, 1]) {
          const matrix = randomBand({ rows, cols }, { lower, upper: 1 - lower }, field, random);
          expect(expectGoodSvd(matrix, { method }).trace.forms).toEqual([]);
        }
      }
    }
  });
});

test("zero-shift QR on every family", () => {
  for (const family of svdFamilies) {
    for (const field of FIELDS) {
      for (const [rows, cols] of SMALL) {
        const { matrix, values } = family.make(rows, cols, field);
        expectGoodSvd(matrix, { method: "zero-shift-qr" }, values);
      }
    }
  }
});

test.each(FIELDS)("a %s matrix past every block, thread and probe threshold", (field) => {
  const matrix = randomFull({ rows: 541, cols: 530 }, field, new Random(3));
  expectGoodSvd(matrix, { method: "divide-conquer" });
});
