import { randomSparse } from "../../src/engine/gallery/random";
import type { Matrix } from "../../src/engine/matrix/matrix";
import { Random } from "../../src/engine/random";
import { readMatrix } from "../../src/formats/read";
import type { Request } from "../../src/jobs/request";
import type { Result } from "../../src/jobs/result";
import { solve } from "../../src/jobs/solve";
import { fromRows } from "../../test/support/rows";
import { figures, type Row, type Topic, verified } from "../support/papers";

const BOOK = "Rutishauser, 1990";
const NARROW_VALLEY = [
  fromRows([
    [137, -100],
    [-100, 73],
  ]),
  fromRows([[11], [-8]]),
];

/** A run that may end before it converges. */
function cutShort(request: Request, ...matrices: Matrix[]): Result {
  return solve(
    { threads: 2, ...request },
    matrices.map((matrix) => ({ name: "A", matrix })),
  );
}

function factOf({ facts }: Result, name: string): number {
  return Number(facts?.find((fact) => fact.name === name)?.value);
}

async function conjugateGradientRows(): Promise<Row[]> {
  const paths = ["A", "B"].map((name) => `test/cases/rutishauser-plate-70/${name}.mtx`);
  const files = await Promise.all(paths.map((path) => readMatrix({ name: path, path })));
  const plate = verified({ task: "solve", method: "cg" }, ...files.map((file) => file.matrix));
  const first = cutShort({ task: "solve", method: "cg", options: { steps: 1 } }, ...NARROW_VALLEY);
  const extremes = ["largest-eigenvalue", "smallest-eigenvalue"].map((name) => factOf(plate, name));
  return [
    {
      source: `${BOOK}, §10.5`,
      measured: "First iterate of conjugate gradients on [137 −100; −100 73]",
      published: "0.05238230, −0.03809622",
      ours: figures(first.values.re, 7),
    },
    {
      source: `${BOOK}, Table 10.1`,
      measured: "Extreme eigenvalues and condition number of the plate, from the steps of cg",
      published: "62, 0.04, 1550",
      ours: figures([...extremes, plate.condition ?? NaN], 4),
      remark: "The book's condition number is the quotient of its two rounded figures.",
    },
  ];
}

/** The cycles after which the error stays below 10⁻⁶, by bisection on the limit. */
function cyclesForSixDigits(omega: number): number {
  const errorAfter = (steps: number): number => {
    const options = { omega, steps, tolerance: 1e-15 };
    const [x, y] = cutShort({ task: "solve", method: "sor", options }, ...NARROW_VALLEY).values.re;
    return Math.max(Math.abs(x - 3), Math.abs(y - 4));
  };
  let high = 100;
  while (errorAfter(high) > 1e-6) high *= 2;
  for (let low = high / 2; high - low > high / 200;) {
    const middle = Math.round((low + high) / 2);
    if (errorAfter(middle) > 1e-6) low = middle;
    else high = middle;
  }
  return Number(high.toPrecision(2));
}

function relaxationRows(): Row[] {
  const dominant = [
    fromRows([
      [5, -2, -1],
      [2, 5, -1],
      [1, 1, 5],
    ]),
    fromRows([[3], [2], [1]]),
  ];
  const second = cutShort({ task: "solve", method: "sor", options: { steps: 2 } }, ...dominant);
  const estimated = verified({ task: "solve", method: "sor" }, ...NARROW_VALLEY);
  return [
    {
      source: `${BOOK}, §10.2`,
      measured: "Second Gauss–Seidel iterate of the 3 × 3 example",
      published: "0.6736, 0.1402, 0.0372",
      ours: figures(second.values.re, 4),
    },
    {
      source: `${BOOK}, §10.4`,
      measured:
        "Cycles for six digits on [137 −100; −100 73], at ω = 1, 1.5, 1.8, 1.9, 1.95 and 1.9802",
      published: "150000, 50000, 16000, 8000, 4000, 800",
      ours: [1, 1.5, 1.8, 1.9, 1.95, 1.9802].map(cyclesForSixDigits).join(", "),
    },
    {
      source: `${BOOK}, §10.4`,
      measured: "The best ω for that matrix",
      published: "1.9802",
      ours: figures(factOf(estimated, "omega"), 5),
    },
  ];
}

function blockRow(): Row {
  const a = randomSparse({ rows: 600, cols: 400 }, 8, "real", new Random(1));
  const converged = [1, 2, 6, 12].map((block) => {
    const options = { block, basis: 120, tolerance: 1e-4 };
    return cutShort({ task: "svd", method: "block-householder", k: 60, options }, a).values.re
      .length;
  });
  return {
    source: "Howell, 2009",
    measured: "Values that converge in a basis of 120, for blocks of 1, 2, 6 and 12",
    published: "fewer as blocks widen",
    ours: converged.join(", "),
    remark:
      "A random 600 × 400 matrix stands in for his collection; residuals of 10⁻⁴ give about his eight digits.",
  };
}

export const topic: Topic = {
  title: "Large sparse systems",
  rows: async () => [...(await conjugateGradientRows()), ...relaxationRows(), blockRow()],
};
