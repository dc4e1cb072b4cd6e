import { expect, test } from "vitest";
import { fullFrom } from "../../../src/engine/gallery/assemble";
import { randomFull } from "../../../src/engine/gallery/random";
import { withSingularValues } from "../../../src/engine/gallery/spectrum";
import { Random } from "../../../src/engine/random";
import { adjoint, distance, entry, identity, plus, product } from "../../support/reference";
import { fromRows } from "../../support/rows";
import { fact, passing, svdSamples, times } from "../../support/tasks";
import { FIELDS } from "../../support/views";

const total = (a, b, options = {}) =>
  passing({ task: "lstsq", options: { total: true, ...options } }, a, b);
const columns = (m, start, end) =>
  fullFrom(
    { rows: m.rows, cols: end - start },
    (i, j) => entry(m, i, start + j),
    m.im ? "complex" : "real",
  );

test.each(FIELDS)("a %s solution meets (AᴴA − σ²I)x = Aᴴb, and auto finds the method", (field) => {
  const c = withSingularValues({ rows: 9, cols: 5 }, [5, 4, 3, 2, 1], field, new Random(1));
  const [a, b] = [columns(c, 0, 4), columns(c, 4, 5)];
  for (const size of [1e-300, 1, 1e300]) {
    const result = total(times(a, size), times(b, size));
    const shifted = plus(product(adjoint(a), a), identity(4), -1);
    expect(distance(product(shifted, result.factors!.X), product(adjoint(a), b))).toBeLessThan(
      1e-12,
    );
    expect(fact(result, "correction-norm") / size).toBeCloseTo(1, 14);
    expect(result.method).toBe("svd");
  }
});

test("every family, with two consistent right-hand sides", () => {
  for (const { matrix } of svdSamples()) {
    const x = randomFull({ rows: matrix.cols, cols: 2 }, "real", new Random(2));
    total(matrix, product(matrix, times(x, 0.1)));
  }
});

test("a light weight on b gives ordinary least squares, and a heavy row is met", () => {
  const [a, b] = [fromRows([[1], [2], [3]]), fromRows([[1], [1], [4]])];
  expect(total(a, b, { "column-weights": "1, 1e-6" }).values.re[0]).toBeCloseTo(15 / 14, 8);
  expect(total(a, b, { "row-weights": "1, 1e6, 1" }).values.re[0]).toBeCloseTo(0.5, 8);
  expect(() => total(a, b, { "row-weights": "1, 2" })).toThrow(/3 positive numbers/);
});

test("a multiple smallest value gives the shortest solution", () => {
  const { values, warnings } = total(fromRows([[1, 1]]), fromRows([[2]]));
  for (const x of values.re) expect(x).toBeCloseTo(1, 14);
  expect(warnings).toEqual([expect.stringContaining("shortest")]);
});

test("a problem with no solution, or with damping, is refused", () => {
  const [a, b] = [
    fromRows([
      [1, 0],
      [0, 0],
      [0, 0],
    ]),
    fromRows([[1], [1], [1]]),
  ];
  expect(() => total(a, b)).toThrow(/no solution/);
  expect(() => total(a, b, { damping: 1 })).toThrow(/does not combine/);
});
