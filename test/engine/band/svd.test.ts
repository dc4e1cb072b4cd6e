import { describe, expect, test } from "vitest";
import {
  definiteBand,
  disagreement,
  hermitianBand,
  scattered,
  shiftedBand,
} from "../../support/band";
import { attempt, failuresAfter, passing, times } from "../../support/tasks";
import { FIELDS } from "../../support/views";

const band = { task: "svd", method: "band" };
const gsvd = { task: "gsvd" };
const SHAPES = [
  [0, 0, 0],
  [1, 0, 0],
  [6, 0, 0],
  [5, 4, 4],
  [23, 3, 0],
  [23, 0, 3],
  [31, 2, 4],
];

describe.each(FIELDS)("%s", (field) => {
  test("a band's SVD agrees with the dense one", () => {
    for (const [order, lower, upper] of SHAPES) {
      const given = shiftedBand(order, lower, upper, 0, field);
      for (const matrix of [
        given,
        scattered(given),
        times(given, 0),
        times(given, 1e300),
        times(given, 1e-300),
      ]) {
        const known = passing({ task: "svd", method: "divide-conquer" }, matrix);
        for (const vectors of [true, false])
          expect(disagreement(passing({ ...band, vectors }, matrix), known)).toBeLessThan(1e-14);
      }
    }
  });

  test("the quotient of any two bands, in blocks of any size", () => {
    for (const [order, lower, upper] of SHAPES) {
      for (const widths of [
        [0, 0],
        [2, 0],
        [5, 0],
        [1, 2],
      ]) {
        const pair = [
          shiftedBand(order, lower, upper, 0, field),
          shiftedBand(order, widths[0], widths[1], 6, field),
        ];
        const known = passing(gsvd, ...pair);
        for (const block of [1, 4]) {
          expect(
            disagreement(passing({ ...gsvd, vectors: false, options: { block } }, ...pair), known),
          ).toBeLessThan(1e-14);
        }
        passing(gsvd, times(scattered(pair[0]), 1e300), times(scattered(pair[1]), 1e200));
      }
    }
  });

  test("a definite pencil's eigenvalues are the squares", () => {
    for (const [order, left, right] of [
      [1, 0, 0],
      [29, 4, 2],
      [29, 1, 3],
      [29, 3, 0],
    ]) {
      const pair = [definiteBand(order, left, field), definiteBand(order, right)].map(scattered);
      const { values } = passing({ task: "geig", method: "cholesky" }, ...pair);
      const known = { values: { re: values.re.map(Math.sqrt).reverse() } };
      for (const twist of [true, false]) {
        const found = passing(
          { ...gsvd, vectors: twist, options: { input: "pencil", twist } },
          ...pair,
        );
        expect(disagreement(found, known)).toBeLessThan(1e-14);
      }
    }
  });
});

test("twisting nearly halves the factorizations", () => {
  const pair = [definiteBand(80, 4), times(definiteBand(80, 4), 2)];
  const [twisted, plain] = [true, false].map(
    (twist) =>
      passing({ ...gsvd, vectors: false, options: { input: "pencil", twist } }, ...pair).trace
        .counts["crawford-step"],
  );
  expect(Math.abs(twisted - (20 ** 2 / 2 + 30))).toBeLessThanOrEqual(4);
  expect(Math.abs(plain - (20 ** 2 + 20))).toBeLessThanOrEqual(4);
});

test("the checks notice a wrong value, and bad input is named", () => {
  const pair = [shiftedBand(20, 3, 0), shiftedBand(20, 2, 0, 6)];
  const result = passing(gsvd, ...pair);
  const values = { re: result.values.re.map((value, i) => (i === 3 ? value * (1 + 1e-8) : value)) };
  expect(failuresAfter(result, { values }, ...pair)).toEqual(["residual"]);
  expect(() => attempt(gsvd, pair[0], times(pair[1], 0))).toThrow("B is singular");
  expect(() => attempt(gsvd, pair[0], shiftedBand(3, 1, 1))).toThrow("one order");
  const pencil = { ...gsvd, options: { input: "pencil" } };
  expect(() => attempt(pencil, hermitianBand(9, 2), definiteBand(9, 1))).toThrow(
    "A is not positive",
  );
  expect(() => attempt(pencil, definiteBand(9, 1), hermitianBand(9, 2))).toThrow(
    "B is not positive",
  );
});
