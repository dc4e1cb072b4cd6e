import { describe, expect, test } from "vitest";
import { fullFrom } from "../../../../src/engine/gallery/assemble";
import { randomFull } from "../../../../src/engine/gallery/random";
import { withSingularValues } from "../../../../src/engine/gallery/spectrum";
import { Random } from "../../../../src/engine/random";
import {
  adjoint,
  distance,
  frobenius,
  identity,
  orthogonalityRatio,
  plus,
  product,
  relativeError,
  tabulate,
} from "../../../support/reference";
import { fromRows, toRows } from "../../../support/rows";
import { svd } from "../../../support/svd";
import { fact, failuresAfter, passing, svdSamples, times } from "../../../support/tasks";
import { FIELDS } from "../../../support/views";

const spectrum = (rows, cols, values, field = "real", seed = 1) =>
  withSingularValues({ rows, cols }, values, field, new Random(seed));

describe("pseudo-inverse", () => {
  const pinv = (matrix, options = {}) => passing({ task: "pinv", options }, matrix);

  test("every family, with rank + nullity = n", () => {
    for (const { matrix } of svdSamples()) {
      const result = pinv(matrix, { subspaces: true });
      expect(result.rank! + result.factors!.Null.cols).toBe(matrix.cols);
    }
  });

  test.each(FIELDS)("the Penrose conditions and null space of a wide %s matrix", (field) => {
    const a = spectrum(5, 9, [3, 2, 1, 0, 0], field);
    const { X, Null, Range } = pinv(a, { subspaces: true }).factors!;
    expect(distance(product(a, X, a), a)).toBeLessThan(1e-13);
    expect(distance(product(X, a, X), X)).toBeLessThan(1e-13);
    expect(distance(product(a, X), product(Range, adjoint(Range)))).toBeLessThan(1e-13);
    expect(distance(product(X, a), adjoint(product(X, a)))).toBeLessThan(1e-13);
    expect(Null.cols).toBe(6);
    expect(orthogonalityRatio(Null)).toBeLessThan(35);
    expect(frobenius(product(a, Null))).toBeLessThan(1e-13);
  });

  test("scaling leaves the rank alone, and a threshold moves it", () => {
    const a = spectrum(6, 4, [1, 1e-3, 1e-6, 0]);
    for (const size of [1e-300, 1, 1e300]) expect(pinv(times(a, size)).rank).toBe(3);
    const cut = pinv(a, { threshold: 1e-4 });
    expect(cut.rank).toBe(2);
    expect(fact(cut, "gap")).toBeCloseTo(1000, 4);
  });

  test("an inverse that overflows is refused", () => {
    expect(() => pinv(fromRows([[1e-310]]))).toThrow(/overflows/);
  });

  test("the checks catch a generalized inverse that is not Moore and Penrose's", () => {
    const a = fromRows([[1, 1]]);
    const factors = { X: fromRows([[1], [0]]) };
    expect(failuresAfter(pinv(a), { factors }, a)).toEqual(["penrose-4", "assembly"]);
  });
});

describe("low-rank approximation", () => {
  const lowRank = (matrix, request) => passing({ task: "lowrank", ...request }, matrix);

  test("every family", () => {
    for (const { matrix } of svdSamples()) {
      lowRank(matrix, { k: 2 });
      lowRank(matrix, { options: { keep: Math.min(2, matrix.cols) } });
    }
  });

  test.each(FIELDS)("the error's 2-norm is the next singular value, %s", (field) => {
    const a = spectrum(7, 9, [5, 4, 3, 2, 1, 0.5, 0.1], field);
    for (const request of [{ k: 3 }, { options: { rank: 3 } }, { options: { tolerance: 0.4 } }]) {
      const result = lowRank(a, request);
      expect([result.rank, result.factors!.U.cols]).toEqual([3, 3]);
      expect(svd(plus(a, result.factors!.Ak, -1)).values.re[0]).toBeCloseTo(2, 13);
      expect(fact(result, "spectral-error")).toBeCloseTo(2, 13);
      expect(fact(result, "storage")).toBe(51);
    }
  });

  test("kept columns stay exactly as they are, within the rank", () => {
    const a = randomFull({ rows: 8, cols: 6 }, "real", new Random(1));
    const { Ak } = lowRank(a, { k: 3, options: { keep: 2 } }).factors!;
    expect(Ak.re.subarray(0, 16)).toEqual(a.re.subarray(0, 16));
    expect(svd(Ak).rank).toBe(3);
    expect(() => lowRank(a, { k: 1, options: { keep: 2 } })).toThrow(/have rank 2/);
  });

  test("requests that contradict it are refused, and too high a rank is lowered", () => {
    const a = identity(3);
    expect(() => lowRank(a, { k: 1, which: "smallest" })).toThrow(/largest/);
    expect(() => lowRank(a, { k: 1, options: { rank: 2 } })).toThrow(/only one/);
    expect(() => lowRank(a, { options: { keep: 4 } })).toThrow(/only 3 columns/);
    expect(lowRank(a, { k: 9 })).toMatchObject({ rank: 3, warnings: [expect.any(String)] });
  });
});

describe("principal angles", () => {
  const angles = (a, b, options = {}) => passing({ task: "angles", options }, a, b);

  test("every family, against itself and a random matrix", () => {
    for (const { matrix } of svdSamples()) {
      const other = randomFull(matrix, "real", new Random(9));
      const between = matrix.rows < matrix.cols ? "null-spaces" : "ranges";
      angles(matrix, other, { between });
      const same = angles(matrix, matrix, { between });
      expect(fact(same, "intersection")).toBe(same.values.re.length);
    }
  });

  test.each(FIELDS)("tiny and right angles and the intersection are resolved, %s", (field) => {
    const wanted = [0, 1e-10, 1e-9, Math.PI / 4, Math.PI / 4, Math.PI / 2];
    const turn = spectrum(14, 14, new Array(14).fill(1), field);
    const x = tabulate(14, 7, (i, j) => Number(i === j));
    const y = tabulate(14, 6, (i, j) =>
      i === j ? Math.cos(wanted[j]) : i === j + 7 ? Math.sin(wanted[j]) : 0,
    );
    const [a, b] = [product(turn, x), product(turn, y, spectrum(6, 6, [3, 2, 2, 1, 1, 1]))];
    for (const result of [angles(a, b), angles(b, a)]) {
      wanted.forEach((angle, i) => expect(result.values.re[i]).toBeCloseTo(angle, 14));
      const { Intersection } = result.factors!;
      expect(Intersection.cols).toBe(1);
      expect(product(adjoint(turn), Intersection).re[1]).toBeCloseTo(0, 4);
    }
  });

  test("null spaces meet where both matrices vanish", () => {
    const [a, b] = [fromRows([[1, -1, 0]]), fromRows([[0, 1e-200, -1e-200]])];
    const result = angles(a, b, { between: "null-spaces" });
    expect(relativeError([result.values.re[1]], [Math.PI / 3])).toBeLessThan(1e-14);
    for (const [x] of toRows(result.factors!.Intersection)) expect(x * x).toBeCloseTo(1 / 3, 14);
  });

  test("the checks catch what cosines alone would give", () => {
    const [a, b] = [fromRows([[1], [0]]), fromRows([[1], [1e-10]])];
    const values = { re: Float64Array.of(0) };
    expect(failuresAfter(angles(a, b), { values }, a, b)).toEqual(["sines"]);
  });

  test("different spaces are refused", () => {
    const ones = fullFrom({ rows: 3, cols: 2 }, () => 1);
    expect(() => angles(ones, identity(2))).toThrow(/A has 3 rows and B has 2/);
  });
});
