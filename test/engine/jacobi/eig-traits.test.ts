import { describe, expect, test } from "vitest";
import { fullFrom, square } from "../../../src/engine/gallery/assemble";
import { withEigenvalues } from "../../../src/engine/gallery/spectrum";
import { bestAssignment } from "../../../src/engine/structure/assignment";
import { recursiveOrders } from "../../../src/engine/jacobi/block-hermitian";
import { solving, sweepBlocks } from "../../../src/engine/jacobi/block-sweep";
import { offNorm } from "../../../src/engine/jacobi/measures";
import { ORDERINGS, scheduleOf } from "../../../src/engine/jacobi/orderings";
import { pivotVectors } from "../../../src/engine/jacobi/pivoting";
import { sweepHermitian } from "../../../src/engine/jacobi/rotations";
import { solveDirectly } from "../../../src/engine/jacobi/subsolvers";
import { Workspace } from "../../../src/engine/jacobi/workspace";
import { permuteColumns } from "../../../src/engine/kernels/entrywise";
import { defineTask, setThreads } from "../../../src/engine/kernels/pool";
import { toDense } from "../../../src/engine/matrix/transfer";
import { Random } from "../../../src/engine/random";
import { eig, expectGoodHermitianEig } from "../../support/eig";
import { curveOf, indexSum, symmetrizedGaussian } from "../../support/jacobi";
import { relativeError } from "../../support/reference";

const countsOf = (matrix, method, options = {}) => eig(matrix, { method, options }).trace.counts;
const workspaceOf = (matrix) => Workspace.holding(toDense(matrix), true);

describe("scalar Jacobi", () => {
  test("a rotation takes 2a² from off², by an angle of at most π/4", () => {
    const work = workspaceOf(symmetrizedGaussian(6));
    const [before, pivot] = [offNorm(work.matrix), work.matrix.re(1, 4)];
    sweepHermitian(
      work,
      scheduleOf((_, visit) => visit(1, 4), 6),
      {},
    );
    expect(offNorm(work.matrix) ** 2).toBeCloseTo(before ** 2 - 2 * pivot ** 2, 12);
    expect(work.vectors!.re(1, 1)).toBeGreaterThanOrEqual(Math.SQRT1_2);
  });

  test("has the sweep counts of Papadimitriou's thesis", () => {
    const sweeps = (options) => countsOf(indexSum(64), "jacobi", options).sweeps;
    expect([sweeps({}), sweeps({ "davies-modi": true })]).toEqual([6, 5]);
    expect(sweeps({ ordering: "sameh" })).toBe(6);
    expect(sweeps({ ordering: "sameh", "davies-modi": true })).toBe(5);
    expect(sweeps({ ordering: "x" })).toBe(14);
    expect(countsOf(indexSum(32), "jacobi", { stop: "norm" })).toMatchObject({
      sweeps: 6,
      rotations: 2976,
    });
  });

  test("the classical order and thresholds save rotations", () => {
    const matrix = symmetrizedGaussian(50);
    const [cyclic, classical, threshold] = [
      {},
      { ordering: "classical" },
      { threshold: "kahan-corneil" },
    ].map((options) => countsOf(matrix, "jacobi", options));
    expect(classical.rotations).toBeLessThan(0.7 * cyclic.rotations);
    expect(threshold.rotations).toBeLessThan(0.8 * cyclic.rotations);
    expect(threshold.sweeps).toBeGreaterThan(cyclic.sweeps);
  });

  test.each(["row-cyclic", "classical"])(
    "%s keeps every digit of a graded definite matrix",
    (ordering) => {
      // D(I + 11ᵀ)D is so graded that its eigenvalues are its Cholesky pivots, d²(k + 2)/(k + 1).
      const size = (i) => 10 ** (-9 * ((5 * i) % 12));
      const matrix = fullFrom(square(12), (i, j) => (i === j ? 2 : 1) * (size(i) * size(j)));
      const exact = Array.from({ length: 12 }, (_, k) => (10 ** (-18 * k) * (k + 2)) / (k + 1));
      const { values, checks } = eig(matrix, { method: "jacobi", options: { ordering } });
      expect(checks.summary).toMatch(/about 1\d correct digits in every value/);
      expect(relativeError(values.re, exact.reverse())).toBeLessThan(1e-14);
    },
  );
});

describe("the Davies–Modi finish", () => {
  const options = { ordering: "tournament", "davies-modi": true };

  test("collapses the off-diagonal norm in one step", () => {
    const result = expectGoodHermitianEig(indexSum(64), { method: "jacobi", options });
    const [before, after] = curveOf(result, "jacobi-off").slice(-2);
    expect(result.trace.counts.finish).toBe(1);
    expect(after).toBeLessThan(1e-6 * before);
  });

  test("does not fire on a multiple eigenvalue", () => {
    const values = Float64Array.from({ length: 24 }, (_, i) => Math.max(1, i - 6));
    const matrix = withEigenvalues(values, "real", new Random(1));
    const { trace } = expectGoodHermitianEig(matrix, { method: "jacobi", options }, values);
    expect(trace.counts.finish).toBeUndefined();
  });
});

describe("block Jacobi", () => {
  const loose = { tolerance: 1e-7, pivot: "never" };

  test("sweeps depend on the number of blocks, and words halve as blocks double", () => {
    const [narrow, wide] = [8, 16].map((block) =>
      countsOf(symmetrizedGaussian(128), "block-jacobi", { ...loose, block }),
    );
    const smaller = countsOf(symmetrizedGaussian(64), "block-jacobi", { ...loose, block: 8 });
    expect([narrow.sweeps, wide.sweeps, smaller.sweeps]).toEqual([6, 5, 5]);
    expect(narrow.words / narrow.sweeps / (wide.words / wide.sweeps)).toBeCloseTo(2, 0);
  });

  const hostile = defineTask(
    "hostile-round",
    ...solving((subproblem, { pivoting }) => {
      const outcome = solveDirectly(subproblem);
      const nearest = bestAssignment(4, (i, j) => subproblem.vectors.re(i, j) ** 2);
      const exchanged = [2, 3, 0, 1].map((j) => nearest[j]);
      for (const side of [subproblem.all, subproblem.matrix.transpose()])
        permuteColumns(side, exchanged);
      if (pivoting) pivotVectors(subproblem, pivoting);
      return outcome;
    }),
  );

  test.each([undefined, "lu", "qr"])("only pivoting rescues a hostile solver: %s", (pivoting) => {
    setThreads(1);
    const work = workspaceOf(symmetrizedGaussian(24));
    const schedule = scheduleOf(ORDERINGS["row-cyclic"], 12);
    for (let sweep = 0; sweep < 10; sweep++)
      sweepBlocks(work, { width: 2, schedule, task: hostile, settings: { pivoting } });
    expect(offNorm(work.matrix) < 1e-12).toBe(pivoting !== undefined);
  });
});

describe("block Jacobi with thresholds", () => {
  const method = "block-jacobi-threshold";

  test("Method 1 reaches block diagonal form in six sweeps", () => {
    const { trace } = expectGoodHermitianEig(indexSum(64), {
      method,
      options: { variant: "method-1", block: 2 },
    });
    expect(trace.counts.sweeps).toBe(6);
    expect(trace.stages.map(({ id }) => id)).toContain("diagonal-blocks");
  });

  test("the threshold trades sweeps for subproblems", () => {
    const [without, withIt] = ["variant-1", "variant-2"].map((variant) =>
      countsOf(symmetrizedGaussian(64), method, { variant, block: 4 }),
    );
    expect(withIt.sweeps).toBeGreaterThan(without.sweeps);
    expect(withIt.subproblems).toBeLessThan(without.subproblems);
  });
});

describe("recursive Jacobi", () => {
  const method = "recursive-jacobi";

  test("orders follow n → 2⌊n^f⌋", () => {
    const orders = (f) => recursiveOrders(512, { exponents: [f], base: 4, levels: 99 });
    expect(orders(0.4)).toEqual([512, 24, 6, 4, 2]);
    expect(orders(0.6)).toEqual([512, 84, 28, 14, 8, 6, 4]);
  });

  test("one level is block Jacobi, and more add flops but hardly sweeps", () => {
    const matrix = symmetrizedGaussian(32);
    const [one, two] = [1, 2].map((depth) =>
      countsOf(matrix, method, { exponent: 0.6, base: 4, depth }),
    );
    expect(one).toEqual(countsOf(matrix, "block-jacobi", { block: 8 }));
    expect([one.depth, two.depth]).toEqual([1, 2]);
    expect(two.flops).toBeGreaterThan(one.flops);
    expect(Math.abs(two.sweeps - one.sweeps)).toBeLessThanOrEqual(2);
  });

  test("works with Strassen's product, and refuses exponents that rise", () => {
    expectGoodHermitianEig(symmetrizedGaussian(57), {
      method,
      options: { exponent: 0.7, depth: 1, strassen: true },
    });
    expect(() => countsOf(indexSum(4), method, { exponent: "0.4, 0.6" })).toThrow("never rise");
  });
});
