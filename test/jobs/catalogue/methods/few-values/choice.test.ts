import { expect, test } from "vitest";
import { bandFrom, square, TRIDIAGONAL } from "../../../../../src/engine/gallery/assemble";
import { convectionDiffusion, poisson } from "../../../../../src/engine/gallery/operators";
import { randomFull } from "../../../../../src/engine/gallery/random";
import { Random } from "../../../../../src/engine/random";
import { analyse } from "../../../../../src/engine/structure/analyse";
import { findTask } from "../../../../../src/jobs/catalogue";
import { chooseMethods } from "../../../../../src/jobs/choose";
import { poseProblem } from "../../../../../src/jobs/problem";
import { definiteBand, hermitianBand, scattered, shiftedBand } from "../../../../support/band";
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

const [large, middling] = [convectionDiffusion(160 ** 2, 2, 0.1), poisson(40 ** 2, 2)];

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

test("a dense matrix gets every value unless that would take far longer", () => {
  const matrix = randomFull(square(8), "real", new Random(1));
  const first = (order, request) => {
    // Choosing reads only the structure, so a small matrix can stand for a large one.
    const reach = { lowerBandwidth: order - 1, upperBandwidth: order - 1 };
    const structure = { ...analyse(matrix), ...square(order), ...reach, nonzeros: order * order };
    const task = findTask(request.task);
    const input = { name: "A", matrix: { ...matrix, ...square(order) }, structure };
    const roomy = { ...request, memoryLimit: 4e9 };
    return chooseMethods(task, poseProblem(task, roomy, [input]), roomy)[0].method.id;
  };
  expect(first(6000, { task: "svd", vectors: true })).toBe("divide-conquer");
  expect(first(6000, { task: "svd", vectors: true, k: 5 })).toBe("lanczos");
  expect(first(19_000, { task: "svd" })).toBe("lanczos");
});

test("a long band gets every value, with a Krylov method in reserve", () => {
  const order = 14_000;
  const [a, b] = [hermitianBand(order, 3), definiteBand(order, 3)];
  for (const arrange of [(matrix) => matrix, scattered]) {
    expect(choices({ task: "eig" }, arrange(a)).slice(0, 2)).toEqual(["band", "lanczos"]);
    expect(choices({ task: "svd" }, arrange(a)).slice(0, 2)).toEqual(["band", "lanczos"]);
    const pencil = choices({ task: "geig" }, arrange(a), arrange(b));
    expect(pencil.slice(0, 2)).toEqual(["crawford", "lanczos"]);
  }
  expect(choices({ task: "eig", k: 5 }, a).slice(0, 2)).toEqual(["lanczos", "band"]);
  expect(choices({ task: "eig", vectors: true }, a)).toEqual(["lanczos"]);
  expect(choices({ task: "eig" }, hermitianBand(100_000, 2))).toEqual(["lanczos"]);
});

test("so does a long tridiagonal matrix of any kind", () => {
  const general = shiftedBand(9000, 1, 1);
  const symmetric = bandFrom(
    square(9000),
    TRIDIAGONAL,
    (i, j) => ({ re: 1, im: i + j }),
    "complex",
  );
  expect(choices({ task: "svd" }, general)[0]).toBe("band");
  expect(choices({ task: "eig" }, convectionDiffusion(9000, 1, 0.5))[0]).toBe("qd");
  expect(choices({ task: "eig" }, general).slice(0, 2)).toEqual(["br", "arnoldi"]);
  expect(choices({ task: "eig" }, symmetric).slice(0, 2)).toEqual(["complex-symmetric", "arnoldi"]);
  expect(choices({ task: "eig", vectors: true }, poisson(9000, 1))[0]).toBe("divide-conquer");
});

test("an answer that memory made partial says that it is k of n", () => {
  const matrix = sparseDiagonal(Array.from({ length: 1500 }, (_, i) => 1 / (i + 1)));
  const result = passing({ task: "svd", memoryLimit: 5e6 }, matrix);
  expect(result).toMatchObject({ method: "lanczos", totalValues: 1500 });
  expect(result.warnings.join()).toMatch(/only the 10 largest of 1,500 values.*--k/);
});
