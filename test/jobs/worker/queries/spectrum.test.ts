import { expect, test } from "vitest";
import { heat, poisson, wave } from "../../../../src/engine/gallery/operators";
import { toOperand } from "../../../../src/jobs/problem";
import { solve } from "../../../../src/jobs/solve";
import { Holdings } from "../../../../src/jobs/worker/keeper/holdings";
import { answerSpectrumQueries } from "../../../../src/jobs/worker/queries/spectrum";
import { fromRows } from "../../../support/rows";

function solved(request, ...matrices) {
  const holdings = new Holdings();
  holdings.inputs = matrices.map((matrix) => toOperand({ name: "test", matrix }));
  holdings.hold(solve({ vectors: true, ...request }, holdings.inputs));
  return answerSpectrumQueries(holdings);
}

test("the heat equation's largest Euler step is h² / (2 cos²(πh/2))", () => {
  const answer = solved({ task: "eig" }, heat(49)).stability({ integrator: "euler" });
  expect(answer).toMatchObject({ sign: 1, limiting: 0, growing: 0, unstable: new Int32Array() });
  expect(answer.largestStep * 2500).toBeCloseTo(0.5 / Math.cos(Math.PI / 100) ** 2, 12);
});

test("a wave is unstable under Euler, and stable under RK4 up to 2√2 / |λ|", () => {
  const { stability } = solved({ task: "eig" }, wave(20));
  expect(stability({ integrator: "euler" })).toMatchObject({ largestStep: 0, growing: 0 });
  expect(stability({ integrator: "trapezoid" }).largestStep).toBe(Infinity);
  const fastest = 21 * Math.cos(Math.PI / 21);
  expect(stability({ integrator: "rk4" }).largestStep * fastest).toBeCloseTo(Math.sqrt(8), 12);
});

test("a definite matrix is judged as y′ = −Ay, unless the other sign is asked for", () => {
  const { stability } = solved({ task: "eig" }, poisson(9, 1));
  expect(stability({ integrator: "rk4" })).toMatchObject({ sign: -1, growing: 0, limiting: 8 });
  expect(stability({ integrator: "rk4", sign: 1 }).growing).toBe(9);
});

test.each([
  [
    "svd",
    [
      [
        [1, 2, 3],
        [4, 5, { re: 0, im: 6 }],
      ],
    ],
    ["v", "u"],
  ],
  [
    "eig",
    [
      [
        [1, 2],
        [-3, 1],
      ],
    ],
    ["v"],
  ],
  [
    "geig",
    [
      [
        [2, 1],
        [1, 3],
      ],
      [
        [4, 1],
        [1, 1],
      ],
    ],
    ["v"],
  ],
])("a value of %s comes with its vectors and a small residual", (task, inputs, names) => {
  const { vectors, residual } = solved({ task }, ...inputs.map(fromRows)).pair({ index: 1 });
  expect(vectors.map(({ name }) => name)).toEqual(names);
  expect(residual.value).toBeLessThan(1e-14);
});

test("a subset's energy is a share of the whole matrix's", () => {
  const { energy } = solved(
    { task: "svd", k: 1 },
    fromRows([
      [3, 0],
      [0, 4],
    ]),
  );
  expect(energy(null).captured[0]).toBeCloseTo(16 / 25, 14);
});
