import { describe, expect, test } from "vitest";
import { fullFrom } from "../../../../src/engine/gallery/assemble";
import { hermitianFromLower, randomFull } from "../../../../src/engine/gallery/random";
import { withEigenvalues } from "../../../../src/engine/gallery/spectrum";
import { Random } from "../../../../src/engine/random";
import { geigTask } from "../../../../src/jobs/catalogue/tasks/geig/task";
import { poseProblem } from "../../../../src/jobs/problem";
import { solve } from "../../../../src/jobs/solve";
import { symmetricTridiagonal } from "../../../support/eig";
import {
  adjoint,
  diagonalMatrix,
  distance,
  frobenius,
  product,
  relativeError,
} from "../../../support/reference";
import { fromRows } from "../../../support/rows";
import { FIELDS } from "../../../support/views";

const inputsOf = (a, b) => [a, b].map((matrix, i) => ({ name: "AB"[i], matrix }));
const geig = (a, b, request = {}) => solve({ task: "geig", ...request }, inputsOf(a, b));
const range = (length, entry) => Array.from({ length }, (_, i) => entry(i));
const diagonal = (entries) => symmetricTridiagonal(entries, []);
const ascending = (values) => Float64Array.from(values).sort();

/** Hides a pencil behind a congruence of condition number 3, which keeps its eigenvalues. */
function disguise(a, b, field) {
  const stretches = Float64Array.from(range(a.rows, (i) => 1 + (2 * i) / a.rows));
  const x = withEigenvalues(stretches, field, new Random(a.rows));
  return [a, b].map((matrix) => {
    const { im, ...real } = product(adjoint(x), matrix, x);
    return hermitianFromLower(field === "real" ? real : { ...real, im });
  });
}

function expectPencil([a, b], request, known, tolerance = 1e-11) {
  const [full, alone] = [true, false].map((vectors) => geig(a, b, { ...request, vectors }));
  for (const { checks, values, errorBounds, warnings } of [full, alone]) {
    expect(checks.passed, checks.summary).toBe(true);
    expect(warnings.join()).not.toContain("Fell back");
    expect(relativeError(values.re, ascending(known))).toBeLessThanOrEqual(tolerance);
    ascending(known).forEach((x, i) =>
      expect(Math.abs(values.re[i] - x)).toBeLessThanOrEqual(errorBounds![i]),
    );
  }
  const { V } = full.factors!;
  const error = distance(product(a, V), product(b, V, diagonalMatrix(full.values.re)));
  const size = (frobenius(a) + Math.max(0, ...known.map(Math.abs)) * frobenius(b)) * frobenius(V);
  expect(error).toBeLessThanOrEqual(35 * a.rows * Number.EPSILON * size);
  return full;
}

describe.each(["cholesky", "bisection"].flatMap((method) => FIELDS.map((f) => [method, f])))(
  "%s, %s",
  (method, field) => {
    const hidden = (a, b) => disguise(diagonal(a), diagonal(b), field);
    const signed = (order) => range(order, (i) => (i % 2 ? -1 : 1) * (1 + (i >> 2)));

    test("B definite, of either sign", () => {
      for (const order of [0, 1, 2, 7, 70]) {
        for (const mass of [2, -2]) {
          const pencil = hidden(signed(order), Array(order).fill(mass));
          const known = signed(order).map((x) => x / mass);
          const { V } = expectPencil(pencil, { method }, known).factors!;
          const unit = diagonalMatrix(Array(order).fill(Math.sign(mass)));
          expect(distance(product(adjoint(V), pencil[1], V), unit)).toBeLessThan(1e-12);
        }
      }
    });

    test("B singular: the finite values, and a count of the others", () => {
      const masses = range(30, (i) => Number(i % 3 > 0));
      const known = signed(30).filter((_, i) => masses[i]);
      const result = expectPencil(hidden(signed(30), masses), { method }, known);
      expect(result.extra).toEqual({ infinite: 10 });
      expect(result.checks.summary).toContain("10 are infinite");
      expect(expectPencil(hidden([1, 2], [0, 0]), { method }, []).extra).toEqual({ infinite: 2 });
    });

    test("a constraint takes one more value to infinity", () => {
      const a = fromRows([
        [2, 0, 0, 1, 0],
        [0, 4, 0, -1, 0],
        [0, 0, 7, 0, 2],
        [1, -1, 0, 0, 0],
        [0, 0, 2, 0, 2],
      ]);
      const b = diagonal([1, 1, 1, 0, 0]);
      for (const pencil of [[a, b], disguise(a, b, field)]) {
        expect(expectPencil(pencil, { method }, [3, 5]).extra).toEqual({ infinite: 3 });
      }
    });

    test("B indefinite and singular, with A definite", () => {
      const masses = [...signed(20), 0, 0];
      const known = signed(20).map((x) => 3 / x);
      const result = expectPencil(hidden(Array(22).fill(3), masses), { method }, known);
      expect(result.extra).toEqual({ infinite: 2 });
      expect(result.warnings.join()).toContain("B is indefinite");
    });

    test("subsets", () => {
      const pencil = hidden(
        range(40, (i) => i - 10.5),
        Array(40).fill(0.5),
      );
      expectPencil(pencil, { method, k: 2, which: "smallest" }, [-21, -19]);
      expectPencil(pencil, { method, k: 2, near: { re: 4.2, im: 0 } }, [3, 5]);
      expectPencil(pencil, { method, options: { interval: "0,6" } }, [1, 3, 5]);
    });

    test("refuses a singular pencil, and one with nothing definite", () => {
      const [a, b] = hidden([1, 2, 0], [1, 3, 0]);
      expect(() => geig(a, b, { method })).toThrow("The pencil is singular");
      const [c, d] = hidden([1, -1, 2], [-1, 1, 1]);
      expect(() => geig(c, d, { method })).toThrow("B is indefinite and A is not definite");
    });
  },
);

test("masses over 20 decades keep the digits at both ends", () => {
  const a = symmetricTridiagonal([2, 2, 2], [-1, -1]);
  const result = expectPencil([a, diagonal([1, 1e-20, 1])], {}, [1, 2, 2e20], 1e-14);
  expect(result.warnings.join()).toContain("B is ill-conditioned");
  expect(result.checks.summary).toMatch(/^Verified/);
});

test("an ill-conditioned B beside an indefinite A is not called verified", () => {
  const hilbert = fullFrom({ rows: 11, cols: 11 }, (i, j) => 1 / (i + j + 1));
  const a = hermitianFromLower(randomFull(hilbert, "real", new Random(1)));
  const { checks, warnings } = geig(a, hilbert);
  expect(checks.summary).toContain("cannot be trusted");
  expect(warnings.join()).toContain("condition number");
});

test.each([1e-300, 1e300])("entries near %d", (size) => {
  const a = symmetricTridiagonal([2 * size, 2 * size], [size]);
  for (const mass of [1, size]) {
    const { values, checks } = geig(a, diagonal([mass, mass]));
    expect(checks.passed).toBe(true);
    expect(relativeError(values.re, [size / mass, (3 * size) / mass])).toBeLessThan(1e-14);
  }
});

test("names what is wrong with the inputs", () => {
  const skewed = fromRows([
    [1, 2],
    [3, 4],
  ]);
  expect(() => geig(diagonal([1, 2]), diagonal([1]))).toThrow("A is 2 × 2 and B is 1 × 1");
  expect(() => geig(diagonal([1, 2]), skewed)).toThrow("B is not symmetric");
});

test("the checks catch a wrong value and a missing one", () => {
  const [a, b] = disguise(diagonal([1, 2, 3]), diagonal([1, 1, 1]), "real");
  const good = geig(a, b, { vectors: true });
  const problem = poseProblem(geigTask, { task: "geig" }, inputsOf(a, b));
  const failures = (answer) =>
    geigTask.verify(problem, { ...good, ...answer }).flatMap((c) => (c.passed ? [] : [c.name]));
  expect(failures({ values: { re: good.values.re.with(1, 2 + 1e-9) } })).toEqual(["residual"]);
  expect(failures({ extra: { infinite: 1 } })).toEqual(["count"]);
});
