import { describe, expect, test } from "vitest";
import { randomFull } from "../../../src/engine/gallery/random";
import { spacedValues, withSingularValues } from "../../../src/engine/gallery/spectrum";
import { norm } from "../../../src/engine/kernels/entrywise";
import { Dense } from "../../../src/engine/matrix/dense";
import { toDense, toMatrix } from "../../../src/engine/matrix/transfer";
import { Random } from "../../../src/engine/random";
import { barlow } from "../../../src/engine/reduce/barlow";
import { orthogonalityError } from "../../../src/engine/verify/norms";
import {
  adjoint,
  distance,
  frobenius,
  product,
  relativeError,
  residualRatio,
} from "../../support/reference";
import { svd, upperBidiagonal } from "../../support/svd";
import { passing } from "../../support/tasks";
import { FIELDS } from "../../support/views";

const random = (rows, cols) => randomFull({ rows, cols }, "real", new Random(rows));

function illConditioned(condition, field) {
  const values = spacedValues(40, "geometric", condition, new Random(1));
  return {
    values,
    matrix: withSingularValues({ rows: 60, cols: 40 }, values, field, new Random(2)),
  };
}

describe.each(FIELDS)("%s", (field) => {
  const { matrix, values } = illConditioned(1e14, field);

  test("U drifts, yet the factors reproduce A, and the first column is left alone", () => {
    const reduction = barlow(toDense(matrix));
    const v = Dense.identity(40, 40, field);
    reduction.applyRight(v);
    const b = upperBidiagonal([...reduction.diagonal], [...reduction.offDiagonal]);
    const rebuilt = product(toMatrix(reduction.basis), b, adjoint(toMatrix(v)));
    expect(orthogonalityError(reduction.basis)).toBeGreaterThan(1e-6);
    expect(residualRatio(matrix, rebuilt)).toBeLessThan(1);
    expect([v.re(0), norm(v.column(0, 1))]).toEqual([1, 0]);
    expect(reduction.diagonal[0]).toBe(norm(toDense(matrix).column(0)));
  });

  test("Ralha's order of work loses the small values", () => {
    const [stable, unstable] = ["reflectors", "ralha"].map((variant) => {
      const found = svd(matrix, { method: "barlow", options: { variant } }).values.re;
      return Math.max(...found.map((x, i) => Math.abs(x - values[i])));
    });
    expect(stable).toBeLessThan(2e-15);
    expect(unstable).toBeGreaterThan(1e-11);
    expect(unstable).toBeLessThan(1e-7);
  });

  test("least squares is backward stable before any refinement, tall or wide", () => {
    const tall = illConditioned(1e10, field).matrix;
    for (const a of [tall, adjoint(tall)]) {
      const b = product(a, random(a.cols, 1));
      const { factors } = passing(
        { task: "lstsq", method: "barlow", options: { passes: 0 } },
        a,
        b,
      );
      expect(distance(product(a, factors!.X), b)).toBeLessThan(1e-14 * frobenius(factors!.X));
    }
  });
});

test("the block form writes once a panel, whatever remains of the last", () => {
  for (let cols = 9; cols <= 13; cols++) {
    const a = random(15, cols);
    const { values, trace } = svd(a, { method: "barlow-block", options: { block: 4 } });
    expect(trace.counts["panel-updates"]).toBe(Math.ceil(cols / 4) - 1);
    expect(relativeError(values.re, svd(a, { method: "barlow" }).values.re)).toBeLessThan(1e-13);
  }
});

describe("the parallel form", () => {
  const run = (rows, options, threads = 2) =>
    svd(random(rows, 20), { method: "barlow-parallel", options, threads });

  test.each([1, 2])(
    "exchanges O(n²) numbers at %i barriers a step, however tall A is",
    (barriers) => {
      for (const rows of [50, 100]) {
        const { counts } = run(rows, { workers: 2, barriers }).trace;
        expect([counts.barriers, counts["exchanged-numbers"]]).toEqual([20 * barriers, 20 * 21]);
      }
    },
  );

  test("is repeatable to the bit, and the workers change only the rounding", () => {
    const [one, ...more] = [1, 2, 3].map((workers) => run(200, { workers }).values.re);
    for (const values of more) expect(relativeError(values, one)).toBeLessThan(1e-14);
    expect(run(200, { workers: 3 }, 1).values.re).toEqual(more[1]);
  });
});
