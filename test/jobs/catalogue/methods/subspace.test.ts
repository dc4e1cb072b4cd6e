import { describe, expect, test } from "vitest";
import { poisson } from "../../../../src/engine/gallery/operators";
import { withEigenvalues } from "../../../../src/engine/gallery/spectrum";
import type { Matrix } from "../../../../src/engine/matrix/matrix";
import { Random } from "../../../../src/engine/random";
import type { Request } from "../../../../src/jobs/request";
import { solve } from "../../../../src/jobs/solve";
import { eig, symmetricTridiagonal } from "../../../support/eig";
import { fromRows } from "../../../support/rows";
import { sparseDiagonal as diagonal } from "../../../support/sparse";
import {
  counting,
  curvesOf,
  gridValues,
  lastStep,
  SMALL_GAP,
  traces,
} from "../../../support/subspace";
import { fact, passing, times } from "../../../support/tasks";
import { FIELDS } from "../../../support/views";

const METHODS = ["lobpcg", "jacobi-davidson", "subspace", "multispace", "rayleigh-quotient"];
const ENDS = ["smallest", "largest"] as const;
const GRID = poisson(32 * 32, 2);

const run = (method: string, matrix: Matrix, request: Partial<Request>) =>
  passing(
    { task: "eig", method, which: request.near ? undefined : "smallest", ...request },
    matrix,
  );
const onGrid = (method: string, options = {}) => run(method, GRID, { k: 6, options });

/** Each value must lie within its own error bound, and the rounding of forming the matrix. */
function expectValues(result, expected: readonly number[]) {
  const rounding = 35 * Number.EPSILON * result.matrix.frobenius;
  expect(result.values.re).toHaveLength(expected.length);
  expected.forEach((value, i) =>
    expect(Math.abs(result.values.re[i] - value)).toBeLessThanOrEqual(
      result.errorBounds[i] + rounding,
    ),
  );
}

const endOf = (values: readonly number[], which: string, k: number) =>
  which === "smallest" ? values.slice(0, k) : values.slice(-k);

describe.each(METHODS)("%s", (method) => {
  const spectra = {
    "repeated and indefinite": [-30, -30, -30, -25, ...counting(-20, 36), 18, 20, 20, 20],
    "semidefinite, with a wide null space": [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, ...counting(1, 30)],
    "negative definite": counting(-140, 40),
    "of two distinct values": [...Array(20).fill(1), ...Array(20).fill(2)],
    "of rank one": [...Array(39).fill(0), 1],
  };
  test.each(Object.entries(spectra))("finds both ends of a spectrum that is %s", (_, values) => {
    for (const field of FIELDS) {
      const matrix = withEigenvalues(values, field, new Random(3));
      for (const which of ENDS)
        expectValues(run(method, matrix, { k: 4, which }), endOf(values, which, 4));
    }
  });

  test("takes empty, tiny, zero, huge and minute matrices", () => {
    for (const values of [[], [-3], [1, 2], [0, 0, 0], Array(40).fill(0), counting(1, 7)]) {
      expectValues(run(method, diagonal(values), { k: 5 }), values.slice(0, 5));
    }
    for (const factor of [1e-300, 1e300]) {
      const result = run(method, times(poisson(6 * 6, 2), factor), { k: 3 });
      expectValues(
        result,
        gridValues(6)
          .slice(0, 3)
          .map((value) => value * factor),
      );
    }
  });

  test("repeats itself for one seed, and differs for another", () => {
    const [first, again, other] = [1, 1, 2].map(
      (seed) => run(method, poisson(7 * 7, 2), { k: 3, options: { seed } }).factors,
    );
    expect(again).toEqual(first);
    expect(other).not.toEqual(first);
  });

  test("keeps only converged values when stopped", () => {
    const request = { task: "eig", method, k: 6, which: "smallest" } as const;
    const result = solve(request, [{ name: "A", matrix: GRID }], { stopRequested: () => true });
    expect(result.converged).toBe(false);
    expect(result.values.re.length).toBeLessThan(6);
    expect(result.warnings.join()).toMatch(
      result.values.re.length ? /Only the values that had converged/ : /None of the 6 wanted/,
    );
  });

  test("says when it reaches its cap", () => {
    const result = eig(poisson(16 * 16, 2), {
      method,
      k: 6,
      which: "smallest",
      options: { steps: 1, tolerance: 1e-15 },
    });
    expect(result.checks.passed).toBe(false);
    expect(result.warnings.join()).toContain("limit of steps");
  });

  test("refuses a matrix that is not Hermitian", () => {
    const matrix = fromRows([
      [1, 2],
      [3, 4],
    ]);
    expect(() => eig(matrix, { method })).toThrow("not symmetric");
  });
});

test.each(["subspace", "rayleigh-quotient"])(
  "%s finds values on both sides of an eigenvalue",
  (method) => {
    const result = run(method, diagonal(counting(-30, 61)), { k: 3, near: { re: 0, im: 0 } });
    expectValues(result, [-1, 0, 1]);
  },
);

test.each(["lobpcg", "jacobi-davidson", "multispace"])("%s refuses a target", (method) => {
  expect(() => eig(GRID, { method, k: 1, near: { re: 1, im: 0 } })).toThrow("near a target");
});

test.each(["lobpcg", "subspace", "multispace"])(
  "%s gets digits of values far below the norm",
  (method) => {
    const { values } = run(method, diagonal([...counting(1, 60), 1e10]), { k: 3 });
    // A residual of 1e-13 of the norm, squared, over a gap of 1.
    values.re.forEach((value, i) =>
      expect(Math.abs(value - (i + 1))).toBeLessThan(1e-6 + 1e10 * Number.EPSILON),
    );
  },
);

describe("LOBPCG", () => {
  const steps = (result) => lastStep(result, "lobpcg-residuals");

  test("descends to both copies of each double value, at a speed that the preconditioner sets", () => {
    const results = ["none", "incomplete-cholesky", "cholesky"].map((preconditioner) =>
      onGrid("lobpcg", { preconditioner }),
    );
    for (const result of results) {
      expectValues(result, gridValues(32).slice(0, 6));
      for (const curve of curvesOf(result, "lobpcg-values")) {
        expect(curve.filter((value, i) => value > curve[i - 1] + 100 * Number.EPSILON)).toEqual([]);
      }
      expect(result.trace.counts.restart).toBeUndefined();
    }
    const [plain, incomplete, complete] = results.map(steps);
    expect(plain).toBeLessThanOrEqual(235);
    expect(incomplete).toBeLessThan(plain / 2);
    expect(complete).toBeLessThanOrEqual(19);
  });

  test("owes its speed to the previous directions, and is indifferent to a constant diagonal", () => {
    const [plain, scaled, steepest] = [
      { preconditioner: "none" },
      { preconditioner: "diagonal" },
      { preconditioner: "none", steepest: true },
    ].map((options) => steps(run("lobpcg", poisson(12 * 12, 2), { k: 3, options })));
    expect(scaled).toBe(plain);
    expect(steepest).toBeGreaterThan(3 * plain);
  });

  test("refuses the diagonal preconditioner where it is not definite", () => {
    const request = {
      method: "lobpcg",
      which: "smallest",
      options: { preconditioner: "diagonal" },
    } as const;
    expect(() => eig(diagonal([1, -1]), request)).toThrow("positive diagonal");
  });
});

describe("subspace iteration", () => {
  test.each([
    // The shift is Gershgorin's bound, 1.
    ["inverse", "smallest", (3 - 1) / (7 - 1)],
    ["direct", "largest", 34 / 38],
  ] as const)(
    "in %s mode contracts at the ratio to the first value outside the block",
    (mode, which, rate) => {
      const options = { mode, acceleration: "none" };
      const result = run("subspace", diagonal(counting(1, 40)), { k: 3, which, options });
      const curve = curvesOf(result, "subspace-residuals")[2];
      const half = curve.length >> 1;
      expect((curve.at(-1)! / curve.at(-1 - half)!) ** (1 / half)).toBeCloseTo(rate, 1);
      expect(result.trace.counts.products).toBe(6 * curve.length);
      expect(result.trace.counts.factorizations).toBe(mode === "inverse" ? 1 : undefined);
    },
  );

  test("gives Bosner's traces from columns of the identity", () => {
    const trace = traces(onGrid("subspace", { start: "identity", width: 6 }), "subspace-values");
    expect(trace[0]).toBeCloseTo(24, 12);
    expect(trace[4]).toBeCloseTo(7.75153008584, 8);
    expect(trace[8]).toBeCloseTo(1.4135097, 6);
  });

  test("gains from spare columns where the gap is small", () => {
    const [narrow, wide] = [5, 10].map((width) =>
      lastStep(
        run("subspace", diagonal(SMALL_GAP), { k: 5, options: { width, mode: "inverse" } }),
        "subspace-residuals",
      ),
    );
    expect(narrow).toBeGreaterThan(10 * wide);
  });

  test("turns to a factorization when products alone are slow", () => {
    const values = [-1e6, ...counting(1, 40)];
    const result = run("subspace", diagonal(values), { k: 2, which: "largest" });
    expectValues(result, [39, 40]);
    expect(result.trace.counts.fallback).toBe(1);
  });

  test("needs several times fewer products with Chebyshev polynomials", () => {
    const matrix = symmetricTridiagonal(Array(100).fill(2), Array(99).fill(-1));
    const [fast, slow] = ["chebyshev", "none"].map((acceleration) => {
      const options = { acceleration, steps: 3000 };
      return lastStep(
        run("subspace", matrix, { k: 4, which: "largest", options }),
        "subspace-residuals",
      );
    });
    expect(5 * fast).toBeLessThan(slow);
  });
});

describe("multispace", () => {
  test("descends through shrinking orders, smoothing on the way down and up", () => {
    const result = onGrid("multispace");
    const { counts, forms } = result.trace;
    const cycles = counts["multispace-residuals"];
    expect(cycles).toBeLessThanOrEqual(4);
    expect(curvesOf(result, "multispace-orders")[0].slice(0, 5)).toEqual([1024, 60, 18, 60, 1024]);
    expect(counts).toMatchObject({
      factorizations: 1,
      solves: 24 * cycles,
      "coarse-solves": 24 * cycles,
    });
    expect(forms[0].spans[0]).toEqual([0, 0, 6]);
    const trace = traces(result, "multispace-values");
    expect(trace.filter((sum, i) => sum > trace[i - 1] + 100 * Number.EPSILON)).toEqual([]);
  });

  test("gives Bosner's traces with uncapped levels", () => {
    const result = onGrid("multispace", { start: "identity", blocks: 1000, coarsest: 2 });
    expect(curvesOf(result, "multispace-orders")[0].slice(0, 5)).toEqual([1024, 258, 66, 18, 6]);
    const trace = traces(result, "multispace-values");
    expect(trace[0]).toBeCloseTo(0.393301, 4);
    expect(trace[1]).toBeCloseTo(0.3610192, 5);
    expect(trace[2]).toBeCloseTo(0.3609354752, 9);
  });
});

describe("Jacobi–Davidson", () => {
  test("takes few outer steps, growing its space by one and restarting when it is full", () => {
    const result = onGrid("jacobi-davidson");
    const { counts } = result.trace;
    expectValues(result, gridValues(32).slice(0, 6));
    expect(counts["outer-steps"]).toBeLessThanOrEqual(56);
    expect(counts).toMatchObject({ "inner-products": 10 * counts["outer-steps"], deflation: 6 });
    const [sizes] = curvesOf(result, "davidson-dimension");
    const grown = sizes.slice(1).filter((size, i) => size === sizes[i] + 1).length;
    expect(Math.max(...sizes)).toBe(25);
    expect(grown).toBe(
      counts["outer-steps"] - sizes.slice(1).filter((size, i) => size < sizes[i]).length,
    );
  });

  test("ends cubically with exact inner solves", () => {
    const result = run("jacobi-davidson", poisson(12 * 12, 2), {
      k: 1,
      options: { inner: 500, tolerance: 1e-14 },
    });
    const [curve] = curvesOf(result, "davidson-residuals");
    expect(curve.length - 1 - curve.findIndex((size) => size < 1e-3)).toBeLessThanOrEqual(2);
  });

  test("recovers the copies that it passes over", () => {
    const values = [1, 1, 1, 1, ...counting(2, 200)];
    const result = run("jacobi-davidson", diagonal(values), { k: 4, options: { tolerance: 1e-6 } });
    expectValues(result, [1, 1, 1, 1]);
    expect(fact(result, "recovered")).toBeGreaterThan(0);
  });
});

describe("Rayleigh quotient iteration", () => {
  test("polishes in at most three steps, with a system for each unconverged column", () => {
    const result = onGrid("rayleigh-quotient");
    const steps = lastStep(result, "quotient-residuals");
    expect(steps).toBeGreaterThan(0);
    expect(steps).toBeLessThanOrEqual(3);
    expect(result.trace.counts.systems).toBeLessThanOrEqual(6 * steps);
    expectValues(result, gridValues(32).slice(0, 6));
  });

  test("takes whole a cluster that k would cut", () => {
    const values = [1, 2, 2 + 1e-9, 2 + 2e-9, ...counting(3, 60)];
    expectValues(run("rayleigh-quotient", diagonal(values), { k: 2 }), [1, 2]);
  });
});
