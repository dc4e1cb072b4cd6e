import { poisson } from "../../src/engine/gallery/operators";
import type { Matrix } from "../../src/engine/matrix/matrix";
import type { Request } from "../../src/jobs/request";
import type { Result } from "../../src/jobs/result";
import {
  curvesOf,
  gridValues,
  SMALL_GAP,
  smallGapMatrix,
  traces,
} from "../../test/support/subspace";
import { figures, type Row, type Topic, verified } from "../support/papers";

const TABLE = "Bosner, 2006, Table 5.1";
const sumOf = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);

function lowest(method: string, matrix: Matrix, k: number, options: Request["options"]): Result {
  return verified({ task: "eig", method, k, which: "smallest", options }, matrix);
}

function laplacian(): Row[] {
  const grid = poisson(32 * 32, 2);
  const least = sumOf(gridValues(32).slice(0, 6));
  const inverse = traces(
    lowest("subspace", grid, 6, { start: "identity", width: 6, mode: "inverse" }),
    "subspace-values",
  );
  const printed = { start: "identity", blocks: 1000, coarsest: 2 };
  const cycles = traces(lowest("multispace", grid, 6, printed), "multispace-values");
  return [
    {
      source: TABLE,
      measured:
        "Sum of the 6 lowest Ritz values of the 32 × 32 Laplacian after 4, 8, 12 and 16 steps of `subspace`",
      published: "7.75153008584, 1.4135097, 0.8926, 0.5859",
      ours: [
        [4, 12],
        [8, 8],
        [12, 4],
        [16, 4],
      ]
        .map(([step, digits]) => figures(inverse[step], digits))
        .join(", "),
      remark:
        "The start is not stated; ours is six columns of the identity. Later steps depend on rounding.",
    },
    {
      source: TABLE,
      measured: "Steps of `subspace` until that sum is within 5e-12 of its minimum",
      published: "78",
      ours: inverse.findIndex((sum) => sum - least <= 5e-12),
    },
    {
      source: TABLE,
      measured:
        "The same sum after cycles 1 to 4 of `multispace`, with `blocks=1000` and `coarsest=2`",
      published: "0.3933010, 0.3610192, 0.36093547520, 0.3609354565675",
      ours: [7, 7, 11, 13].map((digits, cycle) => figures(cycles[cycle], digits)).join(", "),
    },
  ];
}

function smallGap(): Row {
  const matrix = smallGapMatrix();
  const least = sumOf(SMALL_GAP.slice(0, 5));
  const inverse = traces(
    lowest("subspace", matrix, 5, { width: 5, mode: "inverse" }),
    "subspace-values",
  );
  const cycles = traces(lowest("multispace", matrix, 5, {}), "multispace-values");
  const reach = (sums: number[]): number => sums.findIndex((sum) => sum - least <= 2.4e-7);
  return {
    source: "Bosner, 2006, Example 5.3.3",
    measured:
      "Block solves until the sum of 5 Ritz values is within 2.4e-7: `multispace`; `subspace` with 5 columns",
    published: "reached; not reached in 100",
    ours: `${4 * (reach(cycles) + 1)}; ${reach(inverse)}`,
    remark: "The count of `subspace` depends on the random start.",
  };
}

/** With T = A⁻¹, κ = 1 and the bound on the shrinking of (θ − λ₁)/(λ₂ − θ) is (λ₁/λ₂)². */
function knyazevBound(): Row {
  const [first, second] = gridValues(32);
  const result = lowest("lobpcg", poisson(32 * 32, 2), 1, { preconditioner: "cholesky", width: 1 });
  const ratios = curvesOf(result, "lobpcg-values")[0]
    .filter((value) => value < second && value - first > 1e-12)
    .map((value) => (value - first) / (second - value));
  return {
    source: "Knyazev, 2001, as given by Bosner, 2006",
    measured:
      "Largest factor on (θ − λ₁)/(λ₂ − θ) in a step of `lobpcg` with T = A⁻¹, on that Laplacian",
    published: `at most ${figures((first / second) ** 2)}`,
    ours: figures(Math.max(...ratios.slice(1).map((ratio, step) => ratio / ratios[step]))),
    remark: "The bound gives no credit to the previous direction.",
  };
}

export const topic: Topic = {
  title: "Subspace methods",
  rows: () => [...laplacian(), knyazevBound(), smallGap()],
};
