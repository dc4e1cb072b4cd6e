import { describe, expect, test } from "vitest";
import { fullFrom, square } from "../../../src/engine/gallery/assemble";
import { hilbert } from "../../../src/engine/gallery/classic";
import { graded, randomFull } from "../../../src/engine/gallery/random";
import { spacedValues, withSingularValues } from "../../../src/engine/gallery/spectrum";
import { Random } from "../../../src/engine/random";
import { curveOf, uniform } from "../../support/jacobi";
import { diagonalMatrix, entry, relativeError } from "../../support/reference";
import { fromRows } from "../../support/rows";
import { expectGoodSvd, svd } from "../../support/svd";
import { FIELDS } from "../../support/views";

const gaussian = (rows, cols, field = "real") =>
  randomFull({ rows, cols }, field, new Random(rows));
const sweepsOf = (matrix, method, options = {}) =>
  svd(matrix, { method, options }).trace.counts.sweeps;

describe("one-sided methods", () => {
  test.each(["jacobi", "block-jacobi", "batch-jacobi"])(
    "%s keeps values 250 decades apart",
    (method) => {
      for (const field of FIELDS) {
        // Orthogonal columns, whose lengths are the singular values, with a little of each in the next.
        const q = withSingularValues(square(36), new Array(36).fill(1), field, new Random(1));
        const sizes = Array.from({ length: 36 }, (_, j) => 10 ** (-7.2 * ((j * 7) % 36)));
        const mixed = (i, j) => {
          const [own, largest] = [entry(q, i, j), entry(q, i, 0)];
          const share = j === 0 ? 0 : 0.5;
          return {
            re: sizes[j] * (own.re + share * largest.re),
            im: sizes[j] * (own.im + share * largest.im),
          };
        };
        const { values } = svd(fullFrom(square(36), mixed, field), { method });
        expect(
          relativeError(
            values.re,
            sizes.toSorted((a, b) => b - a),
          ),
        ).toBeLessThan(1e-13);
      }
    },
  );

  test("jacobi promises digits in the small values only where scaling explains them", () => {
    const summary = (matrix) => svd(matrix, { method: "jacobi" }).checks.summary;
    expect(summary(graded(gaussian(30, 20), 0, 40))).toMatch(
      /about 1\d correct digits in every value/,
    );
    expect(summary(hilbert(20))).not.toContain("in every value");
  });

  test("jacobi forms no bidiagonal, and ends quadratically", () => {
    const result = svd(gaussian(100, 100), { method: "jacobi" });
    expect(result.trace.forms).toEqual([]);
    expect(result.trace.counts.sweeps).toBeLessThanOrEqual(11);
    expect(curveOf(result, "jacobi-rotations")[0]).toBe((100 * 99) / 2);
    const cosines = curveOf(result, "jacobi-cosine");
    expect(cosines.filter((cosine) => cosine < 1e-4 && cosine > 1e-14).length).toBeLessThanOrEqual(
      2,
    );
  });

  test("an exchange does not let two columns pass without meeting", () => {
    const passing = fromRows([
      [2, 0, 0],
      [0, 1, 2],
      [0, 0, 2],
    ]);
    expectGoodSvd(passing, { method: "jacobi" });
  });

  test("preconditioning saves sweeps on graded input", () => {
    const both = graded(gaussian(40, 28), 12, 12);
    const geometric = withSingularValues(
      square(64),
      spacedValues(64, "geometric", 1e10, new Random(1)),
      "real",
      new Random(1),
    );
    const saving = (matrix, method, options) =>
      sweepsOf(matrix, method, { ...options, preconditioned: false }) -
      sweepsOf(matrix, method, { ...options, preconditioned: true });
    expect(saving(both, "jacobi", {})).toBeGreaterThanOrEqual(2);
    expect(saving(geometric, "block-jacobi", { block: 8, reorder: "none" })).toBeGreaterThanOrEqual(
      10,
    );
  });

  test("only the cutoff discards tiny values", () => {
    const smallest = (cutoff) =>
      svd(diagonalMatrix([1, 1e-30]), {
        method: "jacobi",
        options: { preconditioned: true, cutoff },
      }).values.re[1];
    expect(smallest(false) / 1e-30).toBeCloseTo(1, 14);
    expect(smallest(true)).toBe(0);
  });
});

describe("the two-sided method", () => {
  const method = "block-jacobi-two-sided";

  test.each(["method-1", "method-2"])(
    "%s lowers the off-diagonal norm in every sweep",
    (variant) => {
      const result = svd(uniform(96, 96), { method, options: { variant, block: 12 } });
      const off = curveOf(result, "jacobi-off");
      expect(off.length).toBeLessThanOrEqual(10);
      expect(off.every((size, sweep) => sweep === 0 || size < off[sweep - 1])).toBe(true);
    },
  );

  test("Method 2 is Kogbetliantz's method for a 2 × 2 matrix, which takes one step", () => {
    const result = svd(
      fromRows([
        [1, 2],
        [3, -4],
      ]),
      { method },
    );
    expect(curveOf(result, "jacobi-off")).toEqual([0]);
  });

  test.each(["method-1", "method-2"])("%s does not shuffle a nearly diagonal matrix", (variant) => {
    const matrix = fullFrom(square(24), (i, j) =>
      i === j ? ((i * 5) % 24) - 11.3 : 1e-6 * Math.sin(i + j * j),
    );
    expect(sweepsOf(matrix, method, { variant, block: 3 })).toBeLessThanOrEqual(2);
  });

  test.each(["method-1", "method-2"])(
    "%s stays orthogonal over the many sweeps of equal values",
    (variant) => {
      const matrix = withSingularValues(square(120), new Array(120).fill(1), "real", new Random(1));
      const { checks } = svd(matrix, { method, vectors: true, options: { variant } });
      expect(checks.passed, checks.summary).toBe(true);
    },
  );

  test("refuses complex input", () => {
    expect(() => svd(gaussian(3, 3, "complex"), { method })).toThrow("the matrix is complex");
  });
});
