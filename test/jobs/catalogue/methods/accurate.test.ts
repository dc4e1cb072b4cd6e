import { describe, expect, test } from "vitest";
import { fullFrom, square } from "../../../../src/engine/gallery/assemble";
import { hilbert } from "../../../../src/engine/gallery/classic";
import { graded, hermitianFromLower, randomFull } from "../../../../src/engine/gallery/random";
import {
  spacedValues,
  withEigenvalues,
  withSingularValues,
} from "../../../../src/engine/gallery/spectrum";
import { Random } from "../../../../src/engine/random";
import { repaysAccuracy } from "../../../../src/jobs/catalogue/methods/accurate/grading";
import { runJob } from "../../../../src/jobs/run";
import { eig, expectGoodHermitianEig } from "../../../support/eig";
import { adjoint, relativeError } from "../../../support/reference";
import { fromRows } from "../../../support/rows";
import { expectGoodSvd, svd } from "../../../support/svd";
import { fact, times } from "../../../support/tasks";
import { FIELDS } from "../../../support/views";

const CORES = ["qr", "qrq", "jacobi"];
const spectrum = (count, condition) => spacedValues(count, "geometric", condition, new Random(1));
const digitsOf = ({ checks }) =>
  Number(/about (\d+) correct digits? in every value/.exec(checks.summary)?.[1]);

/** A = C·D with the large columns last, where an unpivoted reduction fares worst. */
function gradedColumns(rows, cols, field, condition, decades) {
  const c = withSingularValues({ rows, cols }, spectrum(cols, condition), field, new Random(2));
  return graded(c, 0, -decades);
}

function gradedDefinite(order, field, condition, decades) {
  const h = withEigenvalues(spectrum(order, condition), field, new Random(3));
  return hermitianFromLower(graded(h, -decades / 2, -decades / 2));
}

describe.each(FIELDS)("qr-preconditioned, %s", (field) => {
  const a = gradedColumns(40, 28, field, 30, 60);
  const reference = svd(a, { method: "jacobi" }).values.re;

  test.each([{}, { triangle: "lower" }, { pivoting: "static" }, { "qr-first": true }])(
    "keeps every digit with %o",
    (options) => {
      const { values, trace } = expectGoodSvd(a, { method: "qr-preconditioned", options });
      expect(relativeError(values.re, reference)).toBeLessThan(1e-13);
      const stages = trace.stages.map(({ id }) => id);
      expect(stages.slice(1, 4)).toEqual(["qr-factorization", "bidiagonalization", "qr-iteration"]);
    },
  );

  test("auto is as accurate on graded columns or rows, where the plain SVD fails", () => {
    for (const result of [svd(a), svd(adjoint(a)), svd(a, { vectors: true })]) {
      expect(result.method).toBe("block-jacobi");
      expect(relativeError(result.values.re, reference)).toBeLessThan(1e-13);
    }
    expect(relativeError(svd(a, { method: "dqds" }).values.re, reference)).toBeGreaterThan(1);
  });

  test("the estimate ignores the grading, on either side of a square matrix", () => {
    const [flat, steep] = [0, 200].map((decades) => gradedColumns(20, 20, field, 1e3, decades));
    const [first, ...others] = [flat, steep, adjoint(steep)].map((matrix) =>
      fact(svd(matrix, { method: "qr-preconditioned" }), "scaled-condition"),
    );
    for (const estimate of others) expect(Math.abs(Math.log10(estimate / first))).toBeLessThan(0.7);
  });

  test.each([
    [10, 290, 13],
    [1e6, 30, 8],
    [1e12, 30, 2],
  ])(
    "at κ(C) = %d and %i decades, claims no more digits than it has",
    (condition, decades, about) => {
      const matrix = gradedColumns(30, 24, field, condition, decades);
      const result = svd(matrix);
      const error = relativeError(result.values.re, svd(matrix, { method: "jacobi" }).values.re);
      expect(Math.abs(digitsOf(result) - about)).toBeLessThanOrEqual(1);
      expect(error).toBeLessThan(10 ** -digitsOf(result));
      expect(result.checks.summary.includes("only about")).toBe(about < 6);
    },
  );
});

test("graded rows of a tall matrix are seen through, unless the largest are dependent", () => {
  const a = graded(randomFull({ rows: 24, cols: 14 }, "real", new Random(4)), -60, 0);
  const result = svd(a);
  const reference = svd(a, { method: "jacobi", options: { preconditioned: true } }).values.re;
  expect(digitsOf(result)).toBeGreaterThanOrEqual(8);
  expect(relativeError(result.values.re, reference)).toBeLessThan(10 ** -digitsOf(result));
  expect(
    digitsOf(
      svd(
        fromRows([
          [3, 1],
          [0.3, 0.1],
          [1e-30, 2e-30],
        ]),
      ),
    ),
  ).toBeNaN();
});

test("a graded tridiagonal matrix, on which bidiagonalization loses digits", () => {
  const random = new Random(5);
  const d = Array.from({ length: 40 }, () => 10 ** (-60 * random.uniform()));
  const entry = (i, j) => Math.max(0, 2 - Math.abs(i - j));
  const a = fullFrom(square(40), (i, j) => entry(i, j) * d[j]);
  const h = fullFrom(square(40), (i, j) => entry(i, j) * (d[i] * d[j]));
  for (const [run, matrix] of [
    [svd, a],
    [eig, h],
  ] as const) {
    const result = run(matrix);
    expect(digitsOf(result)).toBeGreaterThanOrEqual(10);
    expect(
      relativeError(result.values.re, run(matrix, { method: "jacobi" }).values.re),
    ).toBeLessThan(10 ** -digitsOf(result));
  }
});

test("no digit is promised where scaling does not explain the condition", () => {
  const { checks, method } = svd(graded(hilbert(20), 0, 10));
  expect(method).toBe("block-jacobi");
  expect(checks.summary).toMatch(/cannot vouch for any digit/);
});

test.each([
  ["high", 4],
  ["gap", 3],
  ["normwise", 2],
])("truncation=%s keeps %i rows", (truncation, kept) => {
  const diagonal = [1, 1e-10, 1e-20, 1e-50, 0];
  const a = fullFrom(square(5), (i, j) => (i === j ? diagonal[i] : 0));
  for (const pivoting of ["dynamic", "static"]) {
    const result = svd(a, { method: "qr-preconditioned", options: { truncation, pivoting } });
    expect(fact(result, "kept-rows")).toBe(kept);
    expect([...result.values.re]).toEqual(diagonal.map((x, i) => (i < kept ? x : 0)));
  }
});

test("auto spares matrices that are not graded, and large ones that are only mildly so", () => {
  expect(svd(randomFull(square(30), "real", new Random(1))).method).toBe("dqds");
  const large = (nonzeros, k?) =>
    ({ a: { structure: { ...square(1500), nonzeros } }, k, options: {} }) as never;
  const verdicts = [
    repaysAccuracy(large(2e6), 12),
    repaysAccuracy(large(2e6), 6),
    repaysAccuracy(large(2e6, 5), 12),
    repaysAccuracy(large(2e4), 12),
  ];
  expect(verdicts).toEqual([true, false, false, false]);
});

describe.each(FIELDS)("pivoted-cholesky, %s", (field) => {
  const method = "pivoted-cholesky";

  test.each(CORES)("the %s core takes definite and semidefinite matrices at any scale", (core) => {
    for (const order of [0, 1, 2, 5, 17, 70]) {
      for (const [rank, size] of [
        [order, 1],
        [order, 1e300],
        [order, 1e-300],
        [order >> 1, 1],
        [0, 1],
      ]) {
        const values = spectrum(order, 1e4).fill(0, rank).reverse();
        const h = hermitianFromLower(
          times(withEigenvalues(values, field, new Random(order)), size),
        );
        expectGoodHermitianEig(
          h,
          { method, options: { core } },
          values.map((x) => x * size),
        );
      }
    }
  });

  test("auto takes it for a graded matrix, and it agrees with two-sided Jacobi", () => {
    const h = gradedDefinite(30, field, 100, 80);
    const reference = eig(h, { method: "jacobi" }).values.re;
    const chosen = eig(h);
    expect([chosen.method, digitsOf(chosen) >= 11]).toEqual([method, true]);
    expect(chosen.trace.forms.map(({ id }) => id)).toEqual(["triangular"]);
    for (const core of CORES) {
      const { values } = expectGoodHermitianEig(h, { method, options: { core } });
      expect(relativeError(values.re, reference)).toBeLessThan(10 ** -digitsOf(chosen));
    }
    const [pivots] = chosen.trace.series.at(-1)!.curves;
    expect(pivots).toEqual([...pivots].sort((x, y) => y! - x!));
  });
});

test("an indefinite matrix is flagged, and auto does not try it", () => {
  const h = fromRows([
    [1e8, 1, 0],
    [1, 1, 2],
    [0, 2, 1],
  ]);
  const { converged, values, totalValues, warnings } = eig(h, { method: "pivoted-cholesky" });
  expect([converged, values.re.length, totalValues]).toEqual([false, 2, 3]);
  expect(warnings[0]).toMatch(/not positive definite.*after 2 of 3/);
  expect(eig(h)).toMatchObject({ method: "divide-conquer", warnings: [] });
  expect(
    eig(
      fromRows([
        [0, 1],
        [1, 0],
      ]),
      { method: "pivoted-cholesky" },
    ).converged,
  ).toBe(false);
});

describe("a Cauchy matrix given by its generators", () => {
  const run = (task, cauchy, more = {}) =>
    runJob({ task, sources: [{ name: "x.json", text: JSON.stringify({ cauchy }) }], ...more }).then(
      ({ result }) => result,
    );
  const hilbertGenerators = (length) => Array.from({ length }, (_, i) => i + 0.5);

  test.each(["eig", "svd"])("%s finds all of the Hilbert matrix of order 200", async (task) => {
    const result = await run(task, hilbertGenerators(200), { vectors: true });
    const values = result.values.re.slice().sort();
    expect(
      relativeError([values[0], values[199]], [6.35846498922e-304, 2.27426698743]),
    ).toBeLessThan(3e-12);
    expect(result.checks.list.at(-1)).toMatchObject({ name: "determinant", passed: true });
    expect(digitsOf(result)).toBeGreaterThanOrEqual(11);
  });

  test.each([[hilbertGenerators(320)], [[1, 2, 1]]])(
    "values that vanish are owned up to",
    async (x) => {
      const result = await run("eig", x, { vectors: true });
      expect([result.checks.passed, result.values.re[0], digitsOf(result)]).toEqual([true, 0, NaN]);
      expect(result.warnings[0]).toMatch(/given as 0/);
    },
  );

  test("generators must be positive", async () => {
    await expect(run("eig", [1, -1])).rejects.toThrow("Generator 2 of the Cauchy matrix is -1");
  });
});
