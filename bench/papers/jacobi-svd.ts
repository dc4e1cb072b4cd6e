import { graded, randomFull } from "../../src/engine/gallery/random";
import { SPACINGS, spacedValues, withSingularValues } from "../../src/engine/gallery/spectrum";
import type { FullMatrix, Matrix } from "../../src/engine/matrix/matrix";
import { toFull } from "../../src/engine/matrix/sparse";
import { Random } from "../../src/engine/random";
import { EPSILON, ROUNDOFF } from "../../src/engine/scalar";
import type { Request } from "../../src/jobs/request";
import type { Result } from "../../src/jobs/result";
import { solve } from "../../src/jobs/solve";
import { uniform } from "../../test/support/jacobi";
import {
  adjoint,
  diagonalMatrix,
  identity,
  plus,
  product,
  relativeError,
} from "../../test/support/reference";
import { fromRows } from "../../test/support/rows";
import { figures, type Row, type Topic, verified } from "../support/papers";

const BATCH = "Abdelfattah and Fasi, 2026";

function svd(matrix: FullMatrix, method: string, options: Request["options"] = {}): Result {
  return verified({ task: "svd", method, options, vectors: true }, matrix);
}

function oneSided(): Row[] {
  const close = fromRows([
    [3.0556, 3.055],
    [3.055, 3.0556],
  ]);
  const scaled = graded(randomFull({ rows: 200, cols: 140 }, "real", new Random(1)), 0, 16);
  const [plain, preconditioned] = [false, true].map(
    (on) => svd(scaled, "jacobi", { preconditioned: on }).values.re,
  );
  return [
    {
      source: "Ford, 2014, Example 23.1",
      measured: "Singular values of a nearly singular 2 × 2 matrix by `jacobi`",
      published: "6.1106, 0.0006",
      ours: Array.from(svd(close, "jacobi").values.re, (value) => value.toFixed(4)).join(", "),
    },
    {
      source: "Drmač, 2017",
      measured:
        "Relative gap between plain and preconditioned `jacobi`, columns scaled over 16 decades",
      published: "within about max(m, κ(C)) ε",
      ours: `${Math.round(relativeError(plain, preconditioned) / EPSILON)} ε at m = 200`,
      remark: "The paper's matrices are 1000 × 700.",
    },
  ];
}

function twoSided(cols: number, published: string, remark?: string): Row[] {
  const matrix = uniform(528, cols);
  const [full, partial] = ["method-1", "method-2"].map((variant) =>
    [2, 3, 4, 6].map(
      (workers) =>
        svd(matrix, "block-jacobi-two-sided", { variant, block: cols / (2 * workers) }).trace
          .counts,
    ),
  );
  const ratios = (id: string): number[] => full.map((counts, i) => counts[id] / partial[i][id]);
  const source = "Bischof, 1987";
  const sweeps = {
    source: `${source}, Table 2`,
    measured: `Sweeps of Method 1 for 2, 3, 4, 6 workers, 528 × ${cols}`,
    published,
    ours: full.map((counts) => counts.sweeps).join(", "),
    remark,
  };
  if (cols < 528) return [sweeps];
  return [
    sweeps,
    {
      source,
      measured: "Sweeps of Method 2 over those of Method 1, 528 × 528",
      published: "1.04 on average over all shapes, at most 1.49",
      ours: figures(
        ratios("sweeps").map((ratio) => 1 / ratio),
        3,
      ),
      remark:
        "With two workers Method 1 solves half the matrix at once, and our Method 2 is just outside the range.",
    },
    {
      source: `${source}, Table 3`,
      measured: "Flops of Method 1 over those of Method 2, 528 × 528",
      published: "1.5 to 1.8",
      ours: figures(ratios("flops")),
      remark: "We charge 21 s³ for an SVD of order s, and do not count its operations.",
    },
  ];
}

function oneNorm(matrix: Matrix): number {
  const { rows, cols, re } = toFull(matrix);
  const sum = (col: number): number =>
    re.subarray(col * rows, (col + 1) * rows).reduce((total, x) => total + Math.abs(x), 0);
  return Math.max(...Array.from({ length: cols }, (_, col) => sum(col)));
}

function batchAccuracy(): Row {
  const [order, random] = [64, new Random(1)];
  const matrices = SPACINGS.map((spacing) =>
    withSingularValues(
      { rows: order, cols: order },
      spacedValues(order, spacing, 1e10, random),
      "real",
      random,
    ),
  );
  const errors = [...matrices, uniform(order, order)].map((a) => {
    const { values, factors } = svd(a, "batch-jacobi");
    const { U, V } = factors!;
    const misfit = oneNorm(plus(a, product(U, diagonalMatrix(values.re), adjoint(V)), -1));
    const losses = [U, V].map((q) => oneNorm(plus(identity(order), product(adjoint(q), q), -1)));
    return [misfit / oneNorm(a), ...losses].map((error) => error / order / ROUNDOFF);
  });
  return {
    source: BATCH,
    measured:
      "Worst residual, and loss of orthogonality in U and V, over six families with κ = 1e10, n = 64",
    published: "under 30 u, but for V marginally on two families",
    ours: [0, 1, 2]
      .map((i) => `${Math.max(...errors.map((row) => row[i])).toFixed(1)} u`)
      .join(", "),
  };
}

function batchMasking(): Row {
  const random = new Random(2);
  const stack = Array.from({ length: 100 }, () =>
    randomFull({ rows: 32, cols: 32 }, "real", random),
  );
  const input = { name: "A", matrix: stack[0], stack };
  const [unmasked, masked] = [3, 4].map(
    (design) =>
      solve({ task: "batch-svd", threads: 1, options: { design, block: 4 } }, [input]).trace.counts[
        "matrix-sweeps"
      ],
  );
  return {
    source: BATCH,
    measured: "Gain from masking",
    published: "up to 14 to 18%",
    ours: `${Math.round(100 * (unmasked / masked - 1))}%`,
    remark: "Theirs is in time on a GPU. Ours is in sweeps, over 100 random matrices of order 32.",
  };
}

export const topic: Topic = {
  title: "Jacobi SVD",
  rows: () => [
    ...oneSided(),
    ...twoSided(528, "7.0, 9.2, 9.4, 10.4"),
    ...twoSided(
      264,
      "6.7, 8.0, 8.4, 9.9",
      "We reduce a tall matrix by QR first; the paper's Method 1 does not.",
    ),
    batchAccuracy(),
    batchMasking(),
  ],
};
