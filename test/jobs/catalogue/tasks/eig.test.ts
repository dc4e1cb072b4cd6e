import { describe, expect, test } from "vitest";
import { eigTask } from "../../../../src/jobs/catalogue/tasks/eig/task";
import { poseProblem } from "../../../../src/jobs/problem";
import { eig, randomHermitian, symmetricTridiagonal } from "../../../support/eig";
import { fromRows } from "../../../support/rows";

function failures(matrix, answer, request = {}) {
  const problem = poseProblem(eigTask, { task: "eig", ...request }, [{ name: "A", matrix }]);
  return eigTask.verify(problem, answer).flatMap((check) => (check.passed ? [] : [check.name]));
}

describe("the Hermitian checks", () => {
  const matrix = randomHermitian(12, "complex");

  test("catch a wrong value, with vectors or without", () => {
    const { values, factors } = eig(matrix, { vectors: true });
    const wrong = { re: values.re.with(3, values.re[3] + 1e-9) };
    expect(failures(matrix, { values: wrong, factors })).toEqual(["residual"]);
    expect(failures(matrix, { values: wrong })).toContain("trace");
    const balanced = { re: wrong.re.with(4, values.re[4] - 1e-9) };
    expect(failures(matrix, { values: balanced })).toContain("frobenius-norm");
    expect(failures(matrix, { values: { re: values.re.with(0, NaN) } })).toContain("count");
  });

  test("catch a repeated vector", () => {
    const identity = symmetricTridiagonal([1, 1], []);
    const V = fromRows([
      [1, 1],
      [0, 0],
    ]);
    const answer = { values: { re: Float64Array.of(1, 1) }, factors: { V } };
    expect(failures(identity, answer)).toEqual(["orthogonality"]);
  });

  test("catch a value that a subset skipped", () => {
    const steps = symmetricTridiagonal([1, 2, 3, 4, 5], []);
    const claim = (values, which?) =>
      failures(steps, { values: { re: Float64Array.from(values) }, totalValues: 5 }, { which });
    expect(claim([2, 3])).toEqual([]);
    expect(claim([2, 4])).toEqual(["inertia"]);
    expect(claim([2, 3], "smallest")).toEqual(["inertia"]);
  });
});

test("a matrix that is Hermitian to rounding is taken, with a warning", () => {
  const skewed = (gap) =>
    fromRows([
      [2, 1 + gap],
      [1, 2],
    ]);
  const { warnings, checks } = eig(skewed(4 * Number.EPSILON), { method: "divide-conquer" });
  expect(checks.passed).toBe(true);
  expect(warnings.join()).toContain("symmetric only to rounding error");
  expect(() => eig(skewed(1e-9), { method: "divide-conquer" })).toThrow(
    /not symmetric .* These methods fit it: .*hessenberg-qr/,
  );
});

test("auto says what it found", () => {
  const { method, reason } = eig(randomHermitian(40, "complex"), { k: 2 });
  expect([method, reason]).toEqual(["bisection", expect.stringContaining("is Hermitian")]);
});

test("refuses a rectangle and a malformed interval", () => {
  expect(() => eig(fromRows([[1, 2]]))).toThrow("square matrix, and this one is 1 × 2");
  expect(() => eig(fromRows([[1]]), { options: { interval: "2,1" } })).toThrow("the smaller first");
});
