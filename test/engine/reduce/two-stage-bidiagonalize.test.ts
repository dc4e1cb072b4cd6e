import { expect, test } from "vitest";
import { fullFrom, square } from "../../../src/engine/gallery/assemble";
import { randomBand, randomFull } from "../../../src/engine/gallery/random";
import { Band } from "../../../src/engine/matrix/band";
import { Dense } from "../../../src/engine/matrix/dense";
import { toDense, toMatrix } from "../../../src/engine/matrix/transfer";
import { unobserved } from "../../../src/engine/observer";
import { Random } from "../../../src/engine/random";
import { chaseToBidiagonal } from "../../../src/engine/reduce/bidiagonal-chase";
import { reduceToUpperBand } from "../../../src/engine/reduce/upper-band";
import { adjoint, product, relativeError, residualRatio } from "../../support/reference";
import { svd, upperBidiagonal } from "../../support/svd";
import { FIELDS } from "../../support/views";

const random = (order) => randomFull(square(order), "real", new Random(order));

test("the intermediate band has A's singular values", () => {
  const a = random(23);
  const { band } = reduceToUpperBand(toDense(a), 4, unobserved);
  const inside = fullFrom(a, (i, j) => (j >= i && j - i <= 4 ? band.re(i, j) : 0));
  expect(relativeError(svd(inside).values.re, svd(a).values.re)).toBeLessThan(1e-12);
});

test.each([
  ["standard", ["band", "bidiagonal"], 4],
  ["splitfac", ["band", "bidiagonal"], 4],
  ["rk2b", ["two-sided-band", "band", "bidiagonal"], 8],
])("%s shows its forms", (variant, ids, width) => {
  const { forms } = svd(random(30), {
    method: "two-stage",
    options: { variant, bandwidth: 4 },
  }).trace;
  expect(forms.map(({ id }) => id)).toEqual(ids);
  expect(Math.max(...forms.at(-2)!.spans.map(([, first, last]) => last - first))).toBe(width);
});

test("products hold nearly all of the first stage's flops, and the chase takes 8n²b", () => {
  const [n, b] = [300, 8];
  const { counts } = svd(random(n), { method: "two-stage", options: { bandwidth: b } }).trace;
  expect(counts["product-flops"] / ((8 * n ** 3) / 3)).toBeGreaterThan(0.95);
  // A step reflects two blocks of order b from both sides.
  expect((counts["chase-step"] * 16 * b * b) / (8 * n * n * b)).toBeCloseTo(1, 1);
});

test.each(FIELDS)("the chase alone reduces a %s band, in its own storage", (field) => {
  for (const [order, width] of [
    [1, 1],
    [6, 1],
    [7, 2],
    [19, 5],
    [9, 8],
  ]) {
    const a = randomBand(square(order), { lower: 0, upper: width }, field, new Random(order));
    const reduction = chaseToBidiagonal(Band.from(a, width - 1, 2 * width - 1), true);
    const [q, p] = [0, 1].map(() => Dense.identity(order, order, field));
    reduction.applyLeft(q);
    reduction.applyRight(p);
    const b = upperBidiagonal([...reduction.diagonal], [...reduction.offDiagonal]);
    expect(residualRatio(a, product(toMatrix(q), b, adjoint(toMatrix(p))))).toBeLessThan(35);
  }
});
