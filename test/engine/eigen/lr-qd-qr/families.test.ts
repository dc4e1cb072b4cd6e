import { describe, expect, test } from "vitest";
import { gluedWilkinson } from "../../../../src/engine/gallery/classic";
import { poisson } from "../../../../src/engine/gallery/operators";
import { hermitianFromLower, randomBand } from "../../../../src/engine/gallery/random";
import type { Field } from "../../../../src/engine/matrix/matrix";
import { Random } from "../../../../src/engine/random";
import { permute } from "../../../../src/engine/structure/permute";
import { solve } from "../../../../src/jobs/solve";
import { eig, expectGoodHermitianEig, randomHermitian } from "../../../support/eig";
import { hermitianFamilies } from "../../../support/families";
import { times } from "../../../support/tasks";

const REDUCING = ["qd", "parallel-qr"];

const band = (order, lower, field: Field = "real") =>
  hermitianFromLower(
    randomBand({ rows: order, cols: order }, { lower, upper: 0 }, field, new Random(order)),
  );

function scattered(matrix) {
  const order = Int32Array.from({ length: matrix.rows }, (_, i) => (37 * i) % matrix.rows);
  return permute(matrix, { rows: order, cols: order });
}

const SUBSETS = [
  { k: 5, which: "smallest" },
  { k: 6 },
  { k: 4, near: { re: 0.77, im: 0 } },
  { k: 2, near: { re: 100, im: 0 } },
  { options: { interval: "0.9,2.1" } },
  { k: 3, which: "smallest", options: { interval: "3.1,7" } },
  { options: { interval: "100,200" } },
] as const;

describe.each(["lr", "lr-cholesky", "profile-qr", ...REDUCING])("%s", (method) => {
  test.each(hermitianFamilies)("$name", (family) => {
    for (const order of [0, 1, 2, 3, 14]) {
      const { matrix, values } = family.make(order, "real");
      expectGoodHermitianEig(matrix, { method }, values);
    }
  });

  test.each([1e-300, 1e300])("entries near %d", (size) => {
    const matrix = band(12, 2);
    expectGoodHermitianEig(
      times(matrix, size),
      { method },
      eig(matrix).values.re.map((x) => x * size),
    );
  });

  test("complex input", () => {
    for (const matrix of [randomHermitian(9, "complex"), band(20, 2, "complex")]) {
      const attempt = () => expectGoodHermitianEig(matrix, { method, k: 2 });
      if (REDUCING.includes(method)) attempt();
      else expect(attempt).toThrow("is complex");
    }
  });

  test.each([
    ["a scattered grid, with double values", scattered(poisson(64, 2))],
    ["localized vectors", band(60, 1)],
    ["tight clusters", gluedWilkinson(63, 21, 1e-9)],
    ["separate blocks", gluedWilkinson(63, 7, 0)],
  ])("subsets of %s", (_, matrix) => {
    for (const subset of SUBSETS) {
      const { values } = eig(matrix, { ...subset, method: "divide-conquer" });
      const found = eig(matrix, { ...subset, method, vectors: true });
      expect(found.checks.passed, found.checks.summary).toBe(true);
      expect(found.checks.list.map(({ name }) => name)).toContain("inertia");
      expect(found.values.re).toHaveLength(values.re.length);
      values.re.forEach((value, i) => expect(found.values.re[i]).toBeCloseTo(value, 12));
    }
  });

  test("keeps what has converged when it is stopped", () => {
    let polls = 0;
    const inputs = [{ name: "A", matrix: poisson(80, 1) }];
    const result = solve({ task: "eig", method }, inputs, { stopRequested: () => ++polls > 30 });
    const all = eig(inputs[0].matrix).values.re;
    expect([result.converged, result.totalValues]).toEqual([false, 80]);
    expect(result.values.re.length).toBeGreaterThan(0);
    for (const value of result.values.re)
      expect(all.some((x) => Math.abs(x - value) < 1e-13)).toBe(true);
  });
});
