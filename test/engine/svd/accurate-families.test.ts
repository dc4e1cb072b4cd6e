import { describe, expect, test } from "vitest";
import { fullFrom } from "../../../src/engine/gallery/assemble";
import { kahan } from "../../../src/engine/gallery/classic";
import { randomFull } from "../../../src/engine/gallery/random";
import { Random } from "../../../src/engine/random";
import { svdFamilies } from "../../support/families";
import { relativeError } from "../../support/reference";
import { expectGoodSvd, svd } from "../../support/svd";
import { passing, svdSamples, times } from "../../support/tasks";
import { FIELDS } from "../../support/views";

const VARIANTS = {
  "cholesky-rutishauser": [{ shift: "tight" }],
  barlow: [{ variant: "rotations" }],
  "barlow-block": [{ block: 1 }, { block: 4 }],
  "barlow-parallel": [{ workers: 3 }, { workers: 2, barriers: 2 }],
  "two-stage": [
    { bandwidth: 1 },
    { bandwidth: 4 },
    { bandwidth: 3, variant: "rk2b" },
    { bandwidth: 2, variant: "splitfac", owners: 3 },
  ],
  "qr-preconditioned": [
    { truncation: "gap", triangle: "lower" },
    { truncation: "normwise", "qr-first": true },
    { truncation: "normwise", pivoting: "static", "sort-rows": false },
  ],
};

const random = (rows, cols, field) => randomFull({ rows, cols }, field, new Random(rows + cols));

describe.each(Object.keys(VARIANTS))("%s", (method) => {
  test("every family and shape", () => {
    for (const { matrix, values } of svdSamples()) expectGoodSvd(matrix, { method }, values);
  });

  test.each(VARIANTS[method])("every family with %o", (options) => {
    for (const field of FIELDS) {
      for (const family of svdFamilies) {
        const { matrix, values } = family.make(11, 14, field);
        expectGoodSvd(matrix, { method, options }, values);
      }
      for (const order of [0, 1, 2, 3, 8, 9]) {
        expectGoodSvd(random(order, order, field), { method, options });
        expectGoodSvd(random(order + 4, order, field), { method, options });
      }
    }
  });

  test.each([1e-300, 1e300])("entries near %d", (size) => {
    const a = random(12, 9, "real");
    const expected = svd(a).values.re.map((x) => x * size);
    const { values } = expectGoodSvd(times(a, size), { method });
    expect(relativeError(values.re, expected)).toBeLessThan(1e-13);
  });

  test("rank one, null columns, a Jordan block and Kahan's matrix", () => {
    const shape = { rows: 37, cols: 35 };
    expect(
      expectGoodSvd(
        fullFrom(shape, () => 1),
        { method },
      ).rank,
    ).toBe(1);
    expectGoodSvd(
      fullFrom(shape, (i, j) => (j % 3) * Math.sin(i + j * j * i)),
      { method },
    );
    expectGoodSvd(
      fullFrom(shape, (i, j) => Number(j === i + 2)),
      { method },
    );
    expectGoodSvd(kahan(40, 1.2), { method });
  });

  test.each(FIELDS)("a %s matrix that is shared among threads", (field) => {
    const matrix = field === "real" ? random(560, 531, field) : random(230, 210, field);
    const { values } = passing({ task: "svd", method, threads: 2 }, matrix);
    expect(relativeError(values.re, svd(matrix).values.re)).toBeLessThan(1e-10);
  });
});

test.each(["splitfac", "rk2b"])("two-stage's %s, shared among threads", (variant) => {
  passing(
    { task: "svd", method: "two-stage", options: { variant }, threads: 2 },
    random(210, 170, "complex"),
  );
});
