import { expect, test } from "vitest";
import { brEigenvalues } from "../../../../src/engine/eigen/nonunitary/br";
import { hessenbergRows } from "../../../../src/engine/eigen/nonunitary/hessenberg-rows";
import { Unsuitable } from "../../../../src/engine/errors";
import { square, TRIDIAGONAL } from "../../../../src/engine/gallery/assemble";
import { clement } from "../../../../src/engine/gallery/classic";
import { randomBand } from "../../../../src/engine/gallery/random";
import { Band } from "../../../../src/engine/matrix/band";
import type { Matrix } from "../../../../src/engine/matrix/matrix";
import { unobserved } from "../../../../src/engine/observer";
import { Random } from "../../../../src/engine/random";

const rowsOf = (matrix: Matrix, factor: number, upper = 1) =>
  hessenbergRows(Band.from(matrix, 1, upper, factor).entries, upper);
const tridiagonal = (order: number) =>
  rowsOf(randomBand(square(order), TRIDIAGONAL, "real", new Random(order)), 1 / 4);

test("gets the Clement matrix of order 300 to 1e-9", () => {
  const { values } = brEigenvalues(rowsOf(clement(300, false), 1 / 256));
  const errors = values.re.sort().map((value, i) => Math.abs(256 * value - (2 * i - 299)));
  expect(Math.max(...errors) / 299).toBeLessThan(1e-9);
  expect(values.im.every((part) => part === 0)).toBe(true);
});

test("keeps the band narrow, in about two sweeps a value", () => {
  let sweeps = 0;
  const observer = { ...unobserved, step: (id: string) => (sweeps += Number(id === "br-sweep")) };
  const { bandwidth, tolerance } = brEigenvalues(tridiagonal(500), {}, observer);
  expect(tolerance).toBe(15);
  expect(bandwidth).toBeLessThanOrEqual(26);
  expect(sweeps).toBeLessThan(2.5 * 500);
});

test("starts again with a larger tolerance when the band overflows", () => {
  const events: string[] = [];
  const observer = { ...unobserved, event: (kind: string) => events.push(kind) };
  const { tolerance } = brEigenvalues(tridiagonal(200), { tolerance: 0.01, room: 20 }, observer);
  expect(tolerance).toBeGreaterThanOrEqual(30);
  expect(events).toEqual(expect.arrayContaining(["breakdown", "restart"]));
});

test("reports a breakdown when no tolerance fits the room", () => {
  const wide = randomBand(square(200), { lower: 1, upper: 8 }, "real", new Random(1));
  expect(() => brEigenvalues(rowsOf(wide, 1 / 4, 8), { room: 10 })).toThrow(Unsuitable);
});
