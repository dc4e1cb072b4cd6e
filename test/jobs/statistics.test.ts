import { expect, test } from "vitest";
import { withEigenvalues } from "../../src/engine/gallery/spectrum";
import { zeroMatrix } from "../../src/engine/matrix/matrix";
import { Random } from "../../src/engine/random";
import { permute } from "../../src/engine/structure/permute";
import { makeGalleryMatrix } from "../../src/jobs/gallery";
import { gatherStatistics } from "../../src/jobs/statistics";
import { fromRows } from "../support/rows";

const statisticsOf = (matrix) =>
  Object.fromEntries(gatherStatistics(matrix).map(({ name, value }) => [name, value]));

const SEMIDEFINITE = "positive semidefinite, to rounding";

test("gives the figures of a small nonsymmetric matrix", () => {
  // prettier-ignore
  const found = statisticsOf(fromRows([[4, -1, 2, 0], [-1, 1, 0, 0], [3, 5, 1, 0], [0, 0, 0, 0]]));
  expect(found).toMatchObject({
    density: 0.5,
    "structural-rank": 3,
    components: 2,
    "empty-rows": 1,
    "empty-columns": 1,
    "norm-1": 8,
    "norm-infinity": 9,
    "norm-max": 5,
    "norm-frobenius": Math.sqrt(58),
    "pattern-symmetry": 4 / 5,
    "numerical-symmetry": 2 / 5,
    "row-dominance": "no (holds in 3 of 4)",
    "column-dominance": "no (holds in 2 of 4)",
  });
  expect(found["skew-part"]).toBeCloseTo(Math.sqrt(13 / 58), 15);
  expect(found).not.toHaveProperty("definiteness");
});

test("tells complex symmetric from Hermitian, and measures by modulus", () => {
  const z = { re: 3, im: 4 };
  // prettier-ignore
  expect(statisticsOf(fromRows([[6, z], [z, 5]]))).toMatchObject({
    "numerical-symmetry": 1, "hermitian-symmetry": 0, "norm-1": 11, "row-dominance": "weak",
  });
});

// prettier-ignore
test.each([
  [[[1, 0], [0, -1]], "indefinite"],
  [[[0, 1e-200], [1e-200, 1]], "indefinite"],
  [[[1, 0], [0, 1e-300]], "positive definite"],
  [[[1, 0], [0, 0]], SEMIDEFINITE],
  [[[1, -1], [-1, 1]], SEMIDEFINITE],
  [[[1, 2], [2, 4]], SEMIDEFINITE],
  [[[1, 2, 0], [2, 5, 0], [0, 0, 0]], SEMIDEFINITE],
  [[[2, 1, 1], [1, 2, 1], [1, 1, 2]], "positive definite"],
  [[[-1e300, 2], [2, -5e-300]], "negative definite"],
  [[[3, -2, -2], [-2, 3, -2], [-2, -2, 3]], "indefinite"],
])("classifies %j as %s", (rows, expected) => {
  expect(statisticsOf(fromRows(rows)).definiteness).toBe(expected);
});

test.each(["real", "complex"])("follows the least eigenvalue of a %s matrix", (field) => {
  const found = [1e-10, 0, -1e-10].map((least) => {
    const values = Array.from({ length: 30 }, (_, i) => (i === 0 ? least : i / 30));
    return statisticsOf(withEigenvalues(values, field, new Random(3))).definiteness;
  });
  expect(found).toEqual(["positive definite", SEMIDEFINITE, "indefinite"]);
});

test("decides by discs or by reordering where a plain factorization would cost too much", () => {
  const large = (id) => makeGalleryMatrix(id, 40_000);
  expect(statisticsOf(large("poisson")).definiteness).toBe("positive definite");
  expect(statisticsOf(large("plate")).definiteness).toBe("unknown");
  const order = Int32Array.from({ length: 3000 }, (_, i) => (i * 1237) % 3000);
  const scrambled = permute(makeGalleryMatrix("beam", 3000), { rows: order, cols: order });
  expect(statisticsOf(scrambled).definiteness).toBe("positive definite");
});

test.each([
  ["0 × 0", zeroMatrix(0, 0)],
  ["0 × 3", zeroMatrix(0, 3)],
  ["zero", zeroMatrix(2, 2)],
  ["nonfinite", fromRows([[NaN]])],
  ["huge", fromRows([[1e300]])],
])("gives only finite figures for a %s matrix", (_, matrix) => {
  const numbers = Object.values(statisticsOf(matrix)).filter((value) => typeof value === "number");
  expect(numbers.length).toBeGreaterThan(10);
  expect(numbers.filter((value) => !Number.isFinite(value))).toEqual([]);
});
