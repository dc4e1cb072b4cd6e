import { expect, test } from "vitest";
import { grcar, toeplitz } from "../../../src/engine/gallery/classic";
import { randomFull } from "../../../src/engine/gallery/random";
import { scoped } from "../../../src/engine/kernels/heap";
import { toFull } from "../../../src/engine/matrix/sparse";
import { Random } from "../../../src/engine/random";
import { Portrait } from "../../../src/engine/spectrum/portrait";
import { Resolvent } from "../../../src/engine/spectrum/resolvent";
import { fromRows } from "../../support/rows";
import { svd } from "../../support/svd";

const levels = (matrix, points) =>
  scoped(() => [
    ...new Resolvent(matrix).levels(
      points.map(([re]) => re),
      points.map(([, im]) => im),
    ),
  ]);
const near = (sigmas, digits) => sigmas.map((sigma) => expect.closeTo(Math.log10(sigma), digits));

test.each([1, 1e-300, 1e300])("a 2 × 2 Jordan block has its closed form at scale %d", (scale) => {
  const points = [
    [1e-4, 0],
    [0, 0.3],
    [-2, 1],
    [30, -40],
    [0.01, 0.01],
  ];
  // σ₁σ₂ = r² and σ₁ − σ₂ = 1, where r = |z|.
  const exact = points.map(([x, y]) => (x * x + y * y) / (0.5 + Math.hypot(x, y, 0.5)));
  const scaled = points.map((point) => point.map((part) => part * scale));
  const found = levels(
    fromRows([
      [0, scale],
      [0, 0],
    ]),
    scaled,
  );
  expect(found.map((level) => level - Math.log10(scale))).toEqual(near(exact, 8));
});

test("the shift matrix has σ = 2 sin(π / (4n + 2)) all round the unit circle", () => {
  const points = [0, 1, 2, 3, 4, 5].map((angle) => [Math.cos(angle), Math.sin(angle)]);
  const exact = points.map(() => 2 * Math.sin(Math.PI / 202));
  expect(levels(toeplitz(50, [0, 1], 0), points)).toEqual(near(exact, 5));
});

test("for a normal matrix it is the distance to the spectrum", () => {
  const rotation = fromRows([
    [0, -2],
    [2, 0],
  ]);
  expect(
    levels(rotation, [
      [0, 0],
      [3, 6],
      [0, -2.5],
    ]),
  ).toEqual(near([2, 5, 0.5], 12));
  expect(levels(fromRows([[0]]), [[3, 4]])).toEqual(near([5], 12));
});

test("points on an eigenvalue, or very far away, get finite levels and spoil no other", () => {
  const [on, far, between] = levels(toeplitz(400, [0, 1], 0), [
    [0, 0],
    [1e200, 0],
    [1, 0],
  ]);
  expect(on).toBeLessThan(-16);
  expect(on).toBeGreaterThan(-Infinity);
  expect([far, between]).toEqual(near([1e200, 2 * Math.sin(Math.PI / 1602)], 5));
});

test.each([
  ["Grcar", toFull(grcar(40, 3))],
  ["complex", randomFull({ rows: 33, cols: 33 }, "complex", new Random(5))],
])("a %s matrix agrees with the SVD of A − zI to 0.1%%", (_, matrix) => {
  const random = new Random(2);
  const points = Array.from({ length: 41 }, () => [1 + random.normal(), 2 * random.normal()]);
  const found = levels(matrix, points);
  points.forEach(([x, y], point) => {
    const shift = (by) => (entry, at) => (at % (matrix.rows + 1) === 0 ? entry - by : entry);
    const im = matrix.im ?? new Float64Array(matrix.re.length);
    const shifted = { ...matrix, re: matrix.re.map(shift(x)), im: im.map(shift(y)) };
    const exact = svd(shifted).values.re.at(-1);
    expect(Math.abs(10 ** found[point] / exact - 1)).toBeLessThan(0.001);
  });
});

test("a portrait refines by halves, and evaluates no point or mirror image twice", () => {
  const asked = [];
  const portrait = new Portrait({
    mirrored: true,
    levels(re, im) {
      asked.push(...re.map((x, at) => `${x} ${im[at]}`));
      return Float64Array.from(re, (x, at) => x + 100 * im[at]);
    },
  });
  const window = { re: [-1, 3], im: [-1, 1], cells: 32 };
  const coarse = portrait.refine(window, 10, () => asked.length >= 60);
  expect(coarse.fraction).toBeLessThan(1);
  expect(coarse.field.spacing).toBeGreaterThan(1 / 8);

  const { field, fraction } = portrait.refine(window, 10, () => false);
  expect([fraction, field.spacing, field.firstCol, field.cols]).toEqual([1, 1 / 8, -9, 35]);
  expect(field.levels[0]).toBe(-9 / 8 + (100 * 9) / 8);
  portrait.refine({ ...window, re: [0, 4] }, 10, () => false);
  expect(new Set(asked).size).toBe(asked.length);
  expect(asked.some((point) => point.includes(" -"))).toBe(false);
});
