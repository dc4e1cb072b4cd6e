import { fullFrom, square } from "../../src/engine/gallery/assemble";
import { vandermonde } from "../../src/engine/gallery/classic";
import { spacedValues, withSingularValues } from "../../src/engine/gallery/spectrum";
import type { Matrix } from "../../src/engine/matrix/matrix";
import { Random } from "../../src/engine/random";
import type { Request } from "../../src/jobs/request";
import type { Result } from "../../src/jobs/result";
import { solve } from "../../src/jobs/solve";
import { examples } from "../../test/support/procrustes";
import { adjoint, distance, frobenius, product } from "../../test/support/reference";
import { fromRows } from "../../test/support/rows";
import { figures, type Row, type Topic, verified } from "../support/papers";

const THESIS = "Papadimitriou, 1993";

/** Unstable variants fail their checks, which is what the tables show. */
function polar(matrix: Matrix, method: string, options: Request["options"]): Result {
  return solve({ task: "polar", method, options, vectors: true, threads: 2 }, [
    { name: "A", matrix },
  ]);
}

const stepsOf = (results: Result[]): string =>
  results.map(({ trace }) => trace.counts["polar-steps"]).join(", ");

/** β = ‖AᵀU − UᵀA‖ / 2‖A‖ */
function backwardErrors(a: Matrix, results: Result[]): string {
  const errors = results.map(({ factors = {} }) => {
    const m = product(adjoint(factors.U), a);
    return distance(m, adjoint(m)) / (2 * frobenius(a));
  });
  return figures(errors);
}

function vandermondeRows(): Row[] {
  const a = vandermonde(10);
  const pade = (scaling: boolean): Result[] =>
    [1, 2, 4, 8, 16].map((terms) => polar(a, "pade", { terms, scaling }));
  const newton = [true, false].map((scaling) => polar(a, "newton", { scaling }));
  const table: [string, Result[], string, string, string?, string?][] = [
    [
      "`pade`, p = 1, 2, 4, 8, 16",
      pade(false),
      "29, 15, 10, 8, 6",
      "3.2e-16, 5.7e-16, 1.2e-15, 2.2e-15, 9.6e-15",
      "The stopping test is at rounding level, so a count can differ by one.",
    ],
    [
      "`pade` with scaling",
      pade(true),
      "8, 5, 4, 4, 3",
      "1.4e-9, 7.0e-9, 2.4e-9, 6.0e-9, 3.6e-9",
      undefined,
      "Errors this large fail our checks, so scaling is off by default.",
    ],
    [
      "`newton` with and without scaling",
      newton,
      "8, 29",
      "4.1e-16, 8.1e-12",
      "We also stop after a step that barely moves X.",
    ],
  ];
  const source = `${THESIS}, Table 4.5.1`;
  return table.flatMap(([subject, results, steps, errors, onSteps, onErrors]) => [
    {
      source,
      measured: `Steps of ${subject}, Vandermonde matrix of order 10`,
      published: steps,
      ours: stepsOf(results),
      remark: onSteps,
    },
    {
      source,
      measured: "Their backward errors",
      published: errors,
      ours: backwardErrors(a, results),
      remark: onErrors,
    },
  ]);
}

function conditionRows(): Row[] {
  const random = new Random(1);
  const matrices = [1.01, 10, 1e4, 1e8, 1e12].map((condition) =>
    withSingularValues(
      square(1024),
      spacedValues(1024, "geometric", condition, random),
      "real",
      random,
    ),
  );
  const row = (
    subject: string,
    published: string,
    method: string,
    options: Request["options"],
  ): Row => ({
    source: `${THESIS}, Tables 4.7.1 to 4.7.3`,
    measured: `Steps of ${subject}, n = 1024, κ = 1.01, 10, 1e4, 1e8, 1e12`,
    published,
    ours: stepsOf(matrices.map((matrix) => verified({ task: "polar", method, options }, matrix))),
  });
  return [
    row("`pade`, p = 8", "1, 3, 6, 9, 12", "pade", { terms: 8 }),
    {
      ...row("`newton`", "4, 6, 8, 9, 10", "newton", {}),
      remark: "We also stop after a step that barely moves X.",
    },
  ];
}

function procrustesRows(): Row[] {
  const residual = (pair: Matrix[], left: string, right: string, first = "automatic"): number =>
    verified({ task: "procrustes", options: { left, right, first } }, ...pair).values.re[0];
  const twoExamples = (left: string): string =>
    figures(
      [examples.perturbed, examples.unrelated].map((pair) => residual(pair, left, "orthogonal")),
      3,
    );
  const bothStarts = (pair: Matrix[], kind: string, digits: number): string =>
    figures(
      ["right", "left"].map((first) => residual(pair, kind, kind, first)),
      digits,
    );
  const row = (
    section: string,
    problem: string,
    published: string,
    ours: string,
    remark?: string,
  ): Row => ({
    source: `${THESIS}, Section ${section}`,
    measured: `Procrustes residual, ${problem}`,
    published,
    ours,
    remark,
  });
  return [
    row("3.5", "two orthogonal factors, two examples", "0.55, 1.35", twoExamples("orthogonal")),
    row(
      "3.5",
      "a permutation and an orthogonal factor, the same",
      "0.64, 3.92",
      twoExamples("permutation"),
    ),
    row(
      "3.5",
      "two permutations, Y first and X first",
      "93.7977, 0",
      bothStarts(examples.shuffled, "permutation", 6),
    ),
    row(
      "3.6",
      "two symmetric factors, both starts",
      "9.2e-15, 8.9e-15",
      bothStarts(examples.fullRank, "symmetric", 2),
      "We stop at 1e-14·‖A‖, and the thesis at 1e-14.",
    ),
    row(
      "3.6",
      "the same with B of rank 1",
      "52.7304, 52.7304",
      bothStarts(examples.rankOne, "symmetric", 6),
      "The published figure is not the minimum. Ours is the lower bound σ₂(A).",
    ),
  ];
}

function applicationRows(): Row[] {
  const climate = fromRows([
    [0.1781, -0.5232, 0.0591, -0.061],
    [0.4499, -0.2093, 0.778, 0.3012],
    [-0.148, 0.3009, -0.2106, -0.0534],
    [-0.0574, 0.0654, 0.1206, -0.0572],
    [-0.782, -0.327, -0.2105, -0.7323],
    [0.3593, 0.6933, -0.5368, 0.6029],
  ]);
  const { values } = verified({ task: "svd", method: "polar" }, climate);
  const surface = fullFrom(square(21), (row, col) => {
    const [x, y] = [row / 2 - 5, col / 2 - 5];
    return (x * x * y - x * x - y * y + 175) / 250;
  });
  const { rank, facts } = verified({ task: "lowrank", options: { tolerance: 1e-14 } }, surface);
  return [
    {
      source: THESIS,
      measured: "Singular values of the 6 × 4 climate data by `svd --method polar`",
      published: "1.4970, 1.2449, 0.4541, 0.0579",
      ours: Array.from(values.re, (value) => value.toFixed(4)).join(", "),
    },
    {
      source: "Bosner, 2006",
      measured: "Rank of a cubic surface on a 21 × 21 grid by `lowrank`; numbers to store",
      published: "2; 86",
      ours: `${rank}; ${facts?.find(({ name }) => name === "storage")?.value}`,
    },
  ];
}

export const topic: Topic = {
  title: "Polar decomposition, Procrustes problems and uses of the SVD",
  rows: () => [...vandermondeRows(), ...conditionRows(), ...procrustesRows(), ...applicationRows()],
};
