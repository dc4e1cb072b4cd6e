import { expect, test } from "vitest";
import { randomFull } from "../../../src/engine/gallery/random";
import { bestAssignment } from "../../../src/engine/structure/assignment";
import { CLASSES } from "../../../src/engine/procrustes/one-sided";
import { Random } from "../../../src/engine/random";
import { examples } from "../../support/procrustes";
import { distance, identity, product } from "../../support/reference";
import { fromRows, toRows } from "../../support/rows";
import { attempt, fact, failuresAfter, passing, svdSamples, times } from "../../support/tasks";
import { FIELDS } from "../../support/views";

const fit = (pair, left, right, options = {}) =>
  passing({ task: "procrustes", options: { left, right, ...options } }, ...pair);
const residual = (...request) => fit(...request).values.re[0];
const randomPair = (rows, cols, field = "real", seed = 1) =>
  [seed, seed + 100].map((each) => randomFull({ rows, cols }, field, new Random(each)));

test("the assignment is the best of all permutations, with ties too", () => {
  const best = (rows, col = 0) =>
    rows.length === 0
      ? 0
      : Math.max(...rows.map((row, i) => row[col] + best(rows.toSpliced(i, 1), col + 1)));
  for (let seed = 1; seed <= 60; seed++) {
    const [gains] = randomPair(1 + (seed % 7), 1 + (seed % 7), "real", seed);
    if (seed % 2) gains.re.set(gains.re.map(Math.round));
    const rows = toRows(gains);
    const chosen = bestAssignment(rows.length, (row, col) => rows[row][col]);
    expect(new Set(chosen).size).toBe(rows.length);
    expect(chosen.reduce((sum, col, row) => sum + rows[row][col], 0)).toBeCloseTo(best(rows), 12);
  }
});

test.each(FIELDS)("every pair of classes gives the residual that it states, %s", (field) => {
  const classes = CLASSES.filter((kind) => field === "real" || kind !== "rotation");
  for (const [left, right] of classes.flatMap((one) => classes.map((other) => [one, other]))) {
    for (const [rows, cols] of [
      [0, 0],
      [1, 1],
      [4, 2],
      [2, 3],
    ]) {
      const [a, b] = randomPair(rows, cols, field);
      const result = fit([a, b], left, right, { tolerance: 1e-8 });
      const { X = identity(rows), Y = identity(cols) } = result.factors!;
      expect(result.values.re[0]).toBeCloseTo(distance(a, product(X, b, Y)), 10);
      expect(result.values.re[0]).toBeGreaterThanOrEqual(fact(result, "lower-bound") - 1e-13);
    }
  }
});

test("every family as B", () => {
  for (const { matrix } of svdSamples()) {
    const size = matrix.re.reduce((largest, x) => Math.max(largest, Math.abs(x)), 0) || 1;
    const pair = [times(randomFull(matrix, "real", new Random(5)), size), matrix];
    fit(pair, "identity", "symmetric");
    fit(pair, "orthogonal", "orthogonal");
  }
});

test("the published residuals", () => {
  expect(residual(examples.perturbed, "orthogonal", "orthogonal")).toBeCloseTo(0.553473, 6);
  expect(residual(examples.perturbed, "permutation", "orthogonal")).toBeCloseTo(0.640066, 6);
  expect(residual(examples.unrelated, "orthogonal", "orthogonal")).toBeCloseTo(1.347392, 6);
  expect(residual(examples.unrelated, "permutation", "orthogonal")).toBeCloseTo(3.922946, 6);
  expect(residual(examples.fullRank, "symmetric", "symmetric")).toBeLessThan(1e-10);
  for (const first of ["left", "right"]) {
    expect(residual(examples.rankOne, "symmetric", "symmetric", { first })).toBeCloseTo(45.9087, 4);
  }
});

test("one start finds a local minimum and says so; both find the exact fit", () => {
  const local = fit(examples.shuffled, "permutation", "permutation", { first: "right" });
  expect(local.values.re[0]).toBeCloseTo(93.7977, 4);
  expect(local.checks.summary).toContain("local minimum");
  const both = fit(examples.shuffled, "permutation", "permutation");
  expect([both.values.re[0], fact(both, "minimum")]).toEqual([0, "global"]);
});

test("two-sided closed forms attain the lower bound without iterating", () => {
  for (const left of ["orthogonal", "arbitrary"]) {
    for (const right of ["orthogonal", "arbitrary"]) {
      const result = fit(examples.rankOne, left, right);
      expect(result.values.re[0]).toBeCloseTo(fact(result, "lower-bound"), 11);
      expect(result.trace.series).toEqual([]);
    }
  }
});

test("a rotation never reflects, and its residual falls at every half-step", () => {
  const mirror = [
    fromRows([
      [2, 0],
      [0, -1],
    ]),
    fromRows([
      [2, 0],
      [0, 1],
    ]),
  ];
  expect(residual(mirror, "identity", "orthogonal")).toBeCloseTo(0, 14);
  expect(residual(mirror, "identity", "rotation")).toBeCloseTo(2, 14);
  const [curve] = fit(randomPair(4, 4), "rotation", "rotation").trace.series[0].curves;
  const steps = curve.filter((value) => value !== null);
  expect(steps.length).toBeGreaterThan(10);
  expect(steps).toEqual(steps.toSorted((x, y) => y - x));
});

test("the direct symmetric solution is exact where the ranks allow it", () => {
  const direct = (pair) => residual(pair, "symmetric", "symmetric", { direct: true });
  expect(direct(examples.fullRank)).toBeLessThan(1e-10);
  expect(direct(randomPair(5, 5))).toBeLessThan(1e-10);
  expect(() => direct(examples.rankOne)).toThrow(/higher rank/);
});

test.each([1e-300, 1e300])("entries near %d", (size) => {
  const pair = examples.unrelated.map((matrix) => times(matrix, size));
  expect(residual(pair, "permutation", "orthogonal") / size).toBeCloseTo(3.922946, 6);
});

test("a run that is cut short is not called converged", () => {
  const options = { left: "symmetric", right: "symmetric", cycles: 2 };
  const { converged, warnings } = attempt({ task: "procrustes", options }, ...examples.fullRank);
  expect([converged, warnings]).toEqual([false, [expect.stringContaining("direct=true")]]);
});

test.each(CLASSES.slice(1))("the checks catch a %s factor that is not the best", (kind) => {
  const pair = examples.unrelated;
  const change = {
    factors: { X: fromRows(toRows(identity(4))) },
    values: { re: Float64Array.of(distance(...pair)) },
  };
  expect(failuresAfter(fit(pair, kind, "identity"), change, ...pair)).toEqual(["optimal-x"]);
});

test("different shapes and complex rotations are refused", () => {
  expect(() => fit([examples.rankOne[0], identity(2)], "identity", "orthogonal")).toThrow(/shape/);
  expect(() => fit(randomPair(2, 2, "complex"), "identity", "rotation")).toThrow(/real/);
});
