import { fullFrom, square, TRIDIAGONAL } from "../../src/engine/gallery/assemble";
import { clement, frank, grcar, pivotGrowth } from "../../src/engine/gallery/classic";
import { randomBand, randomComplexSymmetric } from "../../src/engine/gallery/random";
import type { Matrix } from "../../src/engine/matrix/matrix";
import { Random } from "../../src/engine/random";
import { factValue } from "../../src/jobs/catalogue/common/answers";
import type { Request } from "../../src/jobs/request";
import type { Result } from "../../src/jobs/result";
import { distance, product } from "../../test/support/reference";
import { fromRows } from "../../test/support/rows";
import { normwiseError, twisted } from "../../test/support/spectra";
import { figures, type Row, type Topic, verified } from "../support/papers";

const eig = (method: string, matrix: Matrix, options: Request["options"] = {}): Result =>
  verified({ task: "eig", method, options }, matrix);
const reduce = (method: string, matrix: Matrix): Result =>
  verified({ task: "reduce", method, vectors: true }, matrix);
const numberOf = (result: Result, name: string): number => Number(factValue(result, name));
const conditionOf = (result: Result): number => numberOf(result, "transformation-condition");

/** The errors of a method, without and with its Newton steps. */
function errors(
  method: string,
  matrix: Matrix,
  exact = eig("hessenberg-qr", matrix).values,
): string {
  return figures(
    [false, true].map((refine) => normwiseError(eig(method, matrix, { refine }).values, exact)),
    1,
  );
}

function bhess(): Row[] {
  const orders = [50, 100, 200, 400];
  const random = new Random();
  const results = orders.map((order) =>
    reduce(
      "bhess",
      fullFrom(square(order), () => 2 * random.uniform() - 1),
    ),
  );
  const source = "Howell, Geist and Rowan, 1998";
  const subject = `uniform matrices of order ${orders.join(", ")}, tolerance 1`;
  return [
    {
      source,
      measured: `Bandwidth over √n: ${subject}`,
      published: "bounded",
      ours: figures(
        results.map((result, i) => numberOf(result, "bandwidth") / Math.sqrt(orders[i])),
      ),
    },
    {
      source,
      measured: "Condition of N over n², for the same",
      published: "bounded",
      ours: figures(results.map((result, i) => conditionOf(result) / orders[i] ** 2)),
    },
  ];
}

function br(): Row[] {
  const source = "Geist, Howell and Watkins, 1997";
  const odd = { re: Float64Array.from({ length: 300 }, (_, i) => 2 * i - 299) };
  const band = eig("br", randomBand(square(1000), TRIDIAGONAL, "real", new Random()));
  const both = "Normwise error without and with Newton steps";
  return [
    {
      source,
      measured: `${both}: Clement, order 300`,
      published: "ten decimals",
      ours: errors("br", clement(300, false), odd),
    },
    {
      source,
      measured: `${both}: Grcar, order 100`,
      published: "ten decimals",
      ours: errors("br", grcar(100, 3)),
      remark:
        "The paper leaves its test for clearing a row open, and ours is liberal. The reference is Hessenberg QR, which has an error of its own.",
    },
    {
      source,
      measured: "Largest upper bandwidth during the sweeps",
      published: "5 to 26",
      ours: numberOf(band, "sweep-bandwidth"),
      remark:
        "Theirs are Lanczos matrices up to order 2000; ours is a random tridiagonal of order 1000.",
    },
  ];
}

function qrt(): Row[] {
  const source = "Sidje and Burrage, 2005";
  const table: [string, Matrix, string][] = [
    ["gfpp(50, 0.3)", pivotGrowth(50, 0.3), "none; 1e1; 1e-15"],
    ["gfpp(200, 0.3)", pivotGrowth(200, 0.3), "none; 1e2; 1e-15"],
    ["twisted, order 50", twisted(50), "37; 1e7; 1e-11"],
    ["Frank, order 50", frank(50), "7; 1e7; 1e-12"],
    ["Grcar, order 50", grcar(50, 3), "15; 1e8; 1e-9"],
  ];
  const rows = table.map(([name, matrix, published]) => {
    const result = reduce("qrt", matrix);
    const { Pinv, T, P } = result.factors ?? {};
    const residual = distance(matrix, product(Pinv, T, P)) / result.matrix.frobenius;
    const steps = factValue(result, "breakdowns");
    return {
      source,
      measured: `Breakdown steps; condition of P; residual: ${name}`,
      published,
      ours: `${steps ?? "none"}; ${figures(conditionOf(result), 1)}; ${figures(residual, 1)}`,
      remark:
        steps === undefined ? "" : "All but the first step depend on the restart's random vectors.",
    };
  });
  const small = reduce(
    "qrt",
    fromRows([
      [-149, -50, -154],
      [537, 180, 546],
      [-27, -9, -25],
    ]),
  );
  return [
    {
      source,
      measured: "Condition of P for the 3 × 3 example",
      published: "7.55",
      ours: figures(conditionOf(small), 3),
      remark: "Ours is estimated from below.",
    },
    ...rows,
  ];
}

function complexSymmetric(): Row {
  return {
    source: "Bar-On and Paprzycki, 1998",
    measured:
      "Normwise distance from Hessenberg QR, without and with Newton steps: random, order 200",
    published: "as accurate as LAPACK",
    ours: errors("complex-symmetric", randomComplexSymmetric(200, new Random())),
    remark: "The paper prints no figures, and its matrices come from chemistry.",
  };
}

function vectorIteration(): Row[] {
  const source = "Rutishauser, 1976, chapter 13";
  const pair = eig(
    "vector-iteration",
    fromRows([
      [0, -1, 1],
      [1, 9, -1],
      [-1, 1, 10],
    ]),
  ).values;
  const { re } = eig("vector-iteration", frank(12)).values;
  return [
    {
      source,
      measured: "Dominant pair and third value of a 3 × 3 matrix",
      published: "9.393135 ± 0.8693043i, 0.2135097",
      ours: `${figures(pair.re[2], 7)} ± ${figures(pair.im?.[2] ?? 0, 7)}i, ${figures(pair.re[0], 7)}`,
      remark: "The book stops after six steps.",
    },
    {
      source,
      measured: "Two smallest values of the Frank matrix of order 12",
      published: "0.030945, 0.049689",
      ours: figures(re.subarray(0, 2), 5),
      remark: "The exact values are 0.031028 and 0.049507.",
    },
  ];
}

export const topic: Topic = {
  title: "Nonunitary reductions and vector iteration",
  rows: () => [...bhess(), ...br(), ...qrt(), complexSymmetric(), ...vectorIteration()],
};
