import {
  blockJacobi,
  type BlockPlan,
  recursiveJacobi,
  recursiveOrders,
} from "../../../../engine/jacobi/block-hermitian";
import { thresholdJacobi, type ThresholdPlan } from "../../../../engine/jacobi/block-threshold";
import { hermitianJacobi, type HermitianPlan } from "../../../../engine/jacobi/hermitian";
import { diagonalOf } from "../../../../engine/jacobi/measures";
import type { Pivoting } from "../../../../engine/jacobi/pivoting";
import { type ThresholdName, THRESHOLDS } from "../../../../engine/jacobi/thresholds";
import { Workspace } from "../../../../engine/jacobi/workspace";
import { mirrorLower } from "../../../../engine/kernels/hermitian";
import { load } from "../../../../engine/matrix/transfer";
import { scaleToward } from "../../../../engine/scalar";
import { Refusal } from "../../../failure";
import { parseNumberList } from "../../../options";
import { hermitianWarnings, refuseNonHermitian } from "../../common/hermitian-input";
import { choice, flag } from "../../common/options";
import { eigAnswer } from "../../tasks/eig/answer";
import type { Answer, Method, Option, Problem } from "../../types";
import { eigenvalueAccuracy } from "./accuracy";
import { blockOption, blockWidthOf, jacobiMemory, mostSweepsOf, SWEEPS } from "./sweeps";

const WIDEST = 32;
/** Rows that differ in size by this many decades may have values far below the norm. */
const GRADED_DECADES = 3;
const CYCLIC = ["row-cyclic", "column-cyclic", "random"];

const shared = {
  task: "eig",
  accepts: "a real symmetric or complex Hermitian matrix",
  advice: "Allow more sweeps, or use divide-conquer.",
  refuses: ({ a }: Problem) => refuseNonHermitian(a),
  // The Davies–Modi finish and a pair of very wide blocks each need about five more squares.
  memory: (problem: Problem) => jacobiMemory(problem, problem.vectors ? 3 : 1, 5),
};

function runWith({ a, vectors }: Problem, diagonalize: (work: Workspace) => void): Answer {
  const factor = scaleToward(a.structure.largest);
  const work = Workspace.allocate(a.matrix, a.matrix.im ? "complex" : "real", vectors);
  load(work.matrix, a.matrix, factor);
  mirrorLower(work.matrix);
  diagonalize(work);
  const values = diagonalOf(work.matrix).map((value) => value / factor);
  return { ...eigAnswer({ values, vectors: work.vectors }), warnings: hermitianWarnings(a) };
}

const scalar: Method = {
  ...shared,
  id: "jacobi",
  title: "Jacobi",
  when: "For small or nearly diagonal matrices, and every digit of a graded definite matrix's values.",
  source: "Jacobi, 1846; Rutishauser, 1990; Papadimitriou, 1993",
  options: [
    choice(
      "ordering",
      "The order of the pairs. x is Sameh's, with the anti-diagonal left to the end.",
      [...CYCLIC, "classical", "tournament", "sameh", "x"],
    ),
    choice(
      "threshold",
      "The rule by which early sweeps skip small entries.",
      Object.keys(THRESHOLDS),
    ),
    flag(
      "davies-modi",
      "Replace the last sweeps by a few matrix products, if the values are well apart.",
    ),
    choice(
      "stop",
      "zero goes on until no off-diagonal entry is left, which keeps tiny values; norm stops at off(A) ≤ n·u·‖A‖. auto is zero for a graded matrix, in the row-cyclic or classical order with no threshold or finish.",
      ["auto", "zero", "norm"],
    ),
    SWEEPS,
  ],
  run(problem, observer) {
    const { ordering, threshold, stop, "davies-modi": finish } = problem.options;
    const plain = ["row-cyclic", "classical"].includes(ordering as string) && threshold === "none";
    const graded = problem.a.structure.rowGrading >= GRADED_DECADES;
    const plan = {
      ordering: ordering as HermitianPlan["ordering"],
      threshold: threshold as ThresholdName,
      exact: stop === "auto" ? graded && plain && !finish : stop === "zero",
      finish: finish as boolean,
      mostSweeps: mostSweepsOf(problem),
    };
    const answer = runWith(problem, (work) => hermitianJacobi(work, plan, observer));
    if (!plan.exact || finish) return answer;
    observer.stage("accuracy-estimate");
    return { ...answer, facts: eigenvalueAccuracy(problem.a, answer.values.re) };
  },
};

const PIVOTING_OPTIONS: Option[] = [
  choice(
    "pivot",
    "When to reorder each subproblem's vectors, which guarantees convergence but costs sweeps.",
    ["on-stagnation", "always", "never"],
  ),
  choice("pivoting", "The factorization that picks that order.", ["lu", "qr"]),
  {
    name: "tolerance",
    type: "number",
    minimum: 1e-30,
    description:
      "Stop once no off-diagonal entry exceeds this share of the largest entry. The checks need about 1e-14.",
  },
  SWEEPS,
];

function blockPlan(problem: Problem): BlockPlan {
  const { ordering = "row-cyclic", pivot, pivoting, tolerance, strassen } = problem.options;
  return {
    ordering: ordering as BlockPlan["ordering"],
    pivot: pivot as BlockPlan["pivot"],
    pivoting: pivoting as Pivoting,
    tolerance: tolerance as number | undefined,
    strassen: strassen === true,
    mostSweeps: mostSweepsOf(problem),
  };
}

const block: Method = {
  ...shared,
  id: "block-jacobi",
  title: "Block Jacobi",
  when: "Jacobi's method by matrix products on all threads, with a guarantee of convergence.",
  source: "Demmel, Luo, Schneider and Wang, 2025",
  options: [
    blockOption(WIDEST),
    choice("ordering", "The order of the pairs of blocks.", [
      ...CYCLIC,
      "largest-first",
      "parallel",
    ]),
    ...PIVOTING_OPTIONS,
  ],
  run: (problem, observer) =>
    runWith(problem, (work) =>
      blockJacobi(work, blockWidthOf(problem, WIDEST), blockPlan(problem), observer),
    ),
};

/** For how many sweeps each variant has its threshold, and whether it tries the finish. */
const VARIANTS: Record<string, [thresholdSweeps: number, finish: boolean]> = {
  "method-2": [Infinity, true],
  "method-1": [0, false],
  "variant-1": [0, false],
  "variant-2": [Infinity, false],
  "variant-3": [6, false],
  "variant-4": [0, true],
};
/** Method 1 works by scalar rotations, which pay only on small subproblems. */
const WIDEST_FOR_ROTATIONS = 4;

const threshold: Method = {
  ...shared,
  id: "block-jacobi-threshold",
  title: "Block Jacobi with thresholds",
  when: "Block Jacobi that skips the light pairs: more sweeps, but fewer subproblems.",
  source: "Papadimitriou, 1993",
  options: [
    choice(
      "variant",
      "Method 2 has a threshold and the Davies–Modi finish. Its variants have 1 neither, 2 the threshold, 3 the threshold for six sweeps, which suits clusters, and 4 the finish. Method 1 solves each pair only in part.",
      Object.keys(VARIANTS),
    ),
    blockOption(WIDEST),
    choice("ordering", "The order of the pairs of blocks.", ["tournament", "sameh"]),
    {
      name: "shrink",
      type: "number",
      default: 0.25,
      minimum: 0.001,
      maximum: 0.99,
      description:
        "Method 1 rotates a pair until its off-diagonal block has shrunk by this factor.",
    },
    {
      name: "finish-from",
      type: "integer",
      default: 4,
      minimum: 1,
      description: "The first sweep after which the finish is tried.",
    },
    SWEEPS,
  ],
  run(problem, observer) {
    const { variant, ordering, shrink, "finish-from": finishFrom } = problem.options;
    const [thresholdSweeps, finish] = VARIANTS[variant as string];
    const partly = variant === "method-1";
    const plan = {
      width: blockWidthOf(problem, partly ? WIDEST_FOR_ROTATIONS : WIDEST),
      ordering: ordering as ThresholdPlan["ordering"],
      shrink: partly ? (shrink as number) : undefined,
      thresholdSweeps,
      finishFrom: finish ? (finishFrom as number) : Infinity,
      mostSweeps: mostSweepsOf(problem),
    };
    return runWith(problem, (work) => thresholdJacobi(work, plan, observer));
  },
};

function exponentsOf(text: string): number[] {
  const exponents = parseNumberList("exponent", text);
  if (exponents.every((f, level) => f > 0 && f < 1 && !(f > exponents[level - 1])))
    return exponents;
  throw new Refusal(`The option exponent must lie between 0 and 1 and never rise, not "${text}".`);
}

const recursive: Method = {
  ...shared,
  id: "recursive-jacobi",
  title: "Recursive Jacobi",
  when: "Block Jacobi with no block size to tune; of interest for its theory, and no faster.",
  source: "Demmel, Luo, Schneider and Wang, 2025",
  options: [
    {
      name: "exponent",
      type: "text",
      default: "0.4",
      description:
        "A matrix of order n is cut into blocks of n to this power. A list gives one for each level.",
    },
    {
      name: "base",
      type: "integer",
      default: 16,
      minimum: 2,
      description: "Smaller matrices are solved directly.",
    },
    {
      name: "depth",
      type: "integer",
      minimum: 1,
      description: "At most this many levels; 1 is block-jacobi.",
    },
    flag("strassen", "Apply the transformations by Strassen's product."),
    ...PIVOTING_OPTIONS,
  ],
  run(problem, observer) {
    const { exponent, base, depth = problem.a.matrix.rows } = problem.options;
    const recursion = {
      exponents: exponentsOf(exponent as string),
      base: base as number,
      levels: depth as number,
    };
    const orders = recursiveOrders(problem.a.matrix.rows, recursion);
    return {
      ...runWith(problem, (work) => recursiveJacobi(work, recursion, blockPlan(problem), observer)),
      facts: [{ name: "orders", label: "Orders by level", value: orders.join(", ") }],
    };
  },
};

export const jacobiEigMethods = [scalar, block, threshold, recursive];
