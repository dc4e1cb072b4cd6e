import { addScaled, norm } from "../../../../engine/kernels/entrywise";
import { productOf } from "../../../../engine/kernels/product";
import type { Dense } from "../../../../engine/matrix/dense";
import { denseOperator } from "../../../../engine/matrix/operator";
import { toMatrix } from "../../../../engine/matrix/transfer";
import type { Observer } from "../../../../engine/observer";
import { EPSILON } from "../../../../engine/scalar";
import {
  complementOf,
  countAbove,
  invertTriplets,
  noiseLevel,
  sliceTriplets,
  tripletsOf,
} from "../../../../engine/svd/subspaces";
import { asymmetry, probes, reconstructionError } from "../../../../engine/verify/norms";
import { check, ratio } from "../../../checks";
import { Refusal } from "../../../failure";
import type { Check, Fact } from "../../../result";
import { figure } from "../../../wording";
import { loadFactor } from "../../common/answers";
import { entriesMemory } from "../../common/memory";
import { scaled } from "../../common/operands";
import type { Answer, Method, Problem, Task } from "../../types";
import { verifySvd } from "../svd/checks";

export const pinvTask: Task = {
  id: "pinv",
  title: "Pseudo-inverse",
  summary: "The Moore–Penrose inverse X = A⁺, with rank, norms, range and null space.",
  inputs: ["matrix A"],
  values: { label: "Singular values", scale: "log", meaning: "singular-values" },
  options: [
    {
      name: "threshold",
      type: "number",
      minimum: 0,
      description: "Singular values up to this size count as zero: by default max(m, n)·ε·σ₁.",
    },
    {
      name: "subspaces",
      type: "boolean",
      default: false,
      description: "Also returns orthonormal bases of the range and of the null space.",
    },
  ],
  verify: (problem, answer) => [...checkPenrose(problem, answer), ...verifySvd(problem, answer)],

  trust(_, { values, rank = 0, rankThreshold = 0 }) {
    if (rank === 0) return "Verified: no singular value exceeds the threshold, so X is zero.";
    const digits = Math.max(
      0,
      Math.floor(-Math.log10((EPSILON * values.re[0]) / values.re[rank - 1])),
    );
    const cut =
      rank < values.re.length
        ? `, with singular values up to ${figure(rankThreshold, 1)} taken as zero`
        : "";
    return `Verified: X meets the four Penrose conditions${cut}; expect about ${digits} correct digits in its largest entries.`;
  },
};

export const pinvBySvd: Method = {
  task: "pinv",
  id: "svd",
  title: "Truncated SVD",
  when: "For any shape and rank: it inverts the singular values above the threshold.",
  source: "Bosner, 2006",
  accepts: "any real or complex matrix",
  suits: () => ({ merit: "general", reason: "The SVD reveals the rank most reliably." }),
  memory(problem) {
    const { rows, cols } = problem.a.matrix;
    const nullSpace = problem.options.subspaces ? cols * cols : 0;
    return entriesMemory(problem, 5 * rows * cols + 3 * Math.min(rows, cols) ** 2 + nullSpace);
  },
  run: pseudoInverse,
};

function pseudoInverse({ a, options }: Problem, observer: Observer): Answer {
  const { dense, factor } = scaled(a);
  const svd = tripletsOf(dense, observer);
  const values = svd.values.map((value) => value / factor);
  const rankThreshold = Number(options.threshold ?? noiseLevel(dense, values));
  const rank = countAbove(values, rankThreshold);
  if (rank > 0 && Math.max(1 / values[rank - 1], 1 / svd.values[rank - 1]) === Infinity) {
    const smallest = figure(values[rank - 1]);
    throw new Refusal(
      `Inverting the singular value ${smallest} overflows. Scale the matrix or raise the threshold.`,
    );
  }
  observer.stage("assembly");
  const kept = sliceTriplets(svd, 0, rank);
  const subspaces = options.subspaces
    ? { Range: toMatrix(kept.left), Null: toMatrix(complementOf(kept.right)) }
    : undefined;
  const X = toMatrix(invertTriplets(kept), factor);
  return {
    values: { re: values },
    factors: { X, U: toMatrix(svd.left), V: toMatrix(svd.right), ...subspaces },
    rank,
    rankThreshold,
    condition: values.at(-1) === 0 ? Infinity : values[0] && values[0] / values[values.length - 1],
    facts: describe(values, rank, dense.cols),
  };
}

function describe(values: Float64Array, rank: number, cols: number): Fact[] {
  const nuclear = values.reduce((sum, value) => sum + value, 0);
  const facts = [
    { name: "nullity", label: "Nullity", value: cols - rank },
    { name: "spectral-norm", label: "2-norm of A", value: values[0] ?? 0 },
    { name: "nuclear-norm", label: "Nuclear norm of A", value: nuclear },
  ];
  if (rank === 0 || rank === values.length) return facts;
  const last = values[rank - 1];
  const gap = last / values[rank];
  return [
    ...facts,
    { name: "kept-condition", label: "Condition of the kept part", value: values[0] / last },
    { name: "gap", label: "Gap at the threshold", value: gap < Infinity ? gap : "infinite" },
  ];
}

/** Rounding in X is magnified by κ = σ₁/σᵣ, so X is also compared with its factors, where it is not. */
function checkPenrose({ a }: Problem, answer: Answer): Check[] {
  const { dense, factor, size, unit } = scaled(a);
  const rank = answer.rank ?? 0;
  const values = answer.values.re.map((value) => value * factor);
  const x = loadFactor(answer, "X", 1 / factor);
  const inverseSize = norm(x);
  const relative = ratio(unit, size) + ratio(Number.MIN_VALUE / factor, inverseSize || 1) * x.rows;
  const magnified = relative * Math.max(1, size * inverseSize);
  const [u, v] = ["U", "V"].map((name) => loadFactor(answer, name).columnRange(0, rank));
  const reciprocals = values.subarray(0, rank).map((value) => 1 / value);
  const assembly = reconstructionError(denseOperator(x), v, reciprocals, u);

  // What the threshold dropped is missing from AXA by design, so probe only the rest.
  const first = reproductionError(dense, x, productOf(v, probes(dense.rows + dense.cols, rank)));
  const second = reproductionError(x, dense, probes(dense.rows + dense.cols, x.cols));
  return [
    check(
      "penrose-1",
      "‖AXA − A‖ on the kept part / (‖A‖ κ max(m, n) ε)",
      ratio(first, size * magnified),
    ),
    check("penrose-2", "‖XAX − X‖ / (‖X‖ κ max(m, n) ε)", ratio(second, inverseSize * magnified)),
    check("penrose-3", "‖AX − (AX)ᴴ‖ / (κ max(m, n) ε)", ratio(asymmetry(dense, x), magnified)),
    check("penrose-4", "‖XA − (XA)ᴴ‖ / (κ max(m, n) ε)", ratio(asymmetry(x, dense), magnified)),
    check("assembly", "‖X − VΣ⁺Uᴴ‖ / (‖X‖ max(m, n) ε)", ratio(assembly, inverseSize * relative)),
  ];
}

/** ‖(ABA − A)·Z‖ */
function reproductionError(a: Dense, b: Dense, z: Dense): number {
  const image = productOf(a, z);
  const error = productOf(a, productOf(b, image));
  addScaled(error, image, -1);
  return norm(error);
}
