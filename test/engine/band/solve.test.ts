import { describe, expect, test } from "vitest";
import { bandFrom, square, TRIDIAGONAL } from "../../../src/engine/gallery/assemble";
import { randomFull } from "../../../src/engine/gallery/random";
import type { Field } from "../../../src/engine/matrix/matrix";
import { Random } from "../../../src/engine/random";
import {
  definiteBand,
  disagreement,
  hermitianBand,
  scattered,
  shiftedBand,
} from "../../support/band";
import { attempt, fact, passing, times } from "../../support/tasks";
import { FIELDS } from "../../support/views";

const band = { task: "solve", method: "band" };
const gauss = { task: "solve", method: "gauss" };
const separator = (partitions: number) => ({
  task: "solve",
  method: "separator",
  options: { partitions, passes: 0 },
});
const sides = (rows: number, field: Field = "real") =>
  randomFull({ rows, cols: 2 }, field, new Random(rows));

describe.each(FIELDS)("%s", (field) => {
  test("band LU and Cholesky agree with dense elimination before any refinement", () => {
    const samples = [
      [shiftedBand(1, 0, 0, 0, field), "LU"],
      [shiftedBand(40, 4, 3, 0, field), "LU"],
      [shiftedBand(20, 0, 3, 4, field), "LU"],
      [scattered(hermitianBand(41, 5, field)), "LU"],
      [scattered(definiteBand(41, 5, field)), "Cholesky"],
    ] as const;
    for (const [a, factorization] of samples) {
      const b = sides(a.rows, field);
      const [found, known] = [
        passing({ ...band, options: { passes: 0 } }, a, b),
        passing(gauss, a, b),
      ];
      expect(disagreement(found, known)).toBeLessThan(35 * Number.EPSILON * known.condition!);
      expect(found.condition! / known.condition!).toBeCloseTo(1, 6);
      if (a.rows > 1) expect(fact(found, "factorization")).toContain(factorization);
      for (const by of [1e-300, 1e300]) passing(band, times(a, by), times(b, by));
    }
    passing(band, shiftedBand(0, 0, 0), sides(0));
  });

  test("the separator's solution does not depend on the partitions", () => {
    const [a, b] = [shiftedBand(150, 4, 3, 14, field), sides(150, field)];
    const known = passing(gauss, a, b);
    for (let partitions = 1; partitions <= 17; partitions++) {
      const found = passing(separator(partitions), a, b);
      expect(disagreement(found, known)).toBeLessThan(1e-14);
      expect(found.condition! / known.condition!).toBeCloseTo(1, 6);
      expect(found.trace.counts["reduced-unknown"]).toBe(4 * (partitions - 1));
      expect(found.trace.counts["cyclic-reduction"] ?? 0).toBe(
        Math.floor(Math.log2(Math.max(1, partitions - 1))),
      );
    }
    for (const order of [0, 1, 5])
      passing(separator(3), definiteBand(order, 0, field), sides(order));
    passing(separator(3), scattered(a), b);
  });
});

test("threads share a long band, whose spikes decay to nothing", () => {
  const a = bandFrom(square(20_000), TRIDIAGONAL, (row, col) => (row === col ? 4 : -1));
  const known = passing({ task: "solve" }, a, sides(a.rows));
  expect(known.method).toBe("band");
  expect(
    disagreement(passing({ ...separator(5), threads: 2 }, a, sides(a.rows)), known),
  ).toBeLessThan(1e-14);
});

test("the separator's guards show, and a zero pivot is named", () => {
  const crowded = passing(separator(9), shiftedBand(60, 4, 3, 20), sides(60));
  expect([fact(crowded, "partitions"), crowded.trace.counts.guard]).toEqual([7, 1]);
  expect(attempt(separator(2), shiftedBand(30, 2, 2), sides(30)).warnings[0]).toContain("dominant");
  const hollow = bandFrom(square(8), TRIDIAGONAL, (row, col) => Number(row !== col));
  expect(() => attempt(separator(2), hollow, sides(8))).toThrow("pivot of row 1");
  passing(band, hollow, sides(8));
  expect(() => attempt(band, times(hollow, 0), sides(8))).toThrow("singular");
});
