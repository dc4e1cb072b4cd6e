import { describe, expect, test } from "vitest";
import { PIVOT_RULES } from "../../../../src/engine/factor/pivot-rules";
import { fullFrom } from "../../../../src/engine/gallery/assemble";
import { hilbert, kahan, pivotGrowth, toeplitz } from "../../../../src/engine/gallery/classic";
import { hermitianFromLower } from "../../../../src/engine/gallery/random";
import { toFull } from "../../../../src/engine/matrix/sparse";
import { findTask } from "../../../../src/jobs/catalogue";
import { toOperand } from "../../../../src/jobs/problem";
import { svdFamilies } from "../../../support/families";
import { attempt, curveOf, gaussian, parse, scaledBy, verified } from "../../../support/linear";
import {
  adjoint,
  entry,
  orthogonalityRatio,
  product,
  relativeError,
  residualRatio,
} from "../../../support/reference";
import { FIELDS } from "../../../support/views";

const SHAPES = [
  [0, 0],
  [0, 3],
  [1, 1],
  [1, 4],
  [4, 1],
  [20, 20],
  [37, 18],
  [18, 37],
];
const QR_METHODS = ["householder", "pivoted", "cholesky-qr", "gram-schmidt"];
const real = (matrix) => ({ ...matrix, im: undefined });

describe.each(FIELDS)("%s", (field) => {
  const samples = [
    ...svdFamilies.flatMap((family) =>
      SHAPES.map(([rows, cols]) => family.make(rows, cols, field).matrix),
    ),
    gaussian(130, 110, field),
    ...[1e300, 1e-300].map((size) => scaledBy(gaussian(9, 9, field), size)),
  ];
  const gram = (order, rank) => {
    const x = gaussian(order, rank, field);
    const a = product(x, adjoint(x));
    return hermitianFromLower(field === "real" ? real(a) : a);
  };

  test.each(QR_METHODS)("qr/%s factors every family", (method) => {
    for (const a of samples) {
      const { Q, R, P } = verified(`qr/${method}`, [a]).factors;
      expect(residualRatio(P ? product(a, P) : a, product(Q, R))).toBeLessThan(35);
      expect(orthogonalityRatio(Q)).toBeLessThan(35);
    }
  });

  test.each(["auto", "scaled", "complete", "relative-complete"])(
    "lu with %s pivoting factors every family",
    (pivoting) => {
      for (const a of samples) {
        const { L, U, P, Q } = verified("lu", [a], { pivoting }).factors;
        expect(residualRatio(Q ? product(P, a, Q) : product(P, a), product(L, U))).toBeLessThan(35);
      }
    },
  );

  test.each(PIVOT_RULES)("lu with %s pivoting has Crout's form too", (pivoting) => {
    const { factors, values } = verified("lu", [gram(12, 20)], { pivoting, form: "crout" });
    expect(entry(toFull(factors.U), 5, 5)).toEqual({ re: 1, im: 0 });
    expect(entry(toFull(factors.L), 5, 5).re).toBe(values.re[5]);
  });

  test.each([0, 1, 70])("cholesky factors order %i at any scale", (order) => {
    for (const size of [1, 1e300, 1e-300]) {
      const a = scaledBy(gram(order, order + 5), size);
      const { factors, facts } = verified("cholesky", [a]);
      expect(residualRatio(a, product(factors.L, adjoint(factors.L)))).toBeLessThan(35);
      expect(facts.definiteness).toBe("certainly definite");
    }
  });

  test("pivoting finds the rank", () => {
    expect(verified("cholesky", [gram(30, 11)], { pivoted: true }).rank).toBe(11);
    expect(verified("qr/pivoted", [gram(30, 11)]).rank).toBe(11);
    expect(() => attempt("cholesky", [gram(30, 11)])).toThrow(/pivot 1\d is .*pivoted=true/);
  });
});

describe("lu", () => {
  const wilson = parse("5 7 9 10; 6 8 10 9; 7 10 8 7; 5 7 6 5");
  const orderOf = (a, pivoting) => verified("lu", [a], { pivoting }).factors.P;

  test("has Rutishauser's diagonal pivots, and the determinant under every rule", () => {
    expect(
      relativeError(verified("lu", [wilson], { pivoting: "diagonal" }).x, [5, -0.4, -5, 0.1]),
    ).toBeLessThan(1e-12);
    for (const pivoting of PIVOT_RULES) {
      expect(verified("lu", [wilson], { pivoting }).facts.determinant).toBeCloseTo(1, 11);
    }
    expect(verified("lu", [parse("0 1e200; 2e200 0")]).facts.determinant).toBe("-2.000000e400");
  });

  test.each(["scaled", "relative-partial", "relative-complete"])(
    "%s pivoting ignores the scale of rows",
    (rule) => {
      const a = gaussian(12, 12);
      const graded = fullFrom(a, (i, j) => entry(a, i, j).re * 2 ** (((7 * i) % 12) * 5));
      expect(orderOf(graded, rule)).toEqual(orderOf(a, rule));
      expect(orderOf(graded, "partial")).not.toEqual(orderOf(a, "partial"));
    },
  );

  test("turns to complete pivoting when the entries grow, unless told not to", () => {
    const a = fullFrom(
      { rows: 70, cols: 70 },
      (i, j) => entry(pivotGrowth(70, 1), i, j).re / (j === 69 ? i + 3 : 1),
    );
    expect(verified("lu", [a]).facts.pivoting).toBe("complete");
    expect(attempt("lu", [a], { pivoting: "partial" }).checks.passed).toBe(false);
  });

  test("names a zero pivot", () => {
    const result = verified("lu", [parse("1 2; 2 4")]);
    expect(result.warnings[0]).toMatch(/^Pivot 2 is zero/);
    expect(result.condition).toBe(Infinity);
    expect(() => attempt("lu", [parse("0 1; 1 0")], { pivoting: "diagonal" })).toThrow(
      /Pivot 1 is zero/,
    );
  });
});

describe("cholesky", () => {
  test("gives Rutishauser's factor", () => {
    const { x } = verified("cholesky", [parse("37 5 12 2; 5 62 58 -1; 12 58 66 17; 2 -1 17 30")]);
    expect(
      relativeError(x.map(Math.sqrt), [6.08276253, 7.83098489, 3.20574077, 0.00654869]),
    ).toBeLessThan(1e-6);
  });

  test("has three verdicts", () => {
    const verdicts = [9, 10, 11, 12].map(
      (n) => verified("cholesky", [hilbert(n)]).facts.definiteness,
    );
    expect(verdicts.map((verdict) => /undecidable/.test(verdict))).toEqual([
      false,
      false,
      true,
      true,
    ]);
    expect(() => attempt("cholesky", [hilbert(20)])).toThrow(/to working precision/);
    expect(() => attempt("cholesky", [parse("1 2; 2 1")])).toThrow(
      /not positive definite: pivot 2 is -3.*lu/,
    );
  });

  test("stays within a band", () => {
    const l = toFull(verified("cholesky", [toeplitz(150, [1, -4, 7, -4, 1], 2)]).factors.L);
    expect(l.re.filter((x) => x !== 0)).toHaveLength(150 + 149 + 148);
  });

  test("refuses what has no factor", () => {
    expect(() => attempt("cholesky", [parse("0 1; 1 0")], { pivoted: true })).toThrow(
      /not positive semidefinite/,
    );
    expect(() => attempt("cholesky", [parse("2 1; 0 2")])).toThrow(/not symmetric/);
  });
});

describe("qr", () => {
  const withTriangle = (t) => {
    const { Q } = verified("qr", [gaussian(120, 16)]).factors;
    return real(
      product(
        Q,
        fullFrom({ rows: 16, cols: 16 }, (i, j) => (i < j ? t : Number(i === j))),
      ),
    );
  };

  test("cholesky-qr takes a block from each Gram matrix, and adapts its size", () => {
    expect(curveOf(verified("qr/cholesky-qr", [gaussian(1000, 32)]), "gram-block")).toEqual([
      16, 16,
    ]);
    const firstBlock = (t) =>
      curveOf(verified("qr/cholesky-qr", [withTriangle(t)]), "gram-block")[0];
    expect([1e-8, 0.2, 0.3, 0.9, 1.1, 1e8].map(firstBlock)).toEqual([16, 16, 12, 2, 1, 1]);
    expect(attempt("qr/cholesky-qr", [withTriangle(10)], { threshold: 1e300 }).checks.passed).toBe(
      false,
    );
  });

  test("gram-schmidt orthogonalizes again only where it must", () => {
    const repeats = (a) => verified("qr/gram-schmidt", [a]).trace.counts.reorthogonalizations ?? 0;
    expect(repeats(gaussian(100, 20))).toBe(0);
    expect(repeats(hilbert(9))).toBeGreaterThan(0);
    expect(attempt("qr/gram-schmidt", [hilbert(9)], { shrinkage: 0 }).checks.passed).toBe(false);
  });

  test("gram-schmidt starts over when small losses compound", () => {
    const a = real(product(verified("qr", [gaussian(30, 30)]).factors.Q, kahan(30, 1.2)));
    expect(verified("qr/gram-schmidt", [a]).warnings[0]).toMatch(/repeated/);
  });
});

test.each([
  ["qr", "R"],
  ["lu", "U"],
  ["cholesky", "L"],
  ["inverse", "X"],
])("the checks of %s catch a spoilt %s", (task, name) => {
  const matrix = parse("4 1; 1 3");
  const { values, factors } = verified(task, [matrix]);
  factors[name].re[0] *= 1 + 1e-11;
  const problem = { a: toOperand({ name: "A", matrix }), vectors: true, options: {} };
  expect(findTask(task).verify(problem, { values, factors })[0].passed).toBe(false);
});
