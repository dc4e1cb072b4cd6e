import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { fullFrom } from "../../../src/engine/gallery/assemble";
import { randomBand, randomFull } from "../../../src/engine/gallery/random";
import { Random } from "../../../src/engine/random";
import { findTask } from "../../../src/jobs/catalogue";
import { poseProblem } from "../../../src/jobs/problem";
import { solve } from "../../../src/jobs/solve";
import { runCli } from "../../support/cli";
import { curveOf } from "../../support/jacobi";
import { diagonalMatrix, relativeError } from "../../support/reference";
import { svd } from "../../support/svd";

const random = new Random(1);
const gaussian = (rows, cols, field = "real") => randomFull({ rows, cols }, field, random);
const inputOf = (stack) => ({ name: "stack", matrix: stack[0], stack });
const batch = (stack, request = {}) => solve({ task: "batch-svd", ...request }, [inputOf(stack)]);

test.each([{}, { "qr-first": true }, { block: 2, design: 1 }])(
  "mixed shapes and fields with %o",
  (options) => {
    const stack = [
      gaussian(5, 3),
      gaussian(5, 3, "complex"),
      gaussian(0, 4),
      gaussian(3, 9),
      gaussian(40, 36),
      gaussian(40, 36),
      randomBand({ rows: 6, cols: 6 }, { lower: 1, upper: 2 }, "real", random),
    ];
    const { values, factors, extra, checks } = batch(stack, { vectors: true, options });
    expect(checks.passed, checks.summary).toBe(true);
    expect([factors.U.rows, factors.V.rows, factors.U.cols]).toEqual([40, 36, 87]);
    extra.members.forEach(({ first, count, condition, residual }, at) => {
      const alone = svd(stack[at]);
      if (count === 0) return expect(condition).toBeNull();
      expect(relativeError(values.re.subarray(first, first + count), alone.values.re)).toBeLessThan(
        1e-12,
      );
      expect(condition / alone.condition).toBeCloseTo(1, 10);
      expect(residual).toBeLessThan(35);
    });
  },
);

test("a stack of several chunks gives the same bits on one thread and two", () => {
  const stack = Array.from({ length: 1000 }, () => gaussian(16, 16));
  const [one, two] = [1, 2].map((threads) => batch(stack, { threads, vectors: true }));
  expect(two.checks.passed).toBe(true);
  expect(Buffer.from(two.factors.U.re.buffer).equals(Buffer.from(one.factors.U.re.buffer))).toBe(
    true,
  );
  expect(curveOf(two, "batch-active")).toEqual(curveOf(one, "batch-active"));
});

test("masking changes the work and not the results", () => {
  const stack = [
    diagonalMatrix([1, 2, 3, 4, 5, 6, 7, 8]),
    gaussian(8, 8),
    diagonalMatrix([8, 7, 6, 5, 4, 3, 2, 1]),
  ];
  const [unmasked, masked] = [3, 4].map((design) =>
    batch(stack, { options: { design, block: 2 } }),
  );
  expect(masked.values).toEqual(unmasked.values);
  const [first, hard, last] = masked.extra.members.map(({ sweeps }) => sweeps);
  expect([first, last]).toEqual([1, 1]);
  expect(masked.trace.counts["matrix-sweeps"]).toBe(hard + 2);
  expect(unmasked.trace.counts["matrix-sweeps"]).toBe(3 * hard);
});

test("one inner sweep costs hardly any outer sweeps", () => {
  const a = gaussian(64, 64);
  const [whole, once] = [1, 2].map(
    (design) => batch([a], { options: { design, block: 8 } }).trace.counts.sweeps,
  );
  expect(once).toBeLessThanOrEqual(whole + 2);
});

test("a matrix that reaches the cap is flagged, and the others are kept", () => {
  const { extra, checks, warnings } = batch([diagonalMatrix([2, 1]), gaussian(9, 9)], {
    options: { sweeps: 2 },
  });
  expect(extra.members).toMatchObject([
    { converged: true, passed: true },
    { converged: false, sweeps: 2 },
  ]);
  expect(checks.passed).toBe(false);
  expect(warnings.join()).toContain("1 of the 2 matrices");
});

test("the checks find and name one wrong matrix among many", () => {
  const stack = Array.from({ length: 20 }, () => gaussian(4, 4));
  const answer = batch(stack);
  answer.values.re[4 * 16 + 1] *= 1 + 1e-10;
  const task = findTask("batch-svd");
  const checks = task.verify(poseProblem(task, { task: task.id }, [inputOf(stack)]), answer);
  expect(checks[0]).toMatchObject({
    passed: false,
    measures: expect.stringContaining("matrix 17"),
  });
  expect(checks.at(-1)).toMatchObject({ name: "every-matrix", value: 1 });
});

test("a singular matrix has no finite condition number, and a NaN is refused by place", () => {
  const zero = fullFrom({ rows: 2, cols: 2 }, () => 0);
  expect(batch([zero]).extra.members[0].condition).toBeNull();
  expect(() => batch([zero, diagonalMatrix([1, NaN])])).toThrow("row 2, column 2 of matrix 2");
});

describe("on the command line", () => {
  const folder = mkdtempSync(join(tmpdir(), "batch-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  const [stack, single] = [join(folder, "stack.json"), join(folder, "single.json")];
  writeFileSync(stack, "[[[3,0,0],[0,4,0]],[[0,2,0],[1,0,0]]]");
  writeFileSync(single, "[[7]]");
  const run = async (...words) => JSON.parse((await runCli([...words, "--json"])).stdout);

  test("several files form one stack", async () => {
    const { values, members } = await run("batch-svd", single, stack);
    expect(values).toEqual([7, 4, 3, 2, 1]);
    expect(members.map(({ name }) => name)).toEqual([
      single,
      `${stack}, matrix 1`,
      `${stack}, matrix 2`,
    ]);
  });

  test("svd takes a whole stack with batch-jacobi, and otherwise warns", async () => {
    const whole = await run("svd", stack, "--method", "batch-jacobi");
    expect(whole).toMatchObject({ task: "batch-svd", values: [4, 3, 2, 1] });
    const first = await run("svd", stack);
    expect(first.values).toEqual([4, 3]);
    expect(first.warnings.join()).toContain("Only the first of the 2 matrices");
  });
});
