import { fullFrom, square } from "../../src/engine/gallery/assemble";
import { withEigenvalues } from "../../src/engine/gallery/spectrum";
import type { FullMatrix } from "../../src/engine/matrix/matrix";
import { Random } from "../../src/engine/random";
import type { Request } from "../../src/jobs/request";
import type { Result } from "../../src/jobs/result";
import { solve } from "../../src/jobs/solve";
import { curveOf, indexSum, symmetrizedGaussian } from "../../test/support/jacobi";
import { orthogonalityRatio } from "../../test/support/reference";
import { fromRows } from "../../test/support/rows";
import { figures, type Row, type Topic, verified } from "../support/papers";

const THESIS = "Papadimitriou, 1993";
const DEMMEL = "Demmel, Luo, Schneider and Wang, 2025";

function eig(matrix: FullMatrix, method: string, options: Request["options"] = {}): Result {
  return verified({ task: "eig", method, options, vectors: true }, matrix);
}

const sweepsOf = ({ trace }: Result): number => trace.counts.sweeps;

function rutishauser(): Row[] {
  const source = "Rutishauser, 1990";
  const matrix = fromRows([
    [19, 7, 7, 0],
    [7, 14, -8, 5],
    [7, -8, 14, -5],
    [0, 5, -5, 3],
  ]);
  return [
    {
      source,
      measured: "The double eigenvalues of a 4 × 4 example",
      published: "0.657281, 24.342719",
      ours: [0, 2].map((i) => eig(matrix, "jacobi").values.re[i].toFixed(6)).join(", "),
    },
    {
      source,
      measured: "Cyclic sweeps on a random matrix, n = 50",
      published: "usually at most 10",
      ours: sweepsOf(eig(symmetrizedGaussian(50), "jacobi", { stop: "zero" })),
    },
  ];
}

function scalarSweeps(): Row[] {
  const counts = (order: number, options: Request["options"]): Result =>
    eig(indexSum(order), "jacobi", { stop: "norm", ...options });
  const thresholds = [
    "none",
    "wilkinson",
    "rutishauser",
    "modi",
    "kahan-corneil",
    "modified-kahan-corneil",
  ];
  const pairs = (list: Request["options"][]): string =>
    list.map((options) => sweepsOf(counts(64, options))).join(", ");
  const finishes = (options: Request["options"]): string =>
    pairs(
      [false, true].map((finish) => ({ ordering: "sameh", ...options, "davies-modi": finish })),
    );
  return [
    {
      source: `${THESIS}, Table 5.4.1`,
      measured: `Rotations (sweeps) for aᵢⱼ = i + j, aᵢᵢ = i² + n, n = 32, by threshold: ${thresholds.join(", ")}`,
      published: "2976 (6), 2746 (6), 2110 (5), 2786 (6), 1456 (10), 1354 (14)",
      ours: thresholds
        .map((threshold) => counts(32, { threshold }).trace.counts)
        .map(({ rotations, sweeps }) => `${rotations} (${sweeps})`)
        .join(", "),
      remark:
        "At the stated tolerance the thresholds save less than is printed. Ours are also scaled to the matrix.",
    },
    {
      source: `${THESIS}, Table 5.6.1`,
      measured: "Sweeps for the same matrix, n = 64: Sameh's ordering, the X method",
      published: "6, 14",
      ours: pairs([{ ordering: "sameh" }, { ordering: "x" }]),
    },
    {
      source: `${THESIS}, Table 5.9.1`,
      measured: "The same without and with the Davies–Modi finish",
      published: "6, 5",
      ours: finishes({}),
    },
    {
      source: `${THESIS}, Table 5.9.1`,
      measured: "The same under the modified Kahan–Corneil threshold",
      published: "10, 7",
      ours: finishes({ threshold: "modified-kahan-corneil" }),
      remark: "As in Table 5.4.1, this threshold takes us more sweeps than is printed.",
    },
  ];
}

function clusters(): Row {
  const losses = [1e-3, 1e-6, 1e-9, 1e-12, 0].map((spread) => {
    const values = Array.from({ length: 64 }, (_, i) => (i < 16 ? 1 + (spread * i) / 15 : i - 14));
    const { factors } = eig(
      withEigenvalues(values, "real", new Random(1)),
      "block-jacobi-threshold",
    );
    return orthogonalityRatio(factors!.V) * 64 * Number.EPSILON;
  });
  return {
    source: `${THESIS}, Table 5.10.6`,
    measured:
      "Loss of orthogonality in Method 2 with 16 of 64 values within 1e-3, 1e-6, 1e-9, 1e-12, 0",
    published: "6e-13, 6e-10, 3e-7, 8e-4, 0.23",
    ours: figures(losses, 1),
    remark: "Our finish is refused unless its transformation is orthogonal.",
  };
}

function thresholdBlocks(): Row[] {
  const first = eig(indexSum(64), "block-jacobi-threshold", { variant: "method-1", block: 2 });
  const random = new Random(1);
  const halves = fullFrom(square(256), () => random.uniform());
  const uniform = fullFrom(square(256), (i, j) => halves.re[Math.min(i, j) + 256 * Math.max(i, j)]);
  const variants = ["method-2", "variant-1", "variant-2", "variant-3", "variant-4"].map(
    (variant) => eig(uniform, "block-jacobi-threshold", { variant, block: 8 }).trace.counts,
  );
  return [
    {
      source: `${THESIS}, Table 5.9.2`,
      measured: "Method 1, n = 64, 32 blocks: norm of the off-diagonal blocks after each sweep",
      published: "1.79e3, 595, 31.9, 0.103, 3.6e-6, 4.0e-11",
      ours: figures(
        curveOf(first, "jacobi-off").map((off) => off * first.matrix.frobenius),
        3,
      ),
    },
    {
      source: `${THESIS}, Tables 5.10.3–9`,
      measured: "Sweeps (subproblems) of Method 2 and its variants 1 to 4, 32 blocks",
      published: "11, 6, 24, 9, 4 at n = 1024",
      ours: `${variants.map(({ sweeps, subproblems }) => `${sweeps} (${subproblems})`).join(", ")} at n = 256`,
      remark:
        "The printed threshold can skip every pair for ever, so ours is the mean weight of a pair.",
    },
  ];
}

/** The paper's tolerance leaves errors of 1e-7, which our checks rightly fail. */
function loosely(order: number, method: string, options: Request["options"]): Result {
  const request = {
    task: "eig",
    method,
    vectors: true,
    options: { tolerance: 1e-7, pivot: "never", ...options },
  };
  return solve(request, [{ name: "A", matrix: symmetrizedGaussian(order) }]);
}

function blockedAndRecursive(): Row[] {
  const flops = (exponent: number): string =>
    `${Math.round(loosely(512, "recursive-jacobi", { exponent, base: 4, depth: 2 }).trace.counts.flops / 512 ** 3)} n³`;
  return [
    ...[128, 256].map((order) => ({
      source: `${DEMMEL}, Table 3`,
      measured: `Block sweeps to 1e-7 with 4, 8, 16, 32 blocks, n = ${order}`,
      published: "4, 5, 6, 6",
      ours: [4, 8, 16, 32]
        .map((blocks) => sweepsOf(loosely(order, "block-jacobi", { block: order / blocks })))
        .join(", "),
    })),
    {
      source: `${DEMMEL}, Figure 2`,
      measured: "Flops to 1e-7 at n = 512: blocks of 16; two levels of recursion with f = 0.4",
      published: "about 75 n³",
      ours: `${Math.round(loosely(512, "block-jacobi", { block: 16 }).trace.counts.flops / 512 ** 3)} n³; ${flops(0.4)}`,
    },
  ];
}

export const topic: Topic = {
  title: "Jacobi eigensolvers",
  rows: () => [
    ...rutishauser(),
    ...scalarSweeps(),
    clusters(),
    ...thresholdBlocks(),
    ...blockedAndRecursive(),
  ],
};
