import { describe, expect, test } from "vitest";
import { poisson } from "../../../../../src/engine/gallery/operators";
import { hermitianFromLower, randomSparse } from "../../../../../src/engine/gallery/random";
import { scoped } from "../../../../../src/engine/kernels/heap";
import { toSparse } from "../../../../../src/engine/matrix/sparse";
import { Random } from "../../../../../src/engine/random";
import { lanczos } from "../../../../../src/jobs/catalogue/methods/krylov/lanczos";
import { toOperand } from "../../../../../src/jobs/problem";
import { solve } from "../../../../../src/jobs/solve";
import { symmetricTridiagonal } from "../../../../support/eig";
import { hermitianFamilies } from "../../../../support/families";
import { adjoint, frobenius, product } from "../../../../support/reference";
import { expectSameAsFull, repeated, sparseDiagonal } from "../../../../support/sparse";
import { attempt, fact, passing, times } from "../../../../support/tasks";
import { FIELDS } from "../../../../support/views";

const eig = { task: "eig", method: "lanczos" };
const geig = { task: "geig", method: "lanczos" };
const smallest = { which: "smallest" } as const;
const SUBSETS = [{}, smallest, { near: { re: 0.3, im: 0 } }];
const hermitian = (order, field) =>
  hermitianFromLower(randomSparse({ rows: order, cols: order }, 4, field, new Random(order)));

describe("eig", () => {
  test.each(hermitianFamilies)("agrees with the full spectrum of $name", (family) => {
    for (const [order, field] of [
      [0, "real"],
      [1, "complex"],
      [5, "complex"],
      [45, "real"],
    ] as const) {
      const { matrix } = family.make(order, field);
      const size = frobenius(matrix);
      for (const subset of [{}, smallest, { near: { re: 0.03 * size, im: 0 } }]) {
        expectSameAsFull({ ...eig, k: 3, ...subset }, "divide-conquer", 1e-9 * size, matrix);
      }
    }
  });

  test.each(FIELDS)("finds every copy of a %s matrix's fourfold values", (field) => {
    const matrix = repeated(hermitian(40, field), 4);
    for (const subset of SUBSETS) {
      for (const block of [1, 3]) {
        const request = { ...eig, k: 7, ...subset, options: { block } };
        const { checks } = expectSameAsFull(request, "divide-conquer", 1e-12, matrix);
        expect(checks.list.map(({ name }) => name)).toContain("inertia");
      }
    }
  });

  test("misses copies without the completeness search, and inertia says so", () => {
    // A much longer run would let rounding errors bring the copies in.
    const options = { transform: "none", confirm: false, tolerance: 1e-6 };
    const { checks } = attempt({ ...eig, ...smallest, k: 6, options }, poisson(32 ** 2, 2));
    expect(checks.list.filter((check) => !check.passed).map(({ name }) => name)).toEqual([
      "inertia",
    ]);
  });

  test("looks for missed copies without restarting, yet finds one far down the list", () => {
    const rest = Array.from({ length: 900 }, (_, i) => i / 900);
    const request = { ...eig, k: 4, options: { transform: "none", tolerance: 1e-6 } };
    const restarts = (confirm) =>
      passing(
        { ...request, options: { ...request.options, confirm } },
        sparseDiagonal([...rest, 1.05, 1.1, 1.2, 1.3]),
      ).trace.counts.restart;
    expect(restarts(true)).toBe(restarts(false));
    const hidden = sparseDiagonal([...rest, 1.05, 1.0501, 1.0501, 1.2, 1.3]);
    expect(passing(request, hidden).values.re[0]).toBeCloseTo(1.0501, 8);
  });

  test("takes no more products than Bosner's grid is known to need", () => {
    const run = (options) =>
      passing({ ...eig, ...smallest, k: 6, options }, poisson(32 ** 2, 2)).trace.counts;
    const counts = run({ transform: "none" });
    expect(counts.products).toBeLessThanOrEqual(549);
    expect(counts.factorizations).toBeUndefined();
    expect(
      run({ transform: "none", block: 2, basis: 400, confirm: false }).products,
    ).toBeLessThanOrEqual(310);
  });

  test("shows ghosts without reorthogonalization", () => {
    const matrix = sparseDiagonal([...Array.from({ length: 199 }, (_, i) => i / 198), 2]);
    const options = { reorthogonalize: false, basis: 100, products: 90, transform: "none" };
    const { values, checks } = attempt({ ...eig, k: 6, options }, matrix);
    expect(values.re.filter((value) => Math.abs(value - 2) < 1e-8).length).toBeGreaterThan(1);
    expect(checks.passed).toBe(false);
  });

  test("finds the null space of a disconnected graph, and the values beyond it", () => {
    const path = symmetricTridiagonal([1, ...new Array(48).fill(2), 1], new Array(49).fill(-1));
    for (const subset of [smallest, { near: { re: 0, im: 0 } }]) {
      expectSameAsFull({ ...eig, k: 7, ...subset }, "divide-conquer", 1e-13, repeated(path, 3));
    }
  });

  test("moves a shift up to an end that products alone cannot resolve", () => {
    const result = passing({ ...eig, k: 2 }, poisson(3000, 1));
    expect(result.values.re[1]).toBeCloseTo(2 + 2 * Math.cos(Math.PI / 3001), 13);
    expect(fact(result, "shift")).toBeGreaterThan(result.values.re[1]);
    expect(result.trace.counts.products).toBeLessThan(1000);
  });

  test("bounds each error, and repeats exactly", () => {
    const request = { ...eig, k: 3, options: { tolerance: 1e-3, transform: "none" } };
    const [first, second] = [0, 1].map(() => passing(request, poisson(60, 1)));
    expect(second.values).toEqual(first.values);
    first.values.re.forEach((value, i) => {
      const error = Math.abs(value - 2 - 2 * Math.cos(((3 - i) * Math.PI) / 61));
      expect(error).toBeLessThanOrEqual(first.errorBounds![i]);
    });
  });

  test("keeps what has converged when it is stopped", () => {
    const matrix = sparseDiagonal([...Array.from({ length: 500 }, (_, i) => i / 500), 5, 9]);
    let polls = 0;
    const result = solve({ ...eig, k: 5 }, [{ name: "A", matrix }], {
      stopRequested: () => ++polls > 25,
    });
    expect(result).toMatchObject({ converged: false, totalValues: 502, checks: { passed: false } });
    expect(Array.from(result.values.re, (value) => value.toFixed(9))).toEqual([
      "5.000000000",
      "9.000000000",
    ]);
    expect(result.warnings.join()).toContain("2 of the 5");
  });

  test("has checks that reject a wrong value", () => {
    const matrix = poisson(8 ** 2, 2);
    const result = passing({ ...eig, k: 3 }, matrix);
    const problem = {
      a: toOperand({ name: "A", matrix }),
      k: 3,
      vectors: true,
      options: result.options,
    };
    const values = { re: result.values.re.map((value) => value + 1e-7) };
    const checks = scoped(() => lanczos.verify!(problem, { ...result, values }));
    expect(checks.find(({ name }) => name === "residual")!.passed).toBe(false);
  });
});

describe("geig", () => {
  const stiffness = poisson(9 ** 2, 2);

  test.each(FIELDS)("agrees with the full spectrum of a %s pencil, at any scale", (field) => {
    const [a, b] = [repeated(hermitian(36, field), 2), repeated(poisson(6 ** 2, 2), 2)];
    for (const subset of SUBSETS)
      expectSameAsFull({ ...geig, k: 5, ...subset }, "cholesky", 1e-11, a, b);
    expectSameAsFull(
      { ...geig, k: 5, ...smallest },
      "cholesky",
      1e89,
      times(a, 1e300),
      times(b, 1e200),
    );
  });

  test("takes a mass matrix with massless unknowns", () => {
    const mass = sparseDiagonal(Array.from({ length: 81 }, (_, i) => i % 2));
    for (const subset of [
      { ...smallest, k: 6 },
      { ...smallest, k: 60 },
      { k: 4, near: { re: 3, im: 0 } },
    ]) {
      expectSameAsFull({ ...geig, ...subset }, "cholesky", 1e-11, stiffness, mass);
    }
    expect(() => attempt({ ...geig, k: 2 }, stiffness, mass)).toThrow("B is singular");
  });

  test("counts the infinite values of a mass matrix of low rank", () => {
    const factor = randomSparse({ rows: 81, cols: 4 }, 40, "real", new Random(1));
    const mass = toSparse(hermitianFromLower(product(factor, adjoint(factor))));
    const result = expectSameAsFull(
      { ...geig, ...smallest, k: 7 },
      "cholesky",
      1e-11,
      stiffness,
      mass,
    );
    expect(result.extra).toEqual({ infinite: 77 });
  });

  test("refuses an indefinite B", () => {
    expect(() => attempt({ ...geig, k: 2 }, stiffness, hermitian(81, "real"))).toThrow(
      "B is indefinite",
    );
  });
});
