import { bandFrom, square } from "../../src/engine/gallery/assemble";
import { toDense } from "../../src/engine/matrix/transfer";
import { unobserved } from "../../src/engine/observer";
import { bidiagonalize } from "../../src/engine/reduce/bidiagonalize";
import { EPSILON } from "../../src/engine/scalar";
import { fromRows } from "../../test/support/rows";
import { figures, type Row, type Topic, verified } from "../support/papers";

function workedReduction(): Row {
  const matrix = fromRows([
    [1, 5, 3],
    [1, 0, -7],
    [3, 8, 9],
  ]);
  const { diagonal, offDiagonal } = bidiagonalize(toDense(matrix), unobserved);
  const moduli = (entries: Float64Array): string => figures(entries.map(Math.abs), 9);
  return {
    source: "Ford, 2014, Example 23.3",
    measured: "Bidiagonal form of a 3 × 3 matrix, in modulus: diagonal; superdiagonal",
    published: "3.31662479, 8.27496123, 2.55056109; 11.1599935, 5.33612220",
    ours: `${moduli(diagonal)}; ${moduli(offDiagonal.subarray(0, 2))}`,
    remark:
      "The reference is not the printed working, but an independent reduction of the example's matrix.",
  };
}

function nilpotent(): Row[] {
  const matrix = fromRows([
    [-9, 11, -21, 63, -252],
    [70, -69, 141, -421, 1684],
    [-575, 575, -1149, 3451, -13801],
    [3891, -3891, 7782, -23345, 93365],
    [1024, -1024, 2048, -6144, 24572],
  ]);
  const { values, rank } = verified({ task: "svd", method: "zero-shift-qr" }, matrix);
  const source = "Ford, 2014";
  const subject = "MATLAB's gallery(5) by `zero-shift-qr`";
  return [
    { source, measured: `Numerical rank of ${subject}`, published: "4", ours: rank ?? NaN },
    {
      source,
      measured: `Smallest singular value of ${subject}`,
      published: "8.713e-14",
      ours: figures(values.re[4], 4),
      remark: "The exact value is 0, so both figures are rounding error.",
    },
  ];
}

/** The bidiagonal matrix of ones has the singular values 2·sin((2k − 1)π / (4n + 2)). */
function relativeAccuracy(method: string, source: string): Row {
  const order = 200;
  const matrix = bandFrom(square(order), { lower: 0, upper: 1 }, () => 1);
  const { values } = verified({ task: "svd", method, vectors: method !== "dqds" }, matrix);
  const exact = (i: number): number =>
    2 * Math.sin(((2 * (order - i) - 1) * Math.PI) / (4 * order + 2));
  const worst = Math.max(...values.re.map((value, i) => Math.abs(value / exact(i) - 1)));
  return {
    source,
    measured: `Worst relative error of \`${method}\` on the bidiagonal matrix of ones, n = ${order}`,
    published: "a modest multiple of ε",
    ours: `${Math.round(worst / EPSILON)} ε`,
  };
}

export const topic: Topic = {
  title: "SVD by bidiagonalization",
  rows: () => [
    workedReduction(),
    ...nilpotent(),
    relativeAccuracy("bidiagonal-qr", "Demmel and Kahan, 1990"),
    relativeAccuracy("dqds", "Fernando and Parlett, 1994"),
  ],
};
