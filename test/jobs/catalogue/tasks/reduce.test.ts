import { describe, expect, test } from "vitest";
import { fullFrom, square } from "../../../../src/engine/gallery/assemble";
import { clement, frank, grcar, hilbert } from "../../../../src/engine/gallery/classic";
import { randomComplexSymmetric, randomFull } from "../../../../src/engine/gallery/random";
import type { Matrix } from "../../../../src/engine/matrix/matrix";
import { Random } from "../../../../src/engine/random";
import type { Request } from "../../../../src/jobs/request";
import { analyse } from "../../../../src/engine/structure/analyse";
import { randomHermitian } from "../../../support/eig";
import {
  adjoint,
  distance,
  identity,
  orthogonalityRatio,
  product,
  residualRatio,
} from "../../../support/reference";
import { fromRows } from "../../../support/rows";
import { twisted } from "../../../support/spectra";
import { attempt, fact, failuresAfter, passing, times } from "../../../support/tasks";
import { FIELDS } from "../../../support/views";

const task = "reduce";
const ORDERS = [0, 1, 2, 3, 21];
const reduce = (matrix: Matrix, method?: string, options: Request["options"] = {}) =>
  passing({ task, method, options }, matrix);
const uniform = (order: number, random = new Random(order)) =>
  fullFrom(square(order), () => 2 * random.uniform() - 1);
const bandwidths = (form: Matrix) => [analyse(form).lowerBandwidth, analyse(form).upperBandwidth];

describe.each(FIELDS)("%s unitary forms", (field) => {
  const random = (rows: number, cols = rows) => randomFull({ rows, cols }, field, new Random(rows));

  test.each([
    ["bidiagonal", 1],
    ["band", 8],
  ])("%s, of any shape", (method, width) => {
    for (const [rows, cols] of [
      [0, 3],
      [1, 1],
      [1, 5],
      [5, 1],
      [3, 2],
      [30, 21],
      [21, 30],
    ]) {
      const matrix = times(random(rows, cols), 2 ** (rows % 2 ? 900 : -900));
      const { Q, U = Q, B, V = Q } = reduce(matrix, method).factors!;
      expect(residualRatio(matrix, product(U, B, adjoint(V)))).toBeLessThan(35);
      expect(Math.max(orthogonalityRatio(U), orthogonalityRatio(V))).toBeLessThan(35);
      if (rows > 20) expect(bandwidths(B)).toEqual(rows > cols ? [0, width] : [width, 0]);
    }
  });

  test.each([
    ["tridiagonal", "T", [1, 1]],
    ["band", "B", [8, 8]],
    ["hessenberg", "H", [1, 20]],
  ])("%s, by a similarity", (method, name, widths) => {
    for (const order of ORDERS) {
      const matrix = method === "hessenberg" ? random(order) : randomHermitian(order, field);
      const { Q, [name]: form } = reduce(matrix, method).factors!;
      expect(residualRatio(matrix, product(Q, form, adjoint(Q)))).toBeLessThan(35);
      if (order > 20) expect(bandwidths(form)).toEqual(widths);
    }
  });
});

test("auto picks the form that suits the structure", () => {
  const wide = randomFull({ rows: 3, cols: 5 }, "real", new Random());
  expect([hilbert(4), uniform(4), wide].map((matrix) => reduce(matrix).method)).toEqual([
    "tridiagonal",
    "hessenberg",
    "bidiagonal",
  ]);
});

test.each(["hessenberg", "bhess"])("the checks of %s catch a wrong form", (method) => {
  const failed = failuresAfter(
    reduce(uniform(9), method),
    { factors: { H: uniform(9) } },
    uniform(9),
  );
  expect(failed).toEqual(expect.arrayContaining(["residual", "form"]));
});

test("a complex symmetric matrix gets a symmetric T, and a V that is orthogonal but not unitary", () => {
  const matrix = randomComplexSymmetric(30, new Random());
  const { V, T, Vinv } = reduce(matrix, "tridiagonal").factors!;
  expect([analyse(T).symmetric, ...bandwidths(T)]).toEqual([true, 1, 1]);
  expect(distance(Vinv, adjoint({ ...V, im: V.im!.map((part) => -part) }))).toBeLessThan(1e-11);
  expect(distance(product(adjoint(V), V), identity(30))).toBeGreaterThan(1);
  expect(distance(matrix, product(V, T, Vinv))).toBeLessThan(1e-9);
});

describe("bhess", () => {
  test("narrows the band as the tolerance rises, from a full Hessenberg form", () => {
    const widths = [0, 1, 15].map((tolerance) =>
      fact(reduce(uniform(100), "bhess", { tolerance }), "bandwidth"),
    );
    expect(widths[0]).toBe(99);
    // Taking only the first pending row would leave about n / 4.
    expect(widths[1]).toBeLessThan(2 * Math.sqrt(100));
    expect(widths[2]).toBeLessThan(widths[1] / 2);
  });

  test("postpones a row that is orthogonal to its column", () => {
    const matrix = fromRows([
      [1, 1, -1, 0],
      [1, 2, 3, 1],
      [1, 5, 1, 2],
      [2, 1, 4, 3],
    ]);
    const { factors, trace } = reduce(matrix, "bhess", { tolerance: 15 });
    expect(trace.series.find(({ id }) => id === "bhess-pending")!.curves[0][0]).toBe(1);
    expect(distance(matrix, product(factors!.N, factors!.H, factors!.Ninv))).toBeLessThan(1e-12);
  });
});

describe("qrt", () => {
  const hard = [
    [7, frank(50)],
    [15, grcar(50, 3)],
    [37, twisted(50)],
  ] as const;

  test.each(hard)("breaks down at step %i, and recovers", (step, matrix) => {
    const { factors, trace } = reduce(matrix, "qrt");
    expect(trace.series[0].events.find(({ kind }) => kind === "breakdown")!.step).toBe(step);
    expect(bandwidths(factors!.T)).toEqual([1, 1]);
  });

  test("returns a partial reduction, flagged, when it may not restart", () => {
    const { converged, factors, warnings } = attempt(
      { task, method: "qrt", options: { restarts: 0 } },
      grcar(50, 3),
    );
    expect([converged, warnings[0]]).toEqual([false, expect.stringContaining("partly reduced")]);
    expect(bandwidths(factors!.T)[0]).toBeGreaterThan(1);
  });

  test("its breakdown-free variant leaves rows full instead", () => {
    const result = reduce(twisted(50), "qrt", { variant: "breakdown-free" });
    expect(result.trace.counts.restart).toBeUndefined();
    expect(fact(result, "full-rows")).toBeGreaterThan(0);
  });

  test("is orthogonal on a symmetric matrix, and leaves a tridiagonal one alone", () => {
    expect(orthogonalityRatio(reduce(randomHermitian(20), "qrt").factors!.P)).toBeLessThan(35);
    expect(distance(reduce(clement(9, false), "qrt").factors!.P, identity(9))).toBe(0);
  });

  test("has the published condition on the 3 × 3 example, at any scale", () => {
    const matrix = fromRows([
      [-149, -50, -154],
      [537, 180, 546],
      [-27, -9, -25],
    ]);
    for (const scale of [1, 1e-300]) {
      expect(fact(reduce(times(matrix, scale), "qrt"), "transformation-condition")).toBeCloseTo(
        7.55,
        1,
      );
    }
  });
});
