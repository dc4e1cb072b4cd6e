import { expect, test } from "vitest";
import { convectionDiffusion, poisson } from "../../../../../src/engine/gallery/operators";
import { findTask } from "../../../../../src/jobs/catalogue";
import { chooseMethods } from "../../../../../src/jobs/choose";
import { poseProblem } from "../../../../../src/jobs/problem";
import { sparseDiagonal } from "../../../../support/sparse";
import { passing } from "../../../../support/tasks";

function choices(request, ...matrices) {
  const task = findTask(request.task);
  const problem = poseProblem(
    task,
    request,
    matrices.map((matrix) => ({ name: "A", matrix })),
  );
  return chooseMethods(task, problem, request).map(({ method }) => method.id);
}

const [large, middling] = [convectionDiffusion(130 ** 2, 2, 0.1), poisson(40 ** 2, 2)];

test("a matrix too large to decompose goes to a Krylov method alone", () => {
  expect(choices({ task: "svd" }, large)).toEqual(["lanczos"]);
  expect(choices({ task: "eig" }, large)).toEqual(["arnoldi"]);
});

test("a few values of a large sparse matrix do too, with a full method in reserve", () => {
  for (const task of ["eig", "svd"]) {
    const [first, ...rest] = choices({ task, k: 5 }, middling);
    expect(first).toBe("lanczos");
    expect(rest).toContain("divide-conquer");
  }
  expect(choices({ task: "geig", k: 5, which: "smallest" }, middling, middling)[0]).toBe("lanczos");
});

test("otherwise every value is found", () => {
  expect(choices({ task: "eig" }, middling)).not.toContain("lanczos");
  expect(choices({ task: "eig", k: 5 }, poisson(10 ** 2, 2))).not.toContain("lanczos");
  expect(choices({ task: "eig", k: 5 }, poisson(100_000, 1))[0]).toBe("bisection");
});

test("an answer that memory made partial says that it is k of n", () => {
  const matrix = sparseDiagonal(Array.from({ length: 1500 }, (_, i) => 1 / (i + 1)));
  const result = passing({ task: "svd", memoryLimit: 5e6 }, matrix);
  expect(result).toMatchObject({ method: "lanczos", totalValues: 1500 });
  expect(result.warnings.join()).toMatch(/only the 10 largest of 1,500 values.*--k/);
});
