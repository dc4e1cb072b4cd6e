import { describe, expect, test } from "vitest";
import { fullFrom } from "../../../src/engine/gallery/assemble";
import { kahan, pivotGrowth, vandermonde } from "../../../src/engine/gallery/classic";
import { randomFull } from "../../../src/engine/gallery/random";
import {
  spacedValues,
  withEigenvalues,
  withSingularValues,
} from "../../../src/engine/gallery/spectrum";
import { Random } from "../../../src/engine/random";
import { hermitianFamilies } from "../../support/families";
import {
  adjoint,
  distance,
  identity,
  orthogonalityRatio,
  product,
  residualRatio,
} from "../../support/reference";
import { fromRows } from "../../support/rows";
import { expectGoodSvd } from "../../support/svd";
import { attempt, fact, failuresAfter, passing, svdSamples, times } from "../../support/tasks";
import { FIELDS } from "../../support/views";

const steps = (result) => result.trace.counts["polar-steps"] ?? 0;
const conditioned = (rows, cols, condition, field = "real") => {
  const random = new Random(1);
  return withSingularValues(
    { rows, cols },
    spacedValues(cols, "geometric", condition, random),
    field,
    random,
  );
};

function expectGoodPolar(matrix, method, options = {}, known?) {
  const result = passing({ task: "polar", method, options }, matrix);
  const { U, H } = result.factors!;
  const wide = matrix.rows < matrix.cols;
  expect(residualRatio(matrix, wide ? product(H, U) : product(U, H))).toBeLessThan(35);
  expect(orthogonalityRatio(wide ? adjoint(U) : U)).toBeLessThan(35);
  const tolerance = 35 * Math.max(matrix.rows, matrix.cols) * Number.EPSILON * known?.[0];
  expect(known?.some((x, i) => !(Math.abs(x - result.values.re[i]) <= tolerance))).toBeFalsy();
  return result;
}

const VARIANTS = [
  ["pade", {}],
  ...["newton", "schulz", "halley", "bjorck-bowie", "svd"].map((variant) => [
    "newton",
    { variant },
  ]),
];

describe.each(VARIANTS)("%s %o", (method, options) => {
  test("every family", () => {
    for (const { matrix, values } of svdSamples()) expectGoodPolar(matrix, method, options, values);
  });

  test("singular, Kahan, huge and tiny matrices", () => {
    expectGoodPolar(
      fullFrom({ rows: 6, cols: 4 }, () => 1),
      method,
      options,
    );
    expectGoodPolar(kahan(40, 0.6), method, options);
    expectGoodPolar(vandermonde(17), method, options);
    expectGoodPolar(vandermonde(40), method, options);
    for (const size of [1e-300, 1e300]) {
      expectGoodPolar(times(conditioned(9, 9, 100, "complex"), size), method, options);
    }
  });
});

test.each(["pade", "newton"])(
  "%s takes a zero column through the any-rank route, and says so",
  (method) => {
    const a = randomFull({ rows: 7, cols: 5 }, "complex", new Random(1));
    for (const part of [a.re, a.im!]) part.fill(0, 7, 14);
    const { warnings, trace, rank } = expectGoodPolar(a, method);
    expect([rank, trace.counts.fallback]).toEqual([4, 1]);
    expect(warnings).toEqual([expect.stringContaining("of order 4")]);
  },
);

describe("Padé iteration", () => {
  const pade = (matrix, options, threads?) =>
    attempt({ task: "polar", method: "pade", options, threads }, matrix);

  test.each([
    [1, 29, 8],
    [2, 15, 5],
    [4, 10, 4],
    [8, 8, 4],
    [16, 6, 3],
  ])(
    "%d terms take the published %d steps on the Vandermonde matrix, or %d with scaling",
    (terms, plain, scaled) => {
      const result = expectGoodPolar(vandermonde(10), "pade", { terms });
      expect(Math.abs(steps(result) - plain)).toBeLessThanOrEqual(1);
      expect(result.trace.counts["cholesky-inversions"]).toBe(terms * steps(result));
      const quick = pade(vandermonde(10), { terms, scaling: true });
      expect(Math.abs(steps(quick) - scaled)).toBeLessThanOrEqual(1);
      expect(fact(quick, "backward-error")).toBeGreaterThan(100 * fact(result, "backward-error"));
      expect(quick.warnings).toEqual([expect.stringContaining("scaling costs")]);
    },
  );

  test("a step of p terms is the inverse of log₂p + 1 Newton steps", () => {
    let x = 1.3;
    for (let step = 0; step < 2; step++) x = (x + 1 / x) / 2;
    const [defects] = pade(fromRows([[1.3]]), { terms: 2 }).trace.series[0].curves;
    expect(defects[1]).toBeCloseTo(1 - 1 / x ** 2, 14);
  });

  test("a nearly orthogonal matrix takes one step", () => {
    expect(steps(expectGoodPolar(conditioned(100, 60, 1.01), "pade", { terms: 8 }))).toBe(1);
  });

  test.each(FIELDS)("threads do not change a %s result", (field) => {
    const a = conditioned(150, 140, 1e3, field);
    const [one, two] = [1, 2].map((threads) => pade(a, { terms: 3 }, threads));
    expect(two.checks.passed).toBe(true);
    expect(distance(one.factors!.U, two.factors!.U)).toBe(0);
  });
});

describe("Newton iteration", () => {
  test("scaling brings κ = 1e12 within ten inversions, and stability with it", () => {
    const a = conditioned(100, 100, 1e12);
    const scaled = expectGoodPolar(a, "newton");
    expect(steps(scaled)).toBeLessThanOrEqual(10);
    expect(scaled.trace.counts["lu-inversions"]).toBe(steps(scaled));
    expect(scaled.trace.counts["cholesky-inversions"]).toBeUndefined();
    const plain = attempt({ task: "polar", method: "newton", options: { scaling: false } }, a);
    expect(Math.abs(steps(plain) - Math.log2(1e12) - 5)).toBeLessThan(2);
    expect([plain.checks.passed, plain.warnings.length]).toEqual([false, 1]);
  });

  test("Schulz's products replace the last inversions", () => {
    const [plain, switched] = ["newton", "schulz"].map(
      (variant) => expectGoodPolar(vandermonde(10), "newton", { variant }).trace.counts,
    );
    expect(plain["lu-inversions"]).toBe(8);
    expect(switched["lu-inversions"]).toBeLessThan(8);
  });

  test("auto survives the growth of partial pivoting", () => {
    expectGoodPolar(pivotGrowth(70, 0.9), "auto");
  });
});

test("the nearest semidefinite matrix drops the negative eigenvalues", () => {
  const [a, nearest] = [
    [-3, -1, 2, 5],
    [0, 0, 2, 5],
  ].map((values) => withEigenvalues(values, "complex", new Random(1)));
  const result = expectGoodPolar(a, "auto", { semidefinite: true });
  expect(distance(result.factors!.Semidefinite, nearest)).toBeLessThan(1e-13);
  expect(fact(result, "semidefinite-distance")).toBeCloseTo(3, 13);
  expect(() => expectGoodPolar(kahan(3, 1), "auto", { semidefinite: true })).toThrow(
    /not symmetric/,
  );
});

test("the checks catch an indefinite H", () => {
  const a = fromRows([
    [1, 2],
    [2, 1],
  ]);
  const factors = {
    U: fromRows([
      [1, 0],
      [0, 1],
    ]),
    H: a,
  };
  expect(failuresAfter(expectGoodPolar(a, "auto"), { factors }, a)).toEqual(["semidefinite"]);
});

describe("square root", () => {
  const root = (matrix) => passing({ task: "sqrt" }, matrix);

  test("of the square of every Hermitian family", () => {
    for (const family of hermitianFamilies) {
      for (const field of FIELDS) {
        for (const order of [0, 1, 2, 17]) {
          const { matrix } = family.make(order, field);
          const b = times(
            matrix,
            1 / (matrix.re.reduce((m, x) => Math.max(m, Math.abs(x)), 0) || 1),
          );
          const a = product(b, adjoint(b));
          const { X } = root(a).factors!;
          expect(residualRatio(a, product(X, X))).toBeLessThan(35);
        }
      }
    }
  });

  test.each([1e-300, 1, 1e300])("of a known square, times %d", (size) => {
    const { X } = root(
      times(
        fromRows([
          [5, 4],
          [4, 5],
        ]),
        size,
      ),
    ).factors!;
    expect(
      distance(
        times(X, size ** -0.5),
        fromRows([
          [2, 1],
          [1, 2],
        ]),
      ),
    ).toBeLessThan(1e-14);
  });

  test("of a singular matrix", () => {
    const result = root(fullFrom({ rows: 9, cols: 9 }, () => 1));
    expect(result.rank).toBe(1);
    for (const x of result.factors!.X.re) expect(x).toBeCloseTo(1 / 3, 14);
  });

  test("is refused for indefinite, nonsymmetric and rectangular matrices", () => {
    expect(() =>
      root(
        fromRows([
          [0, 1],
          [1, 0],
        ]),
      ),
    ).toThrow(/negative eigenvalue/);
    expect(() => root(times(identity(2), -1))).toThrow(/negative eigenvalue/);
    expect(() => root(kahan(3, 1))).toThrow(/not symmetric/);
    expect(() => root(fromRows([[1, 2]]))).toThrow(/square matrix/);
  });
});

describe("SVD through the polar decomposition", () => {
  test("every family", () => {
    for (const { matrix, values } of svdSamples())
      expectGoodSvd(matrix, { method: "polar" }, values);
  });

  test("the eigensolver sees H and not AᴴA, and nothing is bidiagonalized", () => {
    const known = spacedValues(30, "geometric", 1e12, new Random(1));
    const { trace } = expectGoodSvd(conditioned(60, 30, 1e12), { method: "polar" }, known);
    const stages = trace.stages.map(({ id }) => id);
    expect(stages.slice(1, -1)).toEqual(["pade-iteration", "hermitian-factor", "jacobi-sweeps"]);
  });

  test.each(["variant-3", "method-2", "divide-conquer"])(
    "with %s as the eigensolver",
    (eigensolver) => {
      for (const condition of [1.01, 1e12]) {
        expectGoodSvd(conditioned(70, 66, condition, "complex"), {
          method: "polar",
          options: { eigensolver },
        });
      }
    },
  );
});
