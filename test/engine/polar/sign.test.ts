import { describe, expect, test } from "vitest";
import { fullFrom, square } from "../../../src/engine/gallery/assemble";
import { randomFull } from "../../../src/engine/gallery/random";
import { withEigenvalues } from "../../../src/engine/gallery/spectrum";
import { Random } from "../../../src/engine/random";
import { hermitianFamilies, nonsymmetricFamilies } from "../../support/families";
import { adjoint, distance, entry, identity, plus, product } from "../../support/reference";
import { fromRows } from "../../support/rows";
import { attempt, fact, failuresAfter, passing, times } from "../../support/tasks";
import { FIELDS } from "../../support/views";

const gaussian = (order, field = "real") => randomFull(square(order), field, new Random(4));

describe.each([
  ["newton", {}],
  ["newton", { scaling: true }],
  ["pade", {}],
])("%s %o", (method, options) => {
  const sign = (matrix) => passing({ task: "sign", method, options }, matrix);

  test.each(FIELDS)("counts the eigenvalues of a %s matrix in each half-plane", (field) => {
    for (const order of [0, 1, 2, 30, 70]) {
      const a = gaussian(order, field);
      const result = sign(a);
      const { S } = result.factors!;
      const { re } = passing({ task: "eig" }, a).values;
      expect(fact(result, "right-count")).toBe(re.filter((x) => x > 0).length);
      expect(distance(product(S, S), identity(order))).toBeLessThan(1e-10);
      expect(distance(product(S, a), product(a, S))).toBeLessThan(1e-9);
    }
  });

  test.each([1e-300, 1, 1e300])("a far from normal triangle, times %d", (size) => {
    const { S } = sign(
      times(
        fromRows([
          [3, 1e6],
          [0, -1],
        ]),
        size,
      ),
    ).factors!;
    expect(
      distance(
        S,
        fromRows([
          [1, 5e5],
          [0, -1],
        ]),
      ),
    ).toBeLessThan(1e-8);
  });

  test("the sign of [0 A; Aᴴ 0] holds the polar factor of A", () => {
    const embed = (m) =>
      fullFrom(
        square(10),
        (i, j) => (i < 5 === j < 5 ? 0 : entry(i < 5 ? m : adjoint(m), i % 5, j % 5)),
        "complex",
      );
    const a = gaussian(5, "complex");
    const { U } = passing({ task: "polar" }, a).factors!;
    expect(distance(sign(embed(a)).factors!.S, embed(U))).toBeLessThan(1e-13);
  });

  test("eigenvalues on the imaginary axis are refused, even where rounding would hide them", () => {
    const skew = plus(gaussian(6), adjoint(gaussian(6)), -1);
    const singular = withEigenvalues([-1, 0, 2], "real", new Random(1));
    for (const a of [
      fromRows([[0]]),
      fromRows([
        [0, 1],
        [-1, 0],
      ]),
      skew,
      singular,
    ]) {
      expect(() => sign(a)).toThrow(/imaginary axis/);
    }
  });
});

test("auto verifies every family, or finds an eigenvalue at the axis", () => {
  for (const family of [...hermitianFamilies, ...nonsymmetricFamilies]) {
    for (const field of FIELDS) {
      const { matrix } = family.make(12, field);
      try {
        passing({ task: "sign" }, matrix);
      } catch (error) {
        expect(error.message, family.name).toMatch(/imaginary axis/);
        const { values, matrix: summary } = attempt({ task: "eig" }, matrix);
        const smallest = attempt({ task: "svd" }, matrix).values.re[11];
        const nearest = Math.min(smallest, ...values.re.map(Math.abs));
        expect(nearest, family.name).toBeLessThanOrEqual(1e-13 * summary.frobenius);
      }
    }
  }
});

test("a Padé step of p terms is worth log₂p + 1 Newton steps", () => {
  const counts = (method, options) =>
    passing({ task: "sign", method, options }, gaussian(30)).trace.counts;
  const newton = counts("newton", {});
  expect(newton["lu-inversions"]).toBe(newton["sign-steps"]);
  for (const terms of [1, 2, 4, 8]) {
    const pade = counts("pade", { terms });
    expect(pade["sign-steps"]).toBe(Math.ceil(newton["sign-steps"] / (Math.log2(terms) + 1)));
    expect(pade["lu-inversions"]).toBe(terms * pade["sign-steps"]);
  }
});

test("the checks catch an involution that commutes with A but is not its sign", () => {
  const a = gaussian(8);
  const factors = { S: fullFrom(square(8), (i, j) => Number(i === j)), N: a };
  const change = { factors, values: { re: new Float64Array(8).fill(1) } };
  expect(failuresAfter(passing({ task: "sign" }, a), change, a)).toEqual(["half-plane"]);
});
