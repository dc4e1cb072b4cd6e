import { expect, test } from "vitest";
import { Random } from "../../../src/engine/random";
import { findRatios, unshiftedStep } from "../../../src/engine/svd/cholesky-rutishauser";
import { transform } from "../../../src/engine/svd/dqds";
import { relativeError } from "../../support/reference";
import { svd, upperBidiagonal } from "../../support/svd";

const method = "cholesky-rutishauser";
const list = (length, entry) => Array.from({ length }, (_, i) => entry(i));
const constant = (n, d, e) => upperBidiagonal(Array(n).fill(d), Array(n - 1).fill(e));

function drawn(n, draw) {
  return upperBidiagonal(list(n, draw), list(n - 1, draw));
}

test("the ratios are e/d of a dqd transform, and the unshifted step is that transform", () => {
  const [q, e] = [Float64Array.of(4, 3, 2, 5, 1), Float64Array.of(1, 2, 0.5, 3)];
  const dqd = { q, e, nextQ: q.slice(), nextE: e.slice(), nextD: q.slice() };
  const [ratios, segment] = [e.slice(), { start: 0, end: 4, shifted: 0, lost: 0 }];
  transform(dqd, 0, 4, 0);
  expect(findRatios(q, e, ratios, segment)).toBe(4);
  expect(
    relativeError(
      ratios,
      e.map((x, k) => x / dqd.nextD[k]),
    ),
  ).toBeLessThan(1e-15);
  unshiftedStep(q, e, ratios, segment);
  expect(relativeError([...q, ...e], [...dqd.nextQ, ...dqd.nextE])).toBeLessThan(1e-15);
});

test.each(["safe", "tight"])(
  "%s shifts alternate with unshifted steps, and seldom fail",
  (shift) => {
    const random = new Random(1);
    const { counts } = svd(
      drawn(200, () => random.normal()),
      { method, options: { shift } },
    ).trace;
    expect(counts["shifted-step"]).toBeLessThanOrEqual(counts["deflation-bound"]);
    expect(counts["shifted-step"]).toBeGreaterThan(0.95 * counts["deflation-bound"]);
    expect(counts.rejection ?? 0).toBeLessThan(0.1 * counts["shifted-step"]);
  },
);

test("inertia counts confirm every digit on graded, split and singular bidiagonals", () => {
  const random = new Random(2);
  for (let trial = 0; trial < 150; trial++) {
    const zeros = trial % 3 === 0 ? 0.1 : 0;
    const draw = () =>
      random.uniform() < zeros ? 0 : random.normal() * 10 ** (-(trial % 16) * random.uniform());
    const { checks } = svd(drawn(3 + (trial % 30), draw), { method });
    expect(checks.summary).toMatch(/^Verified: inertia counts confirm/);
  }
});

test("ratios that overflow give way to an ordinary transform", () => {
  const { checks, trace } = svd(constant(70, 1, 256), { method });
  expect(checks.passed).toBe(true);
  expect(trace.counts.guard).toBeGreaterThan(0);
});

test("without shifts it converges linearly, and gives up on a close pair", () => {
  const options = { shift: "none" };
  const [slow, quick] = [options, {}].map((options) => svd(constant(8, 1, 1), { method, options }));
  expect(slow.checks.passed).toBe(true);
  expect(slow.trace.counts["shifted-step"]).toBeUndefined();
  expect(slow.trace.counts["deflation-bound"]).toBeGreaterThan(
    5 * quick.trace.counts["deflation-bound"],
  );
  expect(() => svd(constant(5, 1, 1e-7), { method, options })).toThrow(
    /No convergence.*use a shift/,
  );
});
