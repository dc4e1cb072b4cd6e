import { expect, test } from "vitest";
import { heat } from "../../../src/engine/gallery/operators";
import { randomSparse } from "../../../src/engine/gallery/random";
import { Random } from "../../../src/engine/random";
import { findClusters } from "../../../src/engine/spectrum/clusters";
import { cumulativeEnergy } from "../../../src/engine/spectrum/energy";
import { gershgorinDiscs } from "../../../src/engine/spectrum/gershgorin";
import { eigenResidual, singularResidual } from "../../../src/engine/spectrum/pair-residual";
import { stabilityBoundary, stableSteps } from "../../../src/engine/spectrum/stability";
import { fromRows } from "../../support/rows";

const numbers = (re, im?) => ({ re: Float64Array.from(re), im: im && Float64Array.from(im) });
const near = (list) => list.map((value) => expect.closeTo(value, 12));

test("Gershgorin's discs go by rows or columns, and equal ones appear once", () => {
  const matrix = fromRows([
    [
      { re: 1, im: 2 },
      { re: 3, im: 4 },
    ],
    [-1, 0],
  ]);
  expect(gershgorinDiscs(matrix, "rows", 9).discs).toEqual([
    { re: 1, im: 2, radius: 5 },
    { re: 0, im: 0, radius: 1 },
  ]);
  expect(gershgorinDiscs(matrix, "cols", 9).discs.map(({ radius }) => radius)).toEqual([1, 5]);
  expect(gershgorinDiscs(heat(999), "rows", 9).discs).toEqual([
    { re: -2e6, im: 0, radius: 1e6 },
    { re: -2e6, im: 0, radius: 2e6 },
  ]);
});

test("merged discs enclose all that they stand for", () => {
  const matrix = randomSparse({ rows: 500, cols: 500 }, 3, "complex", new Random());
  const { discs, merged } = gershgorinDiscs(matrix, "rows", 30);
  expect([merged, discs.length <= 30]).toEqual([true, true]);
  for (const { re, im, radius } of gershgorinDiscs(matrix, "rows", 500).discs) {
    const holds = (outer) =>
      Math.hypot(re - outer.re, im - outer.im) + radius <= outer.radius + 1e-14;
    expect(discs.some(holds)).toBe(true);
  }
});

test("stable steps have their closed forms", () => {
  const modes = numbers([-4, 1e-17, -3, 0, 1], [0, 2, 4, 0, 0]);
  const steps = (integrator) => [...stableSteps(modes, integrator, 1e-15)];
  expect(steps("euler")).toEqual(near([0.5, 0, 6 / 25, Infinity, 0]));
  expect(steps("trapezoid")).toEqual([Infinity, Infinity, Infinity, Infinity, 0]);
  // The real root of x³ − 4x² + 12x − 24, and 2√2 on the imaginary axis.
  const [real, imaginary] = steps("rk4");
  expect(((4 * real - 4) * 4 * real + 12) * 4 * real).toBeCloseTo(24, 11);
  expect(imaginary).toBeCloseTo(Math.SQRT2, 12);
});

test("a region's boundary is where the stable step is 1", () => {
  const circle = stabilityBoundary("euler");
  circle.re.forEach((re, at) => expect(Math.hypot(re + 1, circle.im[at])).toBeCloseTo(1, 13));
  const edge = stabilityBoundary("rk4");
  const steps = stableSteps(edge, "rk4", 0).filter((_, at) => edge.re[at] < -1e-3);
  expect(steps.length).toBeGreaterThan(edge.re.length / 2);
  for (const step of steps) expect(step).toBeCloseTo(1, 12);
  expect(Math.hypot(edge.re.at(-1), edge.im.at(-1))).toBeLessThan(0.03);
});

test("clusters chain by relative gaps, or by gaps at rounding level", () => {
  const values = numbers([5, 1e-9, 1.0012, 1, 1.0006, 2e-9, 1e-17, -1e-17, Infinity]);
  expect([...findClusters(values, 1e-3, 1e-16)]).toEqual([0, 1, 2, 2, 2, 5, 6, 6, 8]);
  const complex = numbers([1, 1, 1 + 1e-9, 1, 1], [1, -1, 1, -1, -1]);
  expect([...findClusters(complex, 1e-8, 0)]).toEqual([0, 1, 0, 1, 1]);
});

test.each([1, 1e-280, 1e300])("energy is a share of the squares, at scale %d", (scale) => {
  const values = numbers([3, 1e-20, -4].map((value) => value * scale));
  const { captured, remaining } = cumulativeEnergy(values);
  expect([...captured]).toEqual(near([16 / 25, 1, 1]));
  expect([remaining[0], remaining[1] * 1e40, remaining[2]]).toEqual(near([9 / 25, 1 / 25, 0]));
  const subset = cumulativeEnergy(values, 13 * scale);
  expect([subset.captured[2], subset.remaining[2]]).toEqual(near([25 / 169, 144 / 169]));
});

test.each([1, 1e-300, 1e300])("a residual measures a wrong value, at scale %d", (scale) => {
  const a = {
    matrix: fromRows([
      [0, -scale],
      [scale, 0],
    ]),
    norm: Math.SQRT2 * scale,
  };
  const v = numbers([1, 0], [0, -1]);
  expect(eigenResidual(a, { re: 0, im: scale }, v)).toBeLessThan(1e-15);
  expect(eigenResidual(a, { re: 0, im: -scale }, v)).toBeCloseTo(Math.SQRT2, 14);
  const b = {
    matrix: fromRows([
      [2, 0],
      [0, 2],
    ]),
    norm: Math.sqrt(8),
  };
  expect(eigenResidual(a, { re: 0, im: scale / 2 }, v, b)).toBeLessThan(1e-15);
  expect(eigenResidual(a, { re: 0, im: scale }, v, b)).toBeCloseTo(1 / Math.sqrt(18), 14);
  const [left, right] = [numbers([0, 1]), numbers([1, 0])];
  expect(singularResidual(a, scale, left, right)).toBeLessThan(1e-15);
  expect(singularResidual(a, 2 * scale, left, right)).toBeCloseTo(Math.SQRT1_2, 14);
});
