import { describe, expect, test } from "vitest";
import { Random } from "../../../src/engine/random";
import { enclose } from "../../../src/engine/roots/evidence";
import { zeroRadius } from "../../../src/engine/roots/newton";
import { rhombusStep, rowOfPolynomial } from "../../../src/engine/roots/qd-scheme";
import { squareRoots, widen } from "../../../src/engine/roots/root-squaring";
import { ZERO_SCHEMES } from "../../../src/engine/roots/zeros";
import { runJob } from "../../../src/jobs/run";
import { fromRows } from "../../support/rows";
import { failuresAfter, passing } from "../../support/tasks";

const roots = (coefficients, scheme = "qd") =>
  passing({ task: "roots", options: { scheme } }, fromRows([coefficients]));
const withZeros = (zeros) =>
  zeros.reduce((a, z) => [...a, 0].map((value, k) => value - z * (a[k - 1] ?? 0)), [1]);
const upTo = (count) => Array.from({ length: count }, (_, k) => k + 1);
const fromText = async (text) =>
  (await runJob({ task: "roots", sources: [{ name: "p.json", text }] })).result;

describe.each(ZERO_SCHEMES)("%s", (scheme) => {
  test("finds the zeros that its scheme is for, without falling back", () => {
    const { values, warnings, errorBounds } = roots(withZeros(upTo(8)), scheme);
    expect([Array.from(values.re), values.im, warnings]).toEqual([upTo(8), undefined, []]);
    expect(Math.max(...errorBounds!)).toBeLessThan(1e-20);
  });

  test("gives any polynomial's zeros, with pairs exactly conjugate", () => {
    const random = new Random(5);
    for (const degree of [1, 2, 3, 4, 7, 12, 25, 60]) {
      const { re, im } = roots(
        upTo(degree + 1).map(() => random.normal()),
        scheme,
      ).values;
      expect(re).toHaveLength(degree);
      im?.forEach((part, i) => part < 0 && expect([re[i + 1], im[i + 1]]).toEqual([re[i], -part]));
    }
  });

  test("gives multiple zeros as such, and encloses them", () => {
    const zeros = [-2, -2, 0, 0, 1, 1, 1, 1, 1, 3];
    const { values, errorBounds } = roots([0, ...withZeros(zeros)], scheme);
    expect([Array.from(values.re), values.im]).toEqual([zeros, undefined]);
    expect(Math.max(...errorBounds!)).toBeLessThan(1e-3);
    roots(withZeros([0.1, 0.1, 0.1, 0.1, 0.7, 0.7]), scheme);
    expect(Array.from(roots([1, 0, 2, 0, 1], scheme).values.im!)).toEqual([-1, -1, 1, 1]);
  });

  test.each([1e-300, 1e300])("takes coefficients near %d, and zeros far apart", (size) => {
    expect(roots([size, -3 * size, 2 * size], scheme).values.re[1]).toBeCloseTo(2, 14);
    const zeros = [1e-100, 1e-30, 1, 1e40, 1e90];
    roots(withZeros(zeros), scheme).values.re.forEach((z, i) =>
      expect(z / zeros[i]).toBeCloseTo(1, 14),
    );
    expect(roots([1, 0, -size], scheme).values.re[1] / Math.sqrt(size)).toBeCloseTo(1, 14);
  });
});

describe("the qd scheme", () => {
  test("keeps the sum of the q's, and each e falls like the ratio of its zeros", () => {
    const a = withZeros([8, 4, 1]);
    const [q, e] = [Float64Array.of(-a[1], 0, 0), Float64Array.of(a[2] / a[1], a[3] / a[2])];
    for (let step = 0; step < 30; step++) rhombusStep(q, e);
    const before = e.slice();
    rhombusStep(q, e);
    expect(q[0] + q[1] + q[2]).toBeCloseTo(13, 13);
    [1 / 2, 1 / 4].forEach((ratio, k) => expect(e[k] / before[k]).toBeCloseTo(ratio, 6));
  });

  test("moves its origin off zero coefficients and equal moduli", () => {
    for (const a of [
      [1, 0, 0, 1000, 0, 1000],
      [1, 1, 1, 1],
    ]) {
      const { trace, warnings } = roots(a);
      expect([trace.counts.restart, trace.counts.fallback, warnings]).toEqual([1, undefined, []]);
    }
  });

  test("says so when Newton's method takes over", () => {
    const { trace, warnings, values } = roots([1, ...new Array(149).fill(0), -1]);
    expect([trace.counts.fallback, warnings.length]).toEqual([1, 1]);
    values.re.forEach((re, i) => expect(Math.hypot(re, values.im![i])).toBeCloseTo(1, 15));
  });
});

test("the starts and the bound agree with the book", () => {
  const { q, e } = rowOfPolynomial(Float64Array.from(withZeros(upTo(4))));
  const row = [5 / 2, 2, 21 / 10, 16 / 7, 1 / 2, 2 / 5, 3 / 14];
  [...q, ...e].forEach((entry, k) => expect(entry).toBeCloseTo(row[k], 12));
  const cubed = upTo(3).reduce(
    (a) => squareRoots(a).squared,
    [1, -9, -8, 2].map((a) => widen(a)),
  );
  const sizes = cubed.map(({ mantissa, exponent }) =>
    Math.round(Math.abs(mantissa) * 2 ** exponent),
  );
  expect(sizes).toEqual([1, 84787233, 84787488, 256]);
  expect(zeroRadius(Float64Array.of(1, 0, 0, 1000, 0, 1000))).toBeCloseTo(20, 12);
});

test("the bounds hold for poor points too", () => {
  const points = [1.01, 1.97, 1.97, 5.2].map((re) => ({ re, im: 0 }));
  const { bounds } = enclose(Float64Array.from(withZeros([1, 2, 2, 5])), points);
  [0.01, 0.03, 0.03, 0.2].forEach((error, i) => expect(bounds[i]).toBeGreaterThan(error));
});

test("the checks catch a wrong, a repeated and a missing zero", () => {
  const a = withZeros([1e-40, 1e-20, 1, 2]);
  const result = roots(a);
  const { re } = result.values;
  const failures = (list) => failuresAfter(result, { values: { re: list } }, fromRows([a]));
  expect(failures(re.with(2, 1 + 1e-10))).toContain("backward-error");
  expect(failures(re.with(0, re[1]))).toEqual(["reconstruction"]);
  expect(failures(re.slice(1))).toContain("count");
});

test("reads a polynomial or any vector, and refuses the rest with the cause", async () => {
  for (const text of ['{"type": "polynomial", "coefficients": [2, -6, 4]}', "[2, -6, 4]"]) {
    expect(Array.from((await fromText(text)).values.re)).toEqual([1, 2]);
  }
  expect((await fromText("[0, 5]")).checks.summary).toContain("has no zeros");
  await expect(fromText("[1e-300, 1e300]")).rejects.toThrow("too large or too small");
  await expect(fromText("[0, 0]")).rejects.toThrow("no nonzero coefficient");
  await expect(fromText("[[1, 2], [3, 4]]")).rejects.toThrow("one row or column");
  await expect(fromText('["1+2j", 1]')).rejects.toThrow("must be real");
  await expect(fromText('{"type": "polynomial"}')).rejects.toThrow('needs "coefficients"');
  await expect(fromText('{"coefficients": [1, "x"]}')).rejects.toThrow("Coefficient 2");
});
