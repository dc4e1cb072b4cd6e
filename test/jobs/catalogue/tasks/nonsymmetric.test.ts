import { describe, expect, test } from "vitest";
import { fullFrom, square } from "../../../../src/engine/gallery/assemble";
import { clement, grcar, toeplitz } from "../../../../src/engine/gallery/classic";
import { randomFull } from "../../../../src/engine/gallery/random";
import { randomSimilarity } from "../../../../src/engine/gallery/reflect";
import { scoped } from "../../../../src/engine/kernels/heap";
import { Random } from "../../../../src/engine/random";
import { verifyGeneralEig } from "../../../../src/jobs/catalogue/tasks/eig/general-checks";
import { eigTask } from "../../../../src/jobs/catalogue/tasks/eig/task";
import { poseProblem } from "../../../../src/jobs/problem";
import { solve } from "../../../../src/jobs/solve";
import { eig, expectGoodEig } from "../../../support/eig";
import { distance, entry } from "../../../support/reference";
import { expectGoodSchur } from "../../../support/schur";

const method = "hessenberg-qr";
const random = (order) => randomFull(square(order), "real", new Random(order));
const fromRows = (rows) => fullFrom(square(rows.length), (i, j) => rows[i][j]);

function disguised(matrix) {
  randomSimilarity(matrix, new Random(1));
  return matrix;
}

function expectWithinBounds({ values, errorBounds }, exact: number[]) {
  values.re.forEach((re, i) => {
    const error = Math.min(...exact.map((x) => Math.hypot(re - x, values.im?.[i] ?? 0)));
    expect(error).toBeLessThanOrEqual(errorBounds[i]);
  });
}

describe("Hessenberg QR", () => {
  test("deflates early, with far fewer shifts than the two or more per value of Francis", () => {
    const { trace, method: chosen } = eig(random(300));
    expect(chosen).toBe(method);
    expect(trace.counts.shifts).toBeLessThan(2 * 300);
    expect(trace.counts.shift).toBeLessThan(300 / 8);
    expect(trace.forms.map((form) => form.id)).toEqual(["hessenberg"]);
  });

  test.each([4, 25, 120])("needs exceptional shifts for a cycle of length %i", (n) => {
    const cycle = fullFrom(square(n), (i, j) => Number(i === (j + 1) % n));
    const { values, trace } = expectGoodEig(cycle, { method }).alone;
    expect(trace.counts.guard).toBeGreaterThan(0);
    values.re.forEach((re, i) => expect(Math.hypot(re, values.im![i])).toBeCloseTo(1, 13));
  });

  test("gives conjugate values and vectors exactly", () => {
    const { values, factors } = eig(random(21), { vectors: true });
    const lower = [...values.im!.keys()].filter((j) => values.im![j] < 0);
    expect(lower.length).toBeGreaterThan(0);
    for (const j of lower) {
      expect([values.re[j + 1], values.im![j + 1]]).toEqual([values.re[j], -values.im![j]]);
      for (let i = 0; i < 21; i++) {
        const [x, y] = [entry(factors!.V, i, j), entry(factors!.V, i, j + 1)];
        expect(Math.hypot(x.re - y.re, x.im + y.im)).toBe(0);
      }
    }
  });

  test("answers a permuted triangular matrix exactly, over the whole range of doubles", () => {
    const matrix = fromRows([
      [0.1, 0, 7],
      [3, 1e-300, 5],
      [0, 0, 1e307],
    ]);
    const { values, errorBounds } = expectGoodEig(matrix, { method }).full;
    expect([...values.re]).toEqual([1e-300, 0.1, 1e307]);
    expect([...errorBounds!]).toEqual([0, 0, 0]);
    expect([...expectGoodSchur(matrix).values.re]).toEqual([1e-300, 0.1, 1e307]);
  });

  test("reads the values of a huge triangular matrix off its diagonal", () => {
    const { values, checks } = eig(toeplitz(100_000, [0.1, 3], 0));
    expect(checks.passed).toBe(true);
    expect([values.re.length, ...new Set(values.re)]).toEqual([100_000, 0.1]);
  });

  test("scaling recovers the values of a badly scaled matrix", () => {
    const even = random(12);
    const uneven = fullFrom(square(12), (i, j) => entry(even, i, j).re * 2 ** (40 * (i - j)));
    const { values, errorBounds, conditionNumbers } = expectGoodEig(uneven, { method }).full;
    expect([...values.re]).toEqual([...eig(even).values.re].map((x) => expect.closeTo(x, 11)));
    expect(Math.max(...errorBounds!)).toBeLessThan(1e-10);
    expect(Math.min(...conditionNumbers!)).toBeGreaterThan(1e100);
  });

  test("scaling is dropped where it spoils the residuals", () => {
    const generator = new Random(1);
    const wild = () => generator.normal() * 10 ** (40 * generator.uniform() - 20);
    const results = Array.from({ length: 40 }, () => {
      return expectGoodEig(fullFrom(square(5), wild), { method }).full;
    });
    expect(results.some(({ warnings }) => warnings.join().includes("unscaled"))).toBe(true);
  });
});

describe("sensitivity", () => {
  test("matches the closed form for a 2 × 2 matrix", () => {
    const matrix = disguised(
      fromRows([
        [1, 30],
        [0, 3],
      ]),
    );
    const expected = expect.closeTo(Math.hypot(1, 30 / 2), 9);
    expect([...eig(matrix).conditionNumbers!]).toEqual([expected, expected]);
  });

  test("bounds the true errors of Clement's matrix, and warns of them", () => {
    const result = eig(clement(200, false), { method });
    expectWithinBounds(
      result,
      Array.from({ length: 200 }, (_, i) => 2 * i - 199),
    );
    expect(result.checks.summary).toContain("cannot be trusted");
    expect(eig(grcar(100, 3), { method }).checks.summary).toContain("cannot be trusted");
  });

  test.each([2, 3, 8])("bounds the error of a Jordan block of order %i", (n) => {
    const result = eig(disguised(fullFrom(square(n), (i, j) => Number(j === i || j === i + 1))));
    expectWithinBounds(result, [1]);
    expect(Math.max(...result.errorBounds!)).toBeLessThan(50 * Number.EPSILON ** (1 / n));
  });

  test.each([4, 60])("does not take a repeated value for a defective one at order %i", (n) => {
    const result = eig(fullFrom(square(n), (_, j) => j + 1));
    expectWithinBounds(result, [0, (n * (n + 1)) / 2]);
    expect(Math.max(...result.errorBounds!)).toBeLessThan(1e-9);
  });

  test("is said to be unmeasured when it is turned off", () => {
    const result = eig(random(10), { method, options: { conditions: "never" } });
    expect(result.conditionNumbers).toBeUndefined();
    expect(result.checks.summary).toContain("not measured");
  });
});

describe("the checks of values alone", () => {
  test("catch values that have the right first two moments", () => {
    const matrix = disguised(
      fullFrom(square(3), (i, j) => (i === j ? [1, 5, 6][i] : Number(j > i))),
    );
    const problem = poseProblem(eigTask, { task: "eig" }, [{ name: "A", matrix }]);
    const failures = (...values) =>
      scoped(() => verifyGeneralEig(problem, { values: { re: Float64Array.from(values) } }))
        .filter((check) => !check.passed)
        .map((check) => check.name);
    expect(failures(1, 5, 6)).toEqual([]);
    expect(failures(2, 3, 7)).toEqual(["backward-error"]);
  });

  test("use the solver's witnesses for a large matrix, and leave them out of the result", () => {
    const generator = new Random(2);
    const sparse = fullFrom(square(510), () =>
      generator.uniform() < 0.003 ? generator.normal() : 0,
    );
    const result = eig(sparse, { method, options: { conditions: "never" } });
    expect(result.checks.list[0]).toMatchObject({ name: "backward-error", passed: true });
    expect(JSON.stringify(result)).not.toContain("witnesses");
  });
});

describe("the schur task", () => {
  test("keeps a real matrix real, or makes T triangular with the same values", () => {
    const real = expectGoodSchur(random(9));
    const complex = expectGoodSchur(random(9), { form: "complex" });
    expect(real.factors!.T.im).toBeUndefined();
    expect(complex.values).toEqual(real.values);
    const { T } = complex.factors!;
    expect(
      distance(
        T,
        fullFrom(T, (i, j) => (i <= j ? entry(T, i, j) : 0), "complex"),
      ),
    ).toBe(0);
  });

  test("puts the values of a region first", () => {
    const matrix = fullFrom(square(15), (i, j) => entry(random(15), i, j).re / 3);
    const { values, facts } = expectGoodSchur(matrix, { first: "inside" });
    const inside = Array.from(values.re, (re, i) => Math.hypot(re, values.im![i]) < 1);
    expect(inside).toEqual(inside.map((_, i) => i < (facts![0].value as number)));
    expect(new Set(inside).size).toBe(2);
  });

  test("refuses a rectangular matrix", () => {
    const matrix = fullFrom({ rows: 2, cols: 3 }, () => 1);
    expect(() => solve({ task: "schur" }, [{ name: "A", matrix }])).toThrow(/square.*2 × 3/);
  });
});
