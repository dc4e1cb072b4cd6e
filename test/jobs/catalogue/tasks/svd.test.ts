import { expect, test } from "vitest";
import { randomFull } from "../../../../src/engine/gallery/random";
import { scoped } from "../../../../src/engine/kernels/heap";
import type { Matrix } from "../../../../src/engine/matrix/matrix";
import { Random } from "../../../../src/engine/random";
import { verifyRelativeSvd } from "../../../../src/jobs/catalogue/tasks/svd/checks";
import type { Answer } from "../../../../src/jobs/catalogue/types";
import { toOperand } from "../../../../src/jobs/problem";
import { svd, upperBidiagonal } from "../../../support/svd";

const random = (rows: number, cols: number) => randomFull({ rows, cols }, "real", new Random(rows));

function failedChecks(matrix: Matrix, answer: Answer) {
  const problem = { a: toOperand({ name: "A", matrix }), vectors: true, options: {} };
  const checks = scoped(() => verifyRelativeSvd(problem, answer));
  return checks.filter((check) => !check.passed).map((check) => check.name);
}

test.each([20, 400])("the checks catch one slightly wrong entry or value at order %i", (n) => {
  const matrix = random(n, n);
  const result = svd(matrix, { vectors: true });
  expect(failedChecks(matrix, result)).toEqual([]);
  result.factors!.U.re[7] += 1e-8;
  expect(failedChecks(matrix, result)).toEqual(["residual", "orthogonality-u"]);
  result.values.re[2] *= 1 + 1e-8;
  expect(failedChecks(matrix, { values: result.values })).toContain("frobenius-norm");
  result.values.re[2] = NaN;
  expect(failedChecks(matrix, { values: result.values })).toContain("order");
});

test("inertia counts catch a wrong digit in a value far below the norm", () => {
  const matrix = upperBidiagonal(Array(100).fill(1), Array(99).fill(2));
  const { values, checks } = svd(matrix);
  expect(checks.summary).toMatch(/at least 12 digits/);
  values.re[99] *= 1 + 1e-10;
  expect(failedChecks(matrix, { values })).toEqual(["relative-accuracy"]);
});

test("auto says what it chose and why", () => {
  expect(svd(random(9, 9))).toMatchObject({ method: "dqds", reason: /Only the values/ });
  const tall = svd(random(30, 9), { vectors: true });
  expect(tall.method).toBe("divide-conquer");
  expect(tall.reason).toContain("tall, so a QR factorization");
  expect(svd(upperBidiagonal([1, 2], [3]), { vectors: true }).reason).toContain("bidiagonal");
});

test("a subset keeps its vectors, and the whole matrix's rank and condition", () => {
  const matrix = upperBidiagonal([2, 8, 4, 1], [0, 0, 0]);
  const smallest = svd(matrix, { k: 2, which: "smallest", vectors: true });
  expect([...smallest.values.re]).toEqual([2, 1]);
  expect([...smallest.factors!.V.re].map(Math.abs)).toEqual([1, 0, 0, 0, 0, 0, 0, 1]);
  expect(smallest).toMatchObject({ totalValues: 4, rank: 4, condition: 8 });
  expect([...svd(matrix, { k: 1, near: { re: 5, im: 0 } }).values.re]).toEqual([4]);
});

test("a problem too large for memory is refused before it starts", () => {
  const run = () => svd(random(300, 300), { vectors: true, memoryLimit: 1e6 });
  expect(run).toThrow(/needs about .* MB of memory, and the limit is 1 MB/);
});

test("a NaN is refused by its place", () => {
  const matrix = random(3, 3);
  matrix.re[7] = NaN;
  expect(() => svd(matrix)).toThrow("row 2, column 3 is NaN");
});

test("the same request gives the same bits", () => {
  const matrix = random(260, 250);
  const [first, second] = [0, 1].map(() => svd(matrix, { vectors: true }));
  expect(first.values).toEqual(second.values);
  expect(first.factors!.U.re.every((x, i) => x === second.factors!.U.re[i])).toBe(true);
});
