import { describe, expect, test } from "vitest";
import { cholesky, pivotedCholesky } from "../../../src/engine/factor/cholesky";
import { partialPivotLu, solveLu, solveLuAdjoint } from "../../../src/engine/factor/lu";
import { estimateOneNorm } from "../../../src/engine/factor/norm-estimate";
import { pivotedQr } from "../../../src/engine/factor/pivoted-qr";
import { upperTriangle } from "../../../src/engine/factor/qr";
import { invertLower, solveLower, solveUpper } from "../../../src/engine/factor/triangular";
import { copy, norm, scale } from "../../../src/engine/kernels/entrywise";
import { productOf } from "../../../src/engine/kernels/product";
import { formReflectors } from "../../../src/engine/kernels/reflectors";
import { Dense } from "../../../src/engine/matrix/dense";
import { clone, randomize, toDense } from "../../../src/engine/matrix/transfer";
import { Random } from "../../../src/engine/random";
import { modulus } from "../../../src/engine/scalar";
import {
  adjoint,
  entry,
  identity,
  product,
  residualRatio,
  tabulate,
} from "../../support/reference";
import { fromRows } from "../../support/rows";
import { awkwardView, FIELDS, snapshot } from "../../support/views";

const lowerPart = (a: Dense, unit = false, cols = a.cols) =>
  tabulate(a.rows, cols, (i, j) => (i < j ? 0 : i === j && unit ? 1 : a.get(i, j)));

describe.each(FIELDS)("%s", (field) => {
  const random = new Random(3);
  const gaussian = (rows, cols) => randomize(Dense.allocate(rows, cols, field), random);
  const gram = (order, rank) => {
    const x = gaussian(order, rank);
    return productOf(x, x.adjoint());
  };
  const triangle = (order) => {
    const { view } = awkwardView(order, order, field, random);
    scale(view, 1 / (order + 1));
    for (let i = 0; i < order; i++) view.set(i, i, { re: 2, im: 1 });
    return view;
  };

  test.each([0, 1, 5, 33, 90])("triangular solves of order %i take any views", (order) => {
    for (const sides of [1, 3, 70]) {
      for (const diagonal of ["stored", "unit"] as const) {
        const t = triangle(order);
        const l = lowerPart(t, diagonal === "unit");
        const { view, intact } = awkwardView(order, sides, sides === 3 ? "complex" : field, random);
        const b = snapshot(view);
        solveLower(t, view, diagonal);
        solveUpper(t.adjoint(), view, diagonal);
        expect(residualRatio(b, product(l, product(adjoint(l), snapshot(view))))).toBeLessThan(35);
        expect(intact()).toBe(true);
      }
    }
  });

  test.each([1, 2, 75])("inverts a triangle of order %i", (order) => {
    const t = triangle(order);
    const l = lowerPart(t);
    invertLower(t);
    expect(residualRatio(identity(order), product(l, lowerPart(t)))).toBeLessThan(35);
  });

  test.each([0, 1, 20, 140])("Cholesky of order %i reads one triangle", (order) => {
    const a = gram(order, order + 3);
    const whole = snapshot(a);
    for (let j = 0; j < order; j++) for (let i = 0; i < j; i++) a.set(i, j, NaN);
    cholesky(a);
    expect(residualRatio(whole, product(snapshot(a), adjoint(snapshot(a))))).toBeLessThan(35);
  });

  test.each([
    [1, 1],
    [9, 4],
    [140, 140],
    [140, 70],
  ])("pivoted Cholesky of order %i finds rank %i", (order, rank) => {
    const a = gram(order, rank);
    const whole = snapshot(a);
    const found = pivotedCholesky(a, order * Number.EPSILON * norm(a));
    const permuted = tabulate(order, order, (i, j) => entry(whole, found.order[i], found.order[j]));
    expect(found.rank).toBe(rank);
    expect(residualRatio(permuted, product(snapshot(a), adjoint(snapshot(a))))).toBeLessThan(35);
    for (let k = 1; k < rank; k++) expect(a.re(k, k)).toBeLessThanOrEqual(a.re(k - 1, k - 1));
  });

  const shapes = [
    [0, 0],
    [1, 1],
    [1, 6],
    [6, 1],
    [100, 100],
    [110, 45],
    [45, 110],
  ];

  test.each(shapes)("LU of %i × %i has multipliers of at most 1", (rows, cols) => {
    const a = gaussian(rows, cols);
    const whole = snapshot(a);
    const { rowOrder } = partialPivotLu(a);
    const l = lowerPart(a, true, Math.min(rows, cols));
    const permuted = tabulate(rows, cols, (i, j) => entry(whole, rowOrder[i], j));
    expect(residualRatio(permuted, product(l, snapshot(upperTriangle(a))))).toBeLessThan(35);
    expect(l.re.every((re, at) => Math.hypot(re, l.im![at]) <= 1 + 1e-15)).toBe(true);
  });

  test("LU solves with A and its adjoint", () => {
    const [a, b] = [gaussian(50, 50), gaussian(50, 2)];
    const lu = partialPivotLu(clone(a));
    const [x, y] = [productOf(a, b), productOf(a.adjoint(), b)];
    solveLu(lu, x);
    solveLuAdjoint(lu, y);
    for (const found of [x, y])
      expect(residualRatio(snapshot(b), snapshot(found))).toBeLessThan(1e3);
  });

  test.each(shapes)("pivoted QR of a graded %i × %i has dominant pivots", (rows, cols) => {
    const a = gaussian(rows, cols);
    for (let i = 0; i < rows; i++) scale(a.row(i), 100 ** -i);
    const whole = snapshot(a);
    const { reflectors, order } = pivotedQr(a);
    const r = upperTriangle(a);
    const permuted = tabulate(rows, cols, (i, j) => entry(whole, i, order[j]));
    const q = snapshot(formReflectors(reflectors));
    expect(residualRatio(permuted, product(q, snapshot(r)))).toBeLessThan(35);
    for (let k = 0; k < r.rows; k++) {
      const rest = Array.from({ length: cols - k }, (_, j) => norm(r.column(k + j, k)));
      expect(Math.max(...rest)).toBeLessThanOrEqual(modulus(r.get(k, k)) * (1 + 1e-7));
    }
  });

  test("pivoted QR stops when asked, with the rest brought up to date", () => {
    const a = productOf(gaussian(60, 7), gaussian(7, 50));
    const { steps } = pivotedQr(a, undefined, (_, norms) => Math.max(...norms) < 1e-10);
    expect(steps).toBe(7);
    expect(norm(a.block(7, 7))).toBeLessThan(1e-10);
  });

  test.each([1, 2, 40])("the 1-norm estimate of order %i is a close lower bound", (order) => {
    const a = gaussian(order, order);
    const sums = Array.from({ length: order }, (_, j) =>
      Array.from({ length: order }, (_, i) => modulus(a.get(i, j))).reduce((s, x) => s + x),
    );
    const estimate = estimateOneNorm({
      order,
      field,
      apply: (x) => copy(x, productOf(a, x)),
      applyAdjoint: (x) => copy(x, productOf(a.adjoint(), x)),
    });
    expect(estimate / Math.max(...sums)).toBeLessThan(1 + 1e-14);
    expect(estimate / Math.max(...sums)).toBeGreaterThan(1 / 3);
  });
});

test("Cholesky names the pivot that is not positive, and leaves it in place", () => {
  const a = toDense(
    fromRows([
      [1, 2],
      [2, 1],
    ]),
  );
  expect(() => cholesky(a)).toThrow(expect.objectContaining({ defect: "not-definite", index: 1 }));
  expect(a.re(1, 1)).toBe(-3);
});
