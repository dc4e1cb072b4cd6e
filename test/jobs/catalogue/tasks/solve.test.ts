import { describe, expect, test } from "vitest";
import { fullFrom } from "../../../../src/engine/gallery/assemble";
import { hilbert, pivotGrowth, toeplitz } from "../../../../src/engine/gallery/classic";
import { toSparse } from "../../../../src/engine/matrix/sparse";
import { findTask } from "../../../../src/jobs/catalogue";
import { toOperand } from "../../../../src/jobs/problem";
import {
  attempt,
  column,
  curveOf,
  gaussian,
  parse,
  scaledBy,
  verified,
} from "../../../support/linear";
import {
  adjoint,
  distance,
  frobenius,
  identity,
  product,
  relativeError,
  residualRatio,
} from "../../../support/reference";
import { FIELDS } from "../../../support/views";

/** Small integers, so that products are exact and the solution is known to the last bit. */
const integers = (rows, cols, field, seed) => {
  const a = scaledBy(gaussian(rows, cols, field, seed), 50);
  return { ...a, re: a.re.map(Math.round), im: a.im?.map(Math.round) };
};
const inField = (a, ...fields) => (fields.includes("complex") ? a : { ...a, im: undefined });

/** The Hilbert matrix times the least common multiple of 1 to 23. */
const wholeHilbert = (n) => fullFrom({ rows: n, cols: n }, (i, j) => 5354228880 / (i + j + 1));

describe.each(FIELDS)("%s A", (field) => {
  test.each([
    ["solve/gauss", {}],
    ["solve/gauss", { pivoting: "relative-complete" }],
    ["solve/cholesky", {}],
    ["solve/exchange", {}],
    ["solve/exchange", { pivoting: "partial" }],
  ])("%s %o is exact to rounding, within its own bound", (name, options) => {
    for (const order of [0, 1, 7, 110]) {
      const g = integers(order, order, field, 1);
      const a = name === "solve/cholesky" ? inField(product(g, adjoint(g)), field) : g;
      for (const sideField of FIELDS) {
        const x = integers(order, 3, sideField, 2);
        const b = inField(product(a, x), field, sideField);
        for (const [stored, size] of [
          [a, 1],
          [toSparse(a), 2 ** 960],
          [a, 2 ** -1000],
        ]) {
          const { factors, facts } = verified(
            name,
            [scaledBy(stored, size), scaledBy(b, size)],
            options,
          );
          expect(facts["forward-error"]).toBeLessThan(1e-15);
          expect(distance(factors.X, x)).toBeLessThanOrEqual(facts["forward-error"] * frobenius(x));
        }
      }
    }
  });

  test.each(["complete", "partial"])(
    "inverts with %s pivoting, and solves estimate that condition number",
    (pivoting) => {
      for (const order of [0, 1, 5, 110]) {
        const a = gaussian(order, order, field);
        const { factors, condition, pivots } = verified("inverse", [a], { pivoting });
        expect(residualRatio(identity(order), product(factors.X, a))).toBeLessThan(35 * condition!);
        expect(pivots).toHaveLength(order);
        for (const name of ["solve/gauss", "solve/exchange"]) {
          const estimate = verified(name, [a, gaussian(order, 1)], { pivoting }).condition!;
          expect(estimate / condition!).toBeGreaterThan(1 / 3);
          expect(estimate / condition!).toBeLessThan(1 + 1e-10);
        }
      }
    },
  );
});

describe("solve", () => {
  test("refinement gains a constant factor a pass", () => {
    const a = wholeHilbert(10);
    const b = inField(product(a, column(...Array(10).fill(1))));
    const refined = verified("solve/gauss", [a, b]);
    const [first, second, third] = curveOf(refined, "refinement");
    expect(refined.x).toEqual(Array(10).fill(1));
    expect(Math.max(second / first, third / second)).toBeLessThan(1e-3);
    const raw = verified("solve/gauss", [a, b], { passes: 0 });
    expect(relativeError(raw.x, refined.x)).toBeGreaterThan(1e-7);
    expect(relativeError(raw.x, refined.x)).toBeLessThan(raw.facts["forward-error"]);
  });

  test("only the relative rules escape Rutishauser's trap", () => {
    const system = [parse("2 1 1; 1 1e-20 0; 1 0 1e-20"), column(-1, 0, 0)];
    for (const pivoting of ["partial", "complete"]) {
      expect(() => attempt("solve/gauss", system, { pivoting })).toThrow(
        /pivot 3 is zero.*relative-partial/,
      );
    }
    for (const pivoting of ["relative-partial", "relative-complete", "auto"]) {
      expect(
        relativeError(verified("solve/gauss", system, { pivoting }).x, [5e-21, -0.5, -0.5]),
      ).toBeLessThan(1e-15);
    }
  });

  test("auto says what it found", () => {
    const choice = (a) => {
      const { method, reason, warnings } = verified("solve", [parse(a), column(1, 2)]);
      return [method, reason, ...warnings].join(" ");
    };
    expect(choice("2 1; 1 2")).toMatch(/^cholesky .*definite/);
    expect(choice("2 0; 1 2")).toMatch(/^gauss .*triangular/);
    expect(choice("1e9 2e9; 1 3")).toMatch(/^gauss .*graded/);
    expect(choice("1 2; 2 1")).toMatch(/^gauss .*Fell back from cholesky.*pivot 2/);
  });

  test("survives growth and the widest grading", () => {
    expect(verified("solve", [pivotGrowth(150, 1), gaussian(150, 1)]).facts.pivoting).toBe(
      "complete",
    );
    const a = parse("1e300 1e300; 1e-300 -1e-300");
    expect(relativeError(verified("solve", [a, column(3e300, 1e-300)]).x, [2, 1])).toBeLessThan(
      1e-15,
    );
    expect(() => attempt("solve", [parse("1e-300"), column(1e300)])).toThrow("out-of-range");
  });

  test.each(["auto", "gauss", "exchange"])(
    "%s refuses a singular matrix, even with a consistent side",
    (method) => {
      for (const a of [
        "1 2 3; 4 5 6; 7 8 9",
        "0 0 0; 0 0 0; 0 0 0",
        "0.1 0.2 0.3; 0.2 0.4 0.6; 1 5 2",
      ].map(parse)) {
        for (const b of [column(6, 15, 24), column(0, 0, 0), column(1, 0, 0)]) {
          expect(() => attempt(`solve/${method}`, [a, b])).toThrow(/singular.*pivot \d.*lstsq/);
        }
      }
    },
  );

  test("answers a numerically singular system only when forced", () => {
    const system = [hilbert(20), gaussian(20, 1)];
    expect(() => attempt("solve", system)).toThrow(/singular to working precision/);
    expect(verified("solve", system, { force: true }).checks.summary).toMatch(/none of its digits/);
  });

  test("takes a row vector, and refuses other shapes", () => {
    expect(verified("solve", [parse("2 0; 0 4"), parse("2 8")]).x).toEqual([1, 2]);
    expect(() => attempt("solve", [parse("2 0; 0 4"), parse("1 2 3")])).toThrow(
      /needs 2 rows.*1 × 3/,
    );
    expect(() => attempt("solve", [parse("1 2"), parse("1")])).toThrow(/square.*lstsq/);
  });

  test.each(["solve", "lstsq"])("%s checks a sparse system that could never be dense", (task) => {
    const n = 100_000;
    const b = fullFrom({ rows: n, cols: 1 }, (i) => (i === 0 || i === n - 1 ? 3 : 2));
    const [a, sides] = [toeplitz(n, [-1, 4, -1], 1), b].map((matrix) =>
      toOperand({ name: "", matrix }),
    );
    const passes = (re) =>
      findTask(task).verify({ a, b: sides, vectors: false, options: {} }, { values: { re } })[0]
        .passed;
    expect(passes(new Float64Array(n).fill(1))).toBe(true);
    expect(passes(new Float64Array(n).fill(1.001))).toBe(false);
  });
});

describe("inverse", () => {
  test("gives Rutishauser's inverse and dependence", () => {
    expect(
      relativeError(verified("inverse", [parse("1 10; 1 5")]).factors.X.re, [-1, 0.2, 2, -0.2]),
    ).toBeLessThan(1e-15);
    expect(() => attempt("inverse", [parse("1 2 3; 2 3 4; 3 4 5")])).toThrow(
      /rank is 2 of 3. Row 2 is a combination of rows 1 and 3. pinv/,
    );
  });

  test("does not take a small row or column for a dependent one", () => {
    const x = verified("inverse", [parse("1 1e-30; 1e-40 2e-70")]).factors.X.re;
    expect(relativeError(x, [2, -1e30, -1e40, 1e70])).toBeLessThan(1e-14);
  });
});

describe("lstsq", () => {
  describe.each(FIELDS)("%s", (field) => {
    test.each(["qr", "svd", "barlow", "gram-schmidt"])(
      "%s fits tall matrices at any scale",
      (method) => {
        for (const [rows, cols] of [
          [0, 0],
          [3, 0],
          [1, 1],
          [9, 9],
          [90, 60],
        ]) {
          for (const sideField of FIELDS) {
            const [a, b] = [gaussian(rows, cols, field), gaussian(rows, 2, sideField)];
            for (const size of [1, 2 ** 1000, 2 ** -1000]) {
              const { factors, rank, facts } = verified(`lstsq/${method}`, [
                scaledBy(a, size),
                scaledBy(b, size),
              ]);
              const fit = product(a, factors.X);
              expect(rank).toBe(cols);
              expect(residualRatio(product(adjoint(a), b), product(adjoint(a), fit))).toBeLessThan(
                35,
              );
              expect(facts["residual-norm"] / size).toBeCloseTo(distance(fit, b), 10);
            }
          }
        }
      },
    );

    test.each([
      [30, 20, 8],
      [20, 30, 8],
      [20, 30, 20],
      [4, 4, 0],
      [0, 3, 0],
    ])("%i × %i of rank %i gets the least norm", (rows, cols, rank) => {
      const [left, right] = [gaussian(rows, rank, field), gaussian(cols, rank, field, 5)];
      const a = inField(product(left, adjoint(right)), field);
      const shortest = product(right, gaussian(rank, 1, "complex"));
      for (const method of ["qr", "svd", "barlow"]) {
        const result = verified(`lstsq/${method}`, [a, product(a, shortest)]);
        expect(result.rank).toBe(rank);
        expect(distance(result.factors.X, shortest)).toBeLessThanOrEqual(
          1e-11 * frobenius(shortest),
        );
        expect(result.checks.list.map(({ name }) => name)).toContain("least-norm");
        verified(`lstsq/${method}`, [a, gaussian(rows, 1)]);
      }
    });
  });

  test.each(["qr", "svd", "barlow", "gram-schmidt"])(
    "%s gives Rutishauser's examples",
    (method) => {
      const fibonacci = [parse("8 21; 13 34; 21 55; 34 89"), column(13, 21, 34, 55)];
      expect(verified(`lstsq/${method}`, fibonacci).x).toEqual([-1, 1]);
      const damped = verified(
        `lstsq/${method}`,
        [parse("1 1 1; 1 1 1; 1 1 1; 1 1.01 0.99999"), column(1, 1, 1, 2)],
        { damping: 1e-3 },
      );
      expect(relativeError(damped.x, [-48.42311, 97.99754, -48.56953])).toBeLessThan(1e-6);
    },
  );

  test("a graded column counts unless a tolerance is given", () => {
    const system = [parse("1 1e-30; 1 2e-30; 1 3e-30"), column(3, 5, 7)];
    expect(relativeError(verified("lstsq", system).x, [1, 2e30])).toBeLessThan(1e-14);
    expect(verified("lstsq", system, { tolerance: 1e-12 }).rank).toBe(1);
  });

  test("truncates the SVD at a given rank", () => {
    const result = verified("lstsq", [parse("4 0; 0 1; 0 0"), column(8, 1, 1)], { rank: 1 });
    expect([result.method, ...result.x]).toEqual(["svd", 2, 0]);
  });

  test("Rust's truncation drops the terms below the noise", () => {
    const system = [parse("4 0 0; 0 2 0; 0 0 1"), column(8, 0.01, 1)];
    expect(verified("lstsq/svd", system, { noise: 0.1 }).x).toEqual([2, 0, 1]);
  });

  test("adjusts Rutishauser's table to zero third differences", () => {
    const a = parse(
      "1 0 0 0 0; 0 1 0 0 0; 0 0 1 0 0; 0 0 0 1 0; 0 0 0 0 1; 1 -3 3 -1 0; 0 1 -3 3 -1",
    );
    const b = column(230259, 239790, 248491, 256495, 263906, 0, 0);
    const { x } = verified("lstsq", [a, b], { constraints: 2 });
    expect(relativeError(x, [230283.11, 239740.94, 248493.49, 256540.74, 263882.71])).toBeLessThan(
      3e-8,
    );
    expect(() =>
      attempt("lstsq", [parse("1 0; 0 1; 1 1; 2 2"), column(1, 1, 1, 1)], { constraints: 2 }),
    ).toThrow(/Constraint 2 depends/);
  });

  test.each(FIELDS)("constraints and total least squares take %s problems", (field) => {
    const system = [gaussian(30, 8, field), gaussian(30, 1, "complex")];
    verified("lstsq/gram-schmidt", system, { constraints: 3 });
    verified("lstsq/svd", system, { total: true });
  });

  test("total least squares fits the nearest line, if it is not vertical", () => {
    const { x, facts } = verified("lstsq", [column(2, 1), column(1, 2)], { total: true });
    expect(relativeError([x[0], facts["correction-norm"]], [1, 1])).toBeLessThan(1e-14);
    expect(() => attempt("lstsq", [column(1, 0), column(0, 2)], { total: true })).toThrow(
      /no solution/,
    );
  });

  test("auto never drops an option that changes the problem", () => {
    const square = [parse("2 1; 1 2"), column(1, 2)];
    expect(() => attempt("lstsq", square, { total: true, damping: 1 })).toThrow(/not combine/);
    expect(() => attempt("lstsq", square, { rank: 1, constraints: 1 })).toThrow(/together/);
    expect(verified("solve", square, { pivoting: "complete" }).method).toBe("gauss");
  });

  test("QR's estimate is close below the SVD's condition number", () => {
    const system = [gaussian(60, 50), gaussian(60, 1)];
    const [estimate, exact] = ["qr", "svd"].map((id) => verified(`lstsq/${id}`, system).condition!);
    expect(estimate).toBeGreaterThan(exact / 2);
    expect(estimate).toBeLessThan(exact);
  });

  test("a side orthogonal to the range gives zero", () => {
    expect(Math.abs(verified("lstsq", [column(1, 1, 1), column(1, -2, 1)]).x[0])).toBeLessThan(
      1e-30,
    );
  });

  test("gram-schmidt names a dependent column", () => {
    expect(() => attempt("lstsq/gram-schmidt", [parse("1 2; 2 4; 3 6"), column(1, 1, 1)])).toThrow(
      /column 2 depends.*qr and svd/,
    );
  });
});
