import { describe, expect, test } from "vitest";
import { randomFull } from "../../../src/engine/gallery/random";
import { scoped } from "../../../src/engine/kernels/heap";
import { RotationSequence } from "../../../src/engine/kernels/rotations";
import { Dense } from "../../../src/engine/matrix/dense";
import { toDense } from "../../../src/engine/matrix/transfer";
import { unobserved } from "../../../src/engine/observer";
import { Random } from "../../../src/engine/random";
import { shiftedQr } from "../../../src/engine/svd/bidiagonal-qr";
import { transform } from "../../../src/engine/svd/dqds";
import { Block } from "../../../src/engine/svd/sweeps";
import { adjoint, product, relativeError, residualRatio } from "../../support/reference";
import { fromRows } from "../../support/rows";
import { expectGoodSvd, svd, upperBidiagonal } from "../../support/svd";
import { snapshot } from "../../support/views";

const constant = (n: number, d: number, e: number) =>
  upperBidiagonal(Array(n).fill(d), Array(n - 1).fill(e));
const toeplitz = constant(100, 1, 2);
const example = () => ({
  diagonal: Float64Array.of(4, 3, 2, 1),
  offDiagonal: Float64Array.of(1, 1, 1),
});

function randomBidiagonal(n: number, random: Random, decades = 0) {
  const draw = () => random.normal() * 10 ** (decades * random.uniform());
  return upperBidiagonal(Array.from({ length: n }, draw), Array.from({ length: n - 1 }, draw));
}

function sweptExample(sweeps: number) {
  const none = () => new RotationSequence([]);
  const block = scoped(() => new Block(example(), 0, 3, none(), none()));
  for (let sweep = 0; sweep < sweeps; sweep++) block.zeroShiftSweep();
  return block;
}

function workspace(q: Float64Array, e: Float64Array) {
  return { q, e, nextQ: q.slice(), nextE: e.slice(), nextD: q.slice() };
}

describe("bidiagonal QR", () => {
  const withVectors = { method: "bidiagonal-qr", vectors: true };

  test("switches between zero and nonzero shifts", () => {
    const { counts } = svd(toeplitz, withVectors).trace;
    expect(counts["zero-shift"]).toBe(1);
    expect(Math.abs(counts.shift - 212)).toBeLessThan(10);
  });

  test("sweeps a matrix and its reversal alike", () => {
    const entries = Array.from({ length: 40 }, (_, i) => 2 ** (39 - i));
    const above = entries.slice(0, -1);
    const down = svd(upperBidiagonal(entries, above), withVectors).trace.counts;
    const up = svd(upperBidiagonal(entries.toReversed(), above.toReversed()), withVectors).trace
      .counts;
    expect(up["qr-sweep"]).toBe(down["qr-sweep"]);
    expect(Math.abs(down["qr-sweep"] - 24)).toBeLessThanOrEqual(1);
    expect([down.reversal, up.reversal]).toEqual([undefined, 1]);
  });

  test("leaves values alone to dqds, and says so", () => {
    const { trace, warnings } = svd(toeplitz, { method: "bidiagonal-qr" });
    expect(trace.series.map((series) => series.id)).toEqual(["dqds-transform"]);
    expect(warnings.join()).toContain("dqds");
  });

  test("takes two to two and a half sweeps a value", () => {
    const matrix = randomFull({ rows: 150, cols: 150 }, "real", new Random(1));
    const perValue = svd(matrix, withVectors).trace.counts["qr-sweep"] / 150;
    expect(perValue).toBeGreaterThan(1.5);
    expect(perValue).toBeLessThan(2.5);
  });

  test("turns a complex C into UᵀC without forming U", () => {
    scoped(() => {
      const c = randomFull({ rows: 4, cols: 3 }, "complex", new Random(2));
      const [u, turned] = [Dense.identity(4), toDense(c)];
      shiftedQr(example(), { left: [u], right: [] }, unobserved);
      shiftedQr(example(), { left: [turned.transpose()], right: [] }, unobserved);
      expect(residualRatio(product(adjoint(snapshot(u)), c), snapshot(turned))).toBeLessThan(2);
    });
  });

  test("is chosen for values that span more than squares can hold", () => {
    const { method, values } = svd(upperBidiagonal([1e200, 1, 1e-200], [1, 1e-200]));
    expect(method).toBe("bidiagonal-qr");
    expect(relativeError(values.re, [1e200, 1, 1e-200])).toBeLessThan(1e-15);
  });
});

describe("zero-shift QR", () => {
  test("one sweep gives the known entries, and equals two dqd transforms on the squares", () => {
    const { diagonal, offDiagonal } = sweptExample(1);
    expect(relativeError(diagonal, [4.18681404, 3.09950383, 2.143558, 0.86278017])).toBeLessThan(
      1e-8,
    );
    const square = (x: number) => x * x;
    let table = workspace(example().diagonal.map(square), example().offDiagonal.map(square));
    for (let step = 0; step < 2; step++) {
      transform(table, 0, 3, 0);
      table = workspace(table.nextQ, table.nextE);
    }
    expect(relativeError(table.q, diagonal.map(square))).toBeLessThan(2e-15);
    expect(relativeError(table.e, offDiagonal.map(square))).toBeLessThan(2e-15);
  });

  test("converges linearly, at the squared ratio of the values", () => {
    const factor = sweptExample(61).offDiagonal[2] / sweptExample(60).offDiagonal[2];
    expect(factor).toBeCloseTo(0.1652812206, 9);
  });

  test("never shifts or turns, even where that would help", () => {
    const { trace } = svd(upperBidiagonal([1, 10, 100, 1000], [1, 1, 1]), {
      method: "zero-shift-qr",
    });
    expect(Object.keys(trace.counts).sort()).toEqual(["deflation", "zero-shift-sweep"]);
  });

  test("gives up on a cluster, and recommends bidiagonal-qr", () => {
    const run = () => svd(constant(10, 1, 1e-6), { method: "zero-shift-qr" });
    expect(run).toThrow(/No convergence after 10000 steps.*bidiagonal-qr/);
  });

  test("finds the rank of a nilpotent matrix", () => {
    const rows = [
      [-9, 11, -21, 63, -252],
      [70, -69, 141, -421, 1684],
      [-575, 575, -1149, 3451, -13801],
      [3891, -3891, 7782, -23345, 93365],
      [1024, -1024, 2048, -6144, 24572],
    ];
    const matrix = fromRows(rows);
    const { rank, values } = svd(matrix, { method: "zero-shift-qr" });
    expect(rank).toBe(4);
    const published = [101035.361, 1.67945738, 1.46283873, 1.08016907];
    expect(relativeError(values.re.subarray(0, 4), published)).toBeLessThan(1e-8);
  });
});

describe("dqds", () => {
  test("a transform is rational: it is exact on squares whose roots are not", () => {
    const table = workspace(Float64Array.of(3, 2), Float64Array.of(2));
    expect(transform(table, 0, 1, 1)).toBe(-1);
    expect([...table.nextQ, ...table.nextE]).toEqual([4, 0, 1]);
  });

  test("a shift past the smallest squared value is rejected", () => {
    const smallest = svd(upperBidiagonal([4, 3, 2, 1], [1, 1, 1])).values.re[3] ** 2;
    const table = workspace(Float64Array.of(16, 9, 4, 1), Float64Array.of(1, 1, 1));
    expect(transform(table, 0, 3, smallest * (1 - 1e-12))).toBe(-1);
    expect(transform(table, 0, 3, smallest * (1 + 1e-12))).toBe(3);
    expect(transform(table, 0, 3, NaN)).toBe(0);
  });

  test("keeps every digit of a closed form", () => {
    const n = 300;
    const exact = Array.from(
      { length: n },
      (_, k) => 2 * Math.sin(((2 * (n - k) - 1) * Math.PI) / (4 * n + 2)),
    );
    expect(relativeError(svd(constant(n, 1, 1), { method: "dqds" }).values.re, exact)).toBeLessThan(
      1e-14,
    );
  });

  test.each([200, 800])("takes about ten transforms a value at order %i", (n) => {
    const { counts } = svd(randomBidiagonal(n, new Random(n)), { method: "dqds" }).trace;
    expect(counts["dqds-transform"]).toBeLessThan(12 * n);
    expect(counts.deflation).toBeGreaterThan(n / 4);
  });
});

describe("divide and conquer", () => {
  test("merges once per row, with or without vectors, and its secular iteration is superlinear", () => {
    for (const vectors of [false, true]) {
      const { trace } = svd(constant(200, 2, 1), { method: "divide-conquer", vectors });
      expect(trace.counts.merge).toBe(200);
      expect(trace.series.map((series) => series.id)).toEqual(["secular-residual"]);
      const [worst] = trace.series[0].curves;
      expect(worst.length).toBeLessThan(10);
      expect(worst.at(-1)).toBeLessThan(1e-14);
    }
  });

  test("deflates nearly everything when the values repeat", () => {
    const { counts } = svd(constant(128, 1, 1e-18), { method: "divide-conquer" }).trace;
    expect(counts.deflation).toBeGreaterThan(128 * 5);
  });

  test("keeps an exact zero below the rank threshold", () => {
    expect(svd(upperBidiagonal([1, 0], [0]), { method: "divide-conquer" }).rank).toBe(1);
  });
});

test("wildly graded bidiagonals with zeros: all methods are stable, and two keep every digit", () => {
  const random = new Random(4);
  for (let trial = 0; trial < 150; trial++) {
    const matrix = randomBidiagonal(2 + random.integer(30), random, [1, 8, 16, 30][trial % 4]);
    if (trial % 3 === 0) matrix.re[random.integer(matrix.re.length)] = 0;
    expectGoodSvd(matrix, { method: "divide-conquer" });
    const byRotations = expectGoodSvd(matrix, { method: "bidiagonal-qr" }).values.re;
    expect(relativeError(svd(matrix, { method: "dqds" }).values.re, byRotations)).toBeLessThan(
      1e-13,
    );
  }
});
