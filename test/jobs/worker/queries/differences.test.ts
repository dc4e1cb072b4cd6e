import { expect, test } from "vitest";
import { differences } from "../../../../src/jobs/worker/queries/differences";

const result = (task, re, im?, totalValues?) => ({
  task,
  values: { re: Float64Array.from(re), im: im && Float64Array.from(im) },
  totalValues,
});

test("real values pair by index, and zeros agree", () => {
  expect(differences(result("svd", [4, 0, 0]), result("svd", [3, 0]))).toEqual({
    relative: Float64Array.of(0.25, 0, NaN),
    largest: 0.25,
  });
});

test("complex eigenvalues pair by nearness, and a repeated one is not used twice", () => {
  const own = result("eig", [0, 0, 0], [1, -1, 1]);
  expect([...differences(own, result("eig", [0, 0, 0], [-1, 2, 1])).relative]).toEqual([0, 0, 0.5]);
});

test("a subset is found within all the values", () => {
  const { relative } = differences(result("eig", [1, 2, 3]), result("eig", [3], undefined, 3));
  expect([...relative]).toEqual([NaN, NaN, 0]);
});
