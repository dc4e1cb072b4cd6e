import { describe, expect, test } from "vitest";
import { BandPencil } from "../../../src/engine/band/pencil";
import { bandFrom, square } from "../../../src/engine/gallery/assemble";
import { plate, poisson } from "../../../src/engine/gallery/operators";
import { scoped } from "../../../src/engine/kernels/heap";
import { Triplets } from "../../../src/engine/matrix/sparse";
import { completenessCheck } from "../../../src/jobs/catalogue/methods/band/completeness";
import { toOperand } from "../../../src/jobs/problem";
import { definiteBand, disagreement, hermitianBand, scattered } from "../../support/band";
import { expectGoodHermitianEig } from "../../support/eig";
import { attempt, fact, passing, times } from "../../support/tasks";
import { FIELDS } from "../../support/views";

const band = { task: "eig", method: "band" };
const crawford = { task: "geig", method: "crawford" };
const dense = { task: "geig", method: "cholesky" };
const SUBSETS = [
  { k: 5, which: "smallest" },
  { k: 4, which: "largest" },
  { k: 6, near: { re: 0.05, im: 0 } },
  { options: { interval: "-0.1,0.3" } },
  { options: { interval: "1e5,1e6" } },
] as const;

describe.each(FIELDS)("%s", (field) => {
  test("a band's eigenpairs, in any order of the unknowns and at any scale", () => {
    for (const [order, width] of [
      [0, 0],
      [1, 0],
      [2, 1],
      [9, 0],
      [9, 1],
      [7, 6],
      [41, 5],
    ]) {
      const matrix = scattered(hermitianBand(order, width, field));
      const known = passing({ task: "eig", method: "divide-conquer" }, matrix).values.re;
      expectGoodHermitianEig(matrix, band, known);
      for (const by of [0, 1e-300, 1e300]) passing(band, times(matrix, by));
    }
  });

  test("a pencil's eigenpairs, for unequal widths, ragged blocks and both twists", () => {
    for (const [order, ...widths] of [
      [0, 0, 0],
      [1, 0, 0],
      [3, 2, 2],
      [12, 1, 1],
      [12, 3, 0],
      [12, 0, 0],
      [37, 5, 2],
      [37, 2, 4],
    ]) {
      const pair = [
        hermitianBand(order, widths[0], field),
        definiteBand(order, widths[1], field),
      ].map(scattered);
      const known = passing(dense, ...pair);
      for (const options of [{}, { twist: false }, { block: 1 }, { block: 7 }] as Record<
        string,
        number | boolean
      >[]) {
        for (const vectors of [true, false]) {
          expect(
            disagreement(passing({ ...crawford, options, vectors }, ...pair), known),
          ).toBeLessThan(5e-14);
        }
      }
      passing(crawford, times(pair[0], 1e300), times(pair[1], 1e290));
      passing(crawford, times(pair[0], 1e-300), times(pair[1], 1e-290));
    }
  });

  test.each(SUBSETS)("the subset %o is complete", (subset) => {
    const [a, b] = [hermitianBand(64, 3, field), definiteBand(64, 2)].map(scattered);
    for (const [request, peer, ...matrices] of [
      [band, "divide-conquer", a],
      [crawford, "cholesky", a, b],
    ] as const) {
      const found = passing({ ...request, ...subset }, ...matrices);
      const known = passing({ ...request, ...subset, method: peer }, ...matrices);
      expect(disagreement(found, known)).toBeLessThan(1e-12);
      expect(found.checks.list.map(({ name }) => name)).toContain("completeness");
    }
  });
});

test("repeated values get orthogonal vectors, and the guard shows", () => {
  const grid = poisson(144, 2);
  const { values, trace } = passing({ ...band, options: { interval: "3.999,4.001" } }, grid);
  expect(values.re).toHaveLength(12);
  expect(trace.counts.guard).toBeGreaterThan(0);
  passing({ ...band, k: 7, near: { re: 4, im: 0 } }, grid);
  passing({ ...band, k: 10, which: "smallest" }, plate(144));
  passing({ ...band, k: 3 }, times(grid, 0));
  passing({ ...crawford, k: 12 }, grid, grid);
});

test("inertia counts notice a value that was left out", () => {
  const matrix = hermitianBand(50, 4);
  const a = toOperand({ name: "A", matrix });
  const all = passing(band, matrix).values.re;
  const problem = { a, vectors: false, options: {}, k: 3, which: "smallest" } as const;
  const missing = (...kept: number[]) =>
    scoped(
      () =>
        completenessCheck(
          problem,
          { values: { re: Float64Array.from(kept, (i) => all[i]) } },
          new BandPencil(a),
        ).value,
    );
  expect([missing(0, 1, 2), missing(0, 1, 3), missing(2, 3, 4)]).toEqual([0, 1, 2]);
});

test("twisting halves the chase, whose steps rise from each corner", () => {
  const pair = [hermitianBand(160, 4), definiteBand(160, 4)];
  const [twisted, plain] = [true, false].map(
    (twist) => passing({ ...crawford, vectors: false, options: { twist } }, ...pair).trace,
  );
  expect(twisted.counts["crawford-step"] / plain.counts["crawford-step"]).toBeLessThanOrEqual(0.55);
  expect(Math.abs(plain.counts["crawford-step"] - (40 * 41) / 2)).toBeLessThanOrEqual(2);
  const spansOf = (id: string) => twisted.forms.find((form) => form.id === id)!.spans;
  expect(Math.max(...spansOf("crawford-band").map(([col, , last]) => last - col))).toBe(4);
  for (const [col, first, last] of spansOf("twisted-factor")) {
    if (col < 76) expect(last).toBe(col);
    if (col >= 80) expect(first).toBe(col);
  }
});

test("threads change nothing, and auto reorders to a band", () => {
  const pair = [hermitianBand(1400, 14), definiteBand(1400, 14)].map(scattered);
  const [one, two] = [1, 2].map((threads) =>
    passing({ task: "geig", vectors: false, threads }, ...pair),
  );
  expect(two.method).toBe("crawford");
  expect(two.values).toEqual(one.values);
  const found = passing({ task: "eig", vectors: false }, pair[0]);
  expect([found.method, fact(found, "ordering")]).toEqual(["band", "reverse Cuthill-McKee"]);
});

test("an indefinite B is refused with its row", () => {
  const b = bandFrom(square(9), { lower: 0, upper: 0 }, (row) => (row === 6 ? -1 : 1));
  expect(() => attempt(crawford, hermitianBand(9, 2), b)).toThrow("pivot of row 7");
});

test("a cantilever's lowest mode keeps its digits, whatever the units of its rotations", () => {
  const [elements, h] = [100, 0.01];
  const assemble = (element: number[], by: number) => {
    const entries = new Triplets(2 * elements, 2 * elements, "real");
    for (let first = -2; first < 2 * elements - 2; first += 2) {
      element.forEach((value, at) => {
        const [row, col] = [first + (at >> 2), first + (at & 3)];
        if (row >= 0 && col >= 0)
          entries.add(row, col, by * value * h ** ((row & 1) + (col & 1)), 0);
      });
    }
    return entries.toSparse();
  };
  const stiffness = assemble([12, 6, -12, 6, 6, 4, -6, 2, -12, -6, 12, -6, 6, 2, -6, 4], h ** -3);
  const mass = assemble(
    [156, 22, 54, -13, 22, 4, 13, -3, 54, 13, 156, -22, -13, -3, -22, 4],
    h / 420,
  );
  const lowest = passing({ ...crawford, k: 3, which: "smallest" }, stiffness, mass);
  expect(lowest.values.re[0] / 1.875104068711961 ** 4).toBeCloseTo(1, 7);
  expect(lowest.warnings).toEqual([]);
  for (const vectors of [true, false]) passing({ ...crawford, vectors }, stiffness, mass);
});
