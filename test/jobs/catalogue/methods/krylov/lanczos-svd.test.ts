import { expect, test } from "vitest";
import { randomSparse } from "../../../../../src/engine/gallery/random";
import { withSingularValues } from "../../../../../src/engine/gallery/spectrum";
import { Triplets } from "../../../../../src/engine/matrix/sparse";
import { Random } from "../../../../../src/engine/random";
import { svdFamilies } from "../../../../support/families";
import { frobenius } from "../../../../support/reference";
import { expectSameAsFull, repeated } from "../../../../support/sparse";
import { fact, passing } from "../../../../support/tasks";
import { FIELDS } from "../../../../support/views";

const svd = { task: "svd", method: "lanczos" };

test.each(svdFamilies)("agrees with the full SVD of $name", (family) => {
  const shapes = [
    [0, 3, "real"],
    [1, 1, "real"],
    [4, 7, "complex"],
    [50, 36, "real"],
    [34, 34, "real"],
  ] as const;
  for (const [rows, cols, field] of shapes) {
    const { matrix } = family.make(rows, cols, field);
    for (const which of ["largest", "smallest"] as const) {
      expectSameAsFull({ ...svd, k: 3, which }, "divide-conquer", 1e-9 * frobenius(matrix), matrix);
    }
  }
});

test.each(FIELDS)("finds every copy of a %s matrix's triple values", (field) => {
  for (const [rows, cols] of [
    [30, 20],
    [20, 30],
    [25, 25],
  ]) {
    const matrix = repeated(randomSparse({ rows, cols }, 4, field, new Random(rows)), 3);
    const subsets = [
      {},
      { which: "smallest" },
      { near: { re: 2, im: 0 } },
      { near: { re: 1e-3, im: 0 } },
    ] as const;
    for (const subset of subsets)
      expectSameAsFull(
        { ...svd, k: 5, ...subset, options: { transform: "shift-invert" } },
        "divide-conquer",
        1e-11,
        matrix,
      );
  }
});

test("finds the zero singular values of a matrix with empty columns", () => {
  const entries = new Triplets(60, 50, "real");
  for (let j = 2; j < 50; j++) for (const i of [j, j + 7]) entries.add(i, j, i + j, 0);
  expectSameAsFull(
    { ...svd, k: 4, which: "smallest", options: { transform: "shift-invert" } },
    "divide-conquer",
    1e-10,
    entries.toSparse(),
  );
});

test("bounds the relative error, whatever the matrix's scale", () => {
  const bounds = [1, 2 ** 200].map((scale) => {
    const entries = new Triplets(300, 250, "real");
    for (let i = 0; i < 250; i++) entries.add(i, i, scale * (i + 1) ** 2, 0);
    const result = passing({ ...svd, k: 5, options: { tolerance: 1e-3 } }, entries.toSparse());
    const errors = result.values.re.map((value, i) => Math.abs(value / scale / (250 - i) ** 2 - 1));
    expect(Math.max(...errors)).toBeLessThan(fact(result, "relative-bound"));
    return fact(result, "relative-bound");
  });
  expect(bounds[1]).toBe(bounds[0]);
});

test("many zeros do not crowd out the values nearer a target", () => {
  const values = Float64Array.of(5, 1, 0.8, 0, 0, 0, 0, 0);
  for (const [rows, cols] of [
    [17, 8],
    [8, 8],
    [8, 11],
  ]) {
    const matrix = withSingularValues({ rows, cols }, values, "real", new Random(rows));
    for (const k of [3, 6, 7]) {
      expectSameAsFull({ ...svd, k, near: { re: 0.9, im: 0 } }, "divide-conquer", 1e-9, matrix);
    }
  }
});
