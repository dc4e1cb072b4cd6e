import { describe, expect, test } from "vitest";
import { antidiagonal, indexOf, staircase } from "../../../src/engine/rational/cells";
import { continuedFraction } from "../../../src/engine/rational/continued-fraction";
import { determinant, Polynomial } from "../../../src/engine/rational/polynomial";
import { greatestCommonDivisor, Rational } from "../../../src/engine/rational/rational";
import { zerosOf } from "../../../src/engine/rational/zeros";
import { pairOf, tableOf } from "../../../src/jobs/catalogue/tasks/newton-pade/table";
import { degenerateData, exponential, padeTable, SPOILED } from "../../support/rational";

describe("exact arithmetic", () => {
  test("finds the common divisor of long integers", () => {
    for (let k = 1n; k < 900n; k += 37n) {
      const common = 7n ** (k % 200n) * 11n;
      expect(greatestCommonDivisor(3n ** k * common, -(5n ** (900n - k)) * common)).toBe(common);
      expect(greatestCommonDivisor(2n ** (6n * k) - 1n, 2n ** (4n * k) - 1n)).toBe(4n ** k - 1n);
    }
  });

  test("reads decimals exactly, and rounds to the nearest double", () => {
    const read = (text) => Rational.parse(text)?.toString();
    const texts = ["0.1", "-.5", "+2.50e2", "6/4", "1/0", "", ".", "1e"];
    expect(texts.map(read)).toEqual(["1/10", "-1/2", "250", "3/2", ...new Array(4)]);
    for (const x of [0.1, -1 / 3, 1e300, 1e-300, 5e-324, Number.MAX_VALUE]) {
      expect(Rational.parse(String(x))!.toNumber()).toBe(x);
    }
  });
});

describe("the QD sweep", () => {
  test("meets the defining conditions through blocks, tails and zeros of f", () => {
    const paths = new Set<string>();
    for (const data of degenerateData(200)) {
      const result = padeTable(data);
      expect(result.checks.passed, JSON.stringify(data)).toBe(true);
      for (const { path } of tableOf(result).blocks) paths.add(path);
    }
    expect([...paths].filter((path) => path.includes("UA")).length).toBeGreaterThan(10);
  });

  test("updates one Kronecker coefficient a cell, with or without blocks", () => {
    const cosine = exponential(21).map((c, k) => (k % 2 ? 0 : k % 4 ? `-${c}` : c));
    for (const series of [exponential(21), cosine]) {
      expect(padeTable({ series }).trace.counts["kronecker-coefficients"]).toBe((20 * 21) / 2);
    }
  });

  test("tells a block from a near miss", () => {
    const blocks = (last) => tableOf(padeTable({ series: [1, 0.1, last] })).blocks;
    expect(blocks(0.01)).toEqual([{ start: [0, 1], path: "AA" }]);
    expect(blocks(`0.01${"0".repeat(40)}1`)).toEqual([]);
  });

  test("takes a function that vanishes at a knot", () => {
    const { entries } = tableOf(padeTable({ series: [0, 1, "-1/2", "1/3", "-1/4"] }));
    expect(entries[indexOf([2, 2])]).toMatchObject({ p: ["0", "6", "3"], q: ["6", "6", "1"] });
    expect(entries[indexOf([0, 2])]).toMatchObject({ b: "0", p: ["0"], q: ["0", "0", "1"] });
  });
});

test("zeros are accurate where rounding the coefficients would lose them", () => {
  const wilkinson = Array.from({ length: 30 }, (_, k) => k + 1);
  for (const wanted of [wilkinson, [-2, 0, 0, 3, 3, 3]]) {
    const factors = wanted.map((zero) => Polynomial.vanishingAt(Rational.of(BigInt(zero))));
    const product = factors.reduce((a, b) => a.times(b));
    const found = zerosOf(product, Rational.ZERO).sort((a, b) => a.re - b.re);
    const near = (x) => expect.closeTo(x, 12);
    expect(found).toEqual(wanted.map((zero) => ({ re: near(zero), im: near(0) })));
  }
});

test("both continued fractions of every entry add up to it", () => {
  for (const data of [SPOILED, ...degenerateData(8)]) {
    const { entries } = tableOf(padeTable(data));
    const pairs = entries.map(pairOf);
    for (const { m, n } of entries) {
      for (const path of [staircase([m, n]), antidiagonal(m + n).slice(0, n + 1)]) {
        const { head, terms } = continuedFraction(path.map((cell) => pairs[indexOf(cell)]));
        const { p, q } = terms.reduceRight(
          (tail, { a, b }) => ({ p: a.times(tail.q), q: b.times(tail.q).plus(tail.p) }),
          { p: Polynomial.ZERO, q: Polynomial.ONE },
        );
        expect(q.isZero).toBe(false);
        const sum = { p: head.times(q).plus(p), q };
        expect(determinant(sum, pairs[indexOf([m, n])]).isZero).toBe(true);
      }
    }
  }
});
