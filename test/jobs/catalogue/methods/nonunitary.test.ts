import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { bandFrom, fullFrom, square, TRIDIAGONAL } from "../../../../src/engine/gallery/assemble";
import { clement, frank, grcar, toeplitz } from "../../../../src/engine/gallery/classic";
import {
  randomBand,
  randomComplexSymmetric,
  randomFull,
} from "../../../../src/engine/gallery/random";
import { scoped } from "../../../../src/engine/kernels/heap";
import type { Matrix } from "../../../../src/engine/matrix/matrix";
import { Random } from "../../../../src/engine/random";
import { plus, times as multiply } from "../../../../src/engine/scalar";
import { verifyWithinBounds } from "../../../../src/jobs/catalogue/methods/nonunitary/checks";
import { SolverFailure } from "../../../../src/jobs/failure";
import { toOperand } from "../../../../src/jobs/problem";
import type { Request } from "../../../../src/jobs/request";
import type { Result } from "../../../../src/jobs/result";
import { runCli } from "../../../support/cli";
import { eig, eigenResidualRatio } from "../../../support/eig";
import { nonsymmetricFamilies } from "../../../support/families";
import { adjoint, distance, identity, product } from "../../../support/reference";
import { fromRows } from "../../../support/rows";
import { distancesTo, normwiseError, twisted } from "../../../support/spectra";
import { fact, passing, times } from "../../../support/tasks";

const REAL_METHODS = ["bhess", "br", "qrt", "vector-iteration"];
const random = (order: number) => randomFull(square(order), "real", new Random(order));
const symmetric = (order: number) => randomComplexSymmetric(order, new Random(order));
const reference = (matrix: Matrix) => eig(matrix, { method: "hessenberg-qr" });

function good(matrix: Matrix, request: Partial<Request>) {
  const result = eig(matrix, request);
  expect(result.checks.passed, `${result.checks.summary} order ${matrix.rows}`).toBe(true);
  return result;
}

function expectWithinBounds({ values, errorBounds }: Result, other: Result) {
  const slack = Math.max(0, ...other.errorBounds!);
  const beyond = distancesTo(values, other.values).filter(
    (gap, i) => !(gap <= errorBounds![i] + slack),
  );
  expect(beyond).toHaveLength(0);
}

describe.each([...REAL_METHODS, "complex-symmetric"])("%s", (method) => {
  const make = method === "complex-symmetric" ? symmetric : random;

  test.each([0, 1, 2, 3, 4, 24])("solves order %i within its bounds", (order) => {
    const matrix = make(order);
    for (const vectors of [false, true]) {
      const result = good(matrix, { method, vectors });
      expect(result.values.re).toHaveLength(order);
      if (order === 0) continue;
      expectWithinBounds(result, reference(matrix));
      expect(fact(result, "digits")).toBeGreaterThanOrEqual(8);
    }
  });

  test.each([2 ** -1000, 2 ** 1000])("does not depend on the scale %d", (scale) => {
    const [plain, scaled] = [1, scale].map((by) => good(times(make(9), by), { method }));
    expect(scaled.values.re.map((part) => part / scale)).toEqual(plain.values.re);
  });

  test("gives a multiple value independent vectors", () => {
    const ones = fullFrom(square(6), (row, col) => 1 + Number(row === col));
    const unit = fullFrom(square(5), (row, col) => Number(row === col));
    for (const matrix of [ones, unit, times(unit, 0)]) {
      const V = good(matrix, { method, vectors: true }).factors!.V;
      expect(passing({ task: "svd" }, V).condition).toBeLessThan(100);
    }
  });

  test("its checks catch a value that is further off than its bound", () => {
    const matrix = make(12);
    const result = good(matrix, { method, vectors: true });
    const re = result.values.re.map((part, i) => part + (i === 5 ? 1e-3 : 0));
    const problem = { a: toOperand({ name: "A", matrix }), vectors: true, options: result.options };
    const checks = scoped(() =>
      verifyWithinBounds(problem, { ...result, values: { ...result.values, re } }),
    );
    const failed = checks.filter((check) => !check.passed).map((check) => check.name);
    expect(failed).toEqual(expect.arrayContaining(["residual", "trace"]));
  });

  test("fails when fewer digits survive than were asked for", () => {
    const { checks } = eig(make(24), { method, options: { digits: 15 } });
    expect(checks.summary).toContain("digits check failed");
  });
});

test.each(REAL_METHODS)("%s is within its bounds or fails, on every family", (method) => {
  const options: Request["options"] = method === "vector-iteration" ? { steps: 1000 } : {};
  let passes = 0;
  for (const family of nonsymmetricFamilies) {
    const { matrix } = family.make(8);
    try {
      const result = eig(matrix, { method, options });
      if (result.checks.passed) expectWithinBounds(result, reference(matrix));
      passes += Number(result.checks.passed);
    } catch (error) {
      if (!(error instanceof SolverFailure)) throw error;
    }
  }
  expect(passes).toBeGreaterThanOrEqual(10);
});

describe("br", () => {
  test("bounds its error on the Clement matrix, where Hessenberg QR is far off", () => {
    const exact = { re: Float64Array.from({ length: 300 }, (_, i) => 2 * i - 299) };
    for (const refine of [false, true]) {
      const { values, errorBounds } = good(clement(300, false), {
        method: "br",
        options: { refine },
      });
      expect(normwiseError(values, exact)).toBeLessThan(1e-9);
      expect(distancesTo(values, exact).every((error, i) => error <= errorBounds![i])).toBe(true);
    }
  });

  test("balances a tridiagonal matrix whose symmetrizing scales would overflow", () => {
    const order = 600;
    const exact = Float64Array.from(
      { length: order },
      (_, i) => 8 * Math.cos(((i + 1) * Math.PI) / (order + 1)),
    );
    const { values } = good(toeplitz(order, [1, 0, 16], 1), { method: "br" });
    expect(normwiseError(values, { re: exact })).toBeLessThan(1e-9);
  });

  test("wins back by refinement what a careless tolerance lost", () => {
    const matrix = randomBand(square(400), TRIDIAGONAL, "real", new Random(400));
    const [plain, refined] = [false, true].map((refine) =>
      eig(matrix, { method: "br", options: { tolerance: 1000, refine } }),
    );
    expect(fact(plain, "digits")).toBeLessThan(8);
    expect(fact(refined, "digits")).toBeGreaterThanOrEqual(11);
  });

  test("takes only a full matrix through BHESS", () => {
    const stages = (matrix: Matrix) =>
      good(matrix, { method: "br" }).trace.stages.map(({ id }) => id);
    expect(stages(random(20))).toContain("bhess-reduction");
    expect(stages(grcar(20, 3))).not.toContain("bhess-reduction");
  });

  test.each(["bhess", "qrt"])("can follow %s", (method) => {
    const { trace } = good(random(20), { method, options: { iteration: "br" } });
    expect(trace.counts["br-sweep"]).toBeGreaterThan(0);
  });
});

describe("qrt", () => {
  test("marks its breakdown and restart, and recovers", () => {
    const result = good(twisted(50), { method: "qrt" });
    const { events } = result.trace.series.find(({ id }) => id === "qrt-condition")!;
    expect(events.slice(0, 2).map(({ kind, step }) => [kind, step])).toEqual([
      ["breakdown", 37],
      ["restart", 37],
    ]);
    expectWithinBounds(result, reference(twisted(50)));
  });

  test("says that no digit of the Frank matrix's small values is left", () => {
    expect(eig(frank(50), { method: "qrt" }).checks.summary).toContain("digits check failed");
  });
});

describe("complex-symmetric", () => {
  const method = "complex-symmetric";
  const i = (im: number) => ({ re: 0, im });

  test("recovers from an isotropic last column, and from one met later", () => {
    const block = [
      [1, 2, i(1), i(5)],
      [2, 3, 1, 4],
      [i(1), 1, 2, 3],
      [i(5), 4, 3, 1],
    ];
    const tail = (row: number, col: number) => (Math.abs(row - col) <= 1 ? 1 + row + col : 0);
    for (const order of [4, 7]) {
      const matrix = fullFrom(
        square(order),
        (row, col) => block[row]?.[col] ?? tail(row, col),
        "complex",
      );
      const result = good(matrix, { method, vectors: true });
      expect(fact(result, "recoveries")).toBeGreaterThan(0);
      expect(result.trace.counts.breakdown).toBe(fact(result, "recoveries"));
      expect(normwiseError(result.values, reference(matrix).values)).toBeLessThan(1e-11);
    }
  });

  test("takes two or three sweeps a value, and keeps each rotation below 12", () => {
    const { trace } = good(symmetric(80), { method });
    expect(trace.counts["complex-ql-sweep"]).toBeLessThan(3 * 80);
    const [norms] = trace.series.find(({ id }) => id === "complex-rotation")!.curves;
    expect(norms.filter((size) => size! >= 12)).toHaveLength(trace.counts.breakdown ?? 0);
  });

  test("finds vectors only for the values that were asked for", () => {
    const result = good(symmetric(40), { method, k: 3, which: "smallest", vectors: true });
    expect([fact(result, "measured"), result.totalValues]).toEqual([3, 40]);
    expect(eigenResidualRatio(symmetric(40), result)).toBeLessThan(35);
  });

  test("can scale its vectors so that VᵀV = I", () => {
    const V = good(symmetric(10), { method, vectors: true, options: { scaling: "bilinear" } })
      .factors!.V;
    const transposed = adjoint({ ...V, im: V.im!.map((part) => -part) });
    expect(distance(product(transposed, V), identity(10))).toBeLessThan(1e-10);
  });

  test("keeps a tridiagonal matrix in its band", () => {
    const matrix = bandFrom(
      square(30),
      TRIDIAGONAL,
      (row, col) => ({ re: row + col, im: 1 }),
      "complex",
    );
    const result = good(matrix, { method, vectors: true });
    expect(result.trace.stages.map(({ id }) => id)).not.toContain("tridiagonalization");
    expectWithinBounds(result, reference(matrix));
  });

  test("is auto's choice, unless the matrix is defective", () => {
    expect(good(symmetric(12), {}).method).toBe(method);
    // xxᵀ with xᵀx = 0, plus a multiple of the identity.
    const x = [i(5), 4, 3];
    const defective = fullFrom(
      square(3),
      (row, col) => plus(multiply(x[row], x[col]), Number(row === col)),
      "complex",
    );
    const { method: chosen, warnings } = good(defective, {});
    expect([chosen, warnings[0]]).toEqual(["hessenberg-qr", expect.stringContaining("Fell back")]);
  });
});

describe("vector-iteration", () => {
  const method = "vector-iteration";
  const firstGroup = ({ trace }: Result) =>
    trace.series[0].events.find(({ kind }) => kind === "deflation")!.value;
  const diagonal = (...entries: number[]) =>
    fullFrom(square(entries.length), (row, col) =>
      row === col ? entries[row] : Number(col === row + 1) / 8,
    );

  test("detects a conjugate pair, in real arithmetic", () => {
    const result = good(
      fromRows([
        [0, -1, 1],
        [1, 9, -1],
        [-1, 1, 10],
      ]),
      { method },
    );
    expect(firstGroup(result)).toBe(2);
    expect(result.values.re[0]).toBeCloseTo(0.21350977, 7);
    expect(result.values.im![2]).toBeCloseTo(0.8693946, 6);
  });

  test("its remainder falls by the ratio of the moduli at each step", () => {
    const matrix = diagonal(1, 0.5, 0.49, 0.48, 0.47, 0.46, 0.45, 0.44);
    const [remainders] = good(matrix, { method, k: 1 }).trace.series[0].curves;
    expect((remainders[2]! / remainders[1]!) ** (1 / 5)).toBeCloseTo(0.55, 0.5);
  });

  test("finds the dominant value of a large sparse matrix from products alone", () => {
    const matrix = bandFrom(square(30_000), TRIDIAGONAL, (row, col) =>
      row + col === 0 ? 9 : row - col,
    );
    const { values } = good(matrix, { method, k: 1, memoryLimit: 1e8 });
    expect(values.re[0]).toBeCloseTo(9 - 1 / 9, 7);
  });

  test("does not skip a second copy of a value", () => {
    const matrix = fullFrom(square(4), (row, col) =>
      row === col ? [3, 3, 2, 2][row] : Number(row === 0 && col === 3),
    );
    for (const value of good(matrix, { method, k: 2 }).values.re) expect(value).toBeCloseTo(3, 9);
  });

  test("ranks a symmetric matrix's values algebraically", () => {
    const matrix = fullFrom(square(7), (row, col) =>
      row === col ? [-9, -5, 2, 1, 0.5, 0.2, 0.1][row] : 0,
    );
    expect(good(matrix, { method, k: 1 }).values.re[0]).toBeCloseTo(2, 9);
  });

  test("refinement squares the error of a deflation", () => {
    const [plain, refined] = [false, true].map((refine) => {
      const { values } = good(random(20), { method, options: { refine, tolerance: 1e-6 } });
      return normwiseError(values, reference(random(20)).values);
    });
    expect(plain).toBeGreaterThan(1e-8);
    expect(refined).toBeLessThan(1e4 * plain ** 2);
  });

  test("says why a cyclic permutation never collapses, and a shift mends that", () => {
    const cycle = fullFrom(square(7), (row, col) => Number((col + 1) % 7 === row));
    expect(() => eig(cycle, { method, options: { steps: 500 } })).toThrow(/at most four values/);
    expectWithinBounds(good(cycle, { method, options: { shift: 0.5 } }), reference(cycle));
  });
});

const corpus = process.env.MATRIX_CORPUS;

describe.skipIf(!corpus)("the public matrices", () => {
  const real = ["west0479", "olm500", "tols1090"].map((name) => [name, "bhess", "br", "qrt"]);
  const run = (name: string, ...words: string[]) =>
    runCli(["eig", join(corpus!, "matrices", `${name}.mtx`), "--json", ...words]);
  const numbers = (list: (number | number[])[]) => ({
    re: Float64Array.from(list, (value) => [value].flat()[0]),
    im: Float64Array.from(list, (value) => [value].flat()[1] ?? 0),
  });

  test.each([...real, ["qc324", "complex-symmetric"]])(
    "agree with Hessenberg QR on %s",
    async (name, ...methods) => {
      const expected = numbers(
        JSON.parse((await run(name, "--method", "hessenberg-qr")).stdout).values,
      );
      for (const method of methods) {
        const { status, stdout } = await run(name, "--method", method);
        expect(status, method).toBeLessThan(2);
        if (status === 1) continue;
        const { values, errorBounds } = JSON.parse(stdout);
        expect(
          distancesTo(numbers(values), expected).filter((gap, i) => gap > errorBounds[i]),
          method,
        ).toHaveLength(0);
      }
    },
    120_000,
  );
});
