import { hilbert, wilkinson } from "../../src/engine/gallery/classic";
import { beam, poisson } from "../../src/engine/gallery/operators";
import { bandFrom, square, TRIDIAGONAL } from "../../src/engine/gallery/assemble";
import type { Matrix } from "../../src/engine/matrix/matrix";
import type { Request } from "../../src/jobs/request";
import type { Result } from "../../src/jobs/result";
import { supportedPlate } from "../../test/support/plate";
import { fromRows } from "../../test/support/rows";
import { figures, type Row, type Topic, verified } from "../support/papers";

const RUTISHAUSER = "Rutishauser, 1990";

function eig(method: string, matrix: Matrix, request: Partial<Request> = {}): Result {
  return verified({ task: "eig", method, ...request }, matrix);
}

/** Thirteen octal digits, after a leading one that is not zero. */
function octalHilbert(order: number): Matrix {
  const matrix = hilbert(order);
  const round = (entry: number): number => {
    const unit = 8 ** (Math.floor(Math.log2(entry) / 3) - 12);
    return Math.round(entry / unit) * unit;
  };
  return { ...matrix, re: matrix.re.map(round) };
}

function modifiedLr(): Row[] {
  const source = "Soriano, 1982";
  const remark =
    "The paper's matrix is rounded to 13 octal digits, and so is ours. Accuracy is relative to the norm.";
  return [
    {
      source,
      measured: "Four smallest values of the Hilbert matrix of order 9, by `lr`",
      published: "3.48128358e-12, 6.46005460e-10, 5.38562628e-8, 2.67301397e-6",
      ours: figures(eig("lr", octalHilbert(9)).values.re.subarray(0, 4), 9),
      remark,
    },
    {
      source,
      measured: "Values 2 to 4 at order 10, where the rounded matrix is indefinite",
      published: "2.26992089e-11, 2.14740814e-9, 1.22896797e-7",
      ours: figures(eig("lr", octalHilbert(10)).values.re.subarray(1, 4), 9),
    },
    {
      source,
      measured: "Steps of `lr` per value",
      published: "about 1.5",
      ours: figures(eig("lr", beam(40)).trace.counts["lr-step"] / 40),
      remark:
        "The paper's truss is not printed. Ours is a beam of order 40, with guarded shifts and to full precision.",
    },
  ];
}

function choleskyLr(): Row {
  const matrix = fromRows([
    [101, 10, 1],
    [10, 11, 1],
    [1, 1, 1],
  ]);
  return {
    source: `${RUTISHAUSER}, §12.7`,
    measured: "Values of a 3 × 3 matrix by `lr-cholesky`",
    published: "0.90098, 9.98927, 102.10979",
    ours: Array.from(eig("lr-cholesky", matrix).values.re, (value) => value.toFixed(5)).join(", "),
    remark: "The book's last digits carry its rounding.",
  };
}

function qdRow(row: number[], published: string, digits: number): Row {
  const entry = (i: number, j: number): number =>
    i === j ? row[2 * i] + (row[2 * i - 1] ?? 0) : i < j ? 1 : row[2 * j] * row[2 * j + 1];
  const { values } = eig("qd", bandFrom(square((row.length + 1) / 2), TRIDIAGONAL, entry));
  const ours = figures(values.re.subarray(0, published.split(",").length), digits);
  const measured = `Smallest values of the row {${row.join(", ")}} by \`qd\``;
  return { source: `${RUTISHAUSER}, appendix`, measured, published, ours };
}

function parallelQr(): Row[] {
  const source = "Bar-On and Codenotti, 1995";
  const order = 2 ** 18;
  const request = { k: 10, which: "smallest", options: { blocks: 16 } } as const;
  const errors = eig("parallel-qr", poisson(order, 1), request).values.re.map((value, j) =>
    Math.abs(value - 4 * Math.sin(((j + 1) * Math.PI) / (2 * order + 2)) ** 2),
  );
  const { values, trace } = eig("parallel-qr", wilkinson(129), { options: { blocks: 4 } });
  return [
    {
      source: `${source}, Table 1`,
      measured: "Error in the ten smallest values of tridiag(−1, 2, −1), n = 2¹⁸",
      published: "about 1e-15",
      ours: figures(Math.max(...errors)),
    },
    {
      source: `${source}, Table 2`,
      measured: "Top four pairs of Wilkinson's matrix of order 129, in 4 blocks",
      published: "61.003952002665, 62.038941119306, 63.210678647333, 64.746194182903",
      ours: figures(
        [122, 124, 126, 128].map((i) => values.re[i]),
        14,
      ),
      remark: `The guard redid ${trace.counts.guard} of ${trace.counts["parallel-sweep"]} sweeps.`,
    },
  ];
}

function profileQr(): Row[] {
  const source = "Ruess and Pahl, 2009";
  const runs = [4, 6, 8].map((side) =>
    [false, true].map((on) => {
      const options = { precondition: on, correction: on };
      return eig("profile-qr", supportedPlate(side), { options }).trace.counts;
    }),
  );
  const shares = (id: string): string => figures(runs.map(([plain, both]) => both[id] / plain[id]));
  const lowest = eig("profile-qr", supportedPlate(20), { k: 65, which: "smallest" });
  return [
    {
      source: `${source}, Example 1`,
      measured: "Cycles of `profile-qr` without its extensions, on a plate of order 47",
      published: "97",
      ours: runs[0][0]["profile-cycle"],
      remark: "The paper's matrices are not printed. Ours are plates of twelve-unknown rectangles.",
    },
    {
      source: `${source}, Examples 1 and 2`,
      measured: "Effort with the extensions over that without, at orders 47, 103 and 183",
      published: "0.64 at order 47, and below 0.70 throughout",
      ours: `cycles ${shares("profile-cycle")}; operations ${shares("profile-work")}`,
      remark: "The cycles that are saved are the late and cheap ones.",
    },
    {
      source: `${source}, Example 4`,
      measured: "Cycles per value, for the lowest 65",
      published: "1.5",
      ours: figures(lowest.trace.counts["profile-cycle"] / 65),
      remark: `A slab of order 6438 there, a plate of order ${lowest.matrix.rows} here.`,
    },
  ];
}

function zeros(): Row[] {
  const roots = (coefficients: number[], scheme: string): Result["values"] =>
    verified({ task: "roots", options: { scheme } }, fromRows([coefficients])).values;
  const { re, im } = roots([1, 0, 0, 1000, 0, 1000], "newton");
  return [
    {
      source: RUTISHAUSER,
      measured: "Zeros of z³ − 9z² − 8z + 2 by root squaring",
      published: "-1, 0.20416848, 9.79583152",
      ours: Array.from(roots([1, -9, -8, 2], "root-squaring").re, (z) => Number(z.toFixed(8))).join(
        ", ",
      ),
    },
    {
      source: RUTISHAUSER,
      measured: "A zero of z⁵ + 1000z² + 1000 by Newton's method",
      published: "5.017003 + 8.631391i",
      ours: `${figures(re[4], 7)} + ${figures(im?.[4] ?? NaN, 7)}i`,
    },
  ];
}

export const topic: Topic = {
  title: "LR, qd and explicit QR",
  rows: () => [
    ...modifiedLr(),
    choleskyLr(),
    qdRow([9, 1, 1000, 1, 9], "8.8958599, 9.0870297, 1002.0171", 8),
    qdRow([4, 3, 3, 2, 2, 1, 1], "0.322548, 1.745761", 7),
    qdRow([10, 1, 1e4, 1e6, 1e4, 1e6, 1e4], "0.884092", 6),
    qdRow([1, 1e4, 1, 1e4, 1, 1, 1], "4.99925e-9", 6),
    ...parallelQr(),
    ...profileQr(),
    ...zeros(),
  ],
};
