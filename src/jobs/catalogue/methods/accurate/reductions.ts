/** SVDs that differ from the core in how they reach the bidiagonal. Their accuracy is normwise. */
import { availableThreads, partsFor } from "../../../../engine/kernels/pool";
import { entryBytes } from "../../../../engine/matrix/matrix";
import type { Observer } from "../../../../engine/observer";
import { barlow, barlowByRotations, ralha } from "../../../../engine/reduce/barlow";
import { blockBarlow } from "../../../../engine/reduce/barlow-block";
import { parallelBarlow } from "../../../../engine/reduce/barlow-parallel";
import { reduceBySplitting } from "../../../../engine/reduce/split-factorization";
import { bidiagonalizeInTwoStages } from "../../../../engine/reduce/two-stage-bidiagonalize";
import {
  type BandReducer,
  reduceByRank2b,
  reduceToUpperBand,
} from "../../../../engine/reduce/upper-band";
import { decompose, isBidiagonal, type SvdPlan } from "../../../../engine/svd/decompose";
import { divideAndConquer } from "../../../../engine/svd/divide-conquer";
import { denseMemory } from "../../common/memory";
import { choice } from "../../common/options";
import { svdAnswer, svdMemory } from "../../tasks/svd/answer";
import type { Answer, Method, Problem } from "../../types";

/** From these orders on, two stages measure faster than one when no vectors are wanted. */
const TWO_STAGE_ORDER = { real: 1500, complex: 1000 };
/** From this order on, divide and conquer outruns dqds, and loses no more than the reduction has. */
const DIVIDING_ORDER = 1000;
/** Entries of a slab that repay a worker. */
const SLAB_GRAIN = 20_000;

const BARLOW_VARIANTS = { reflectors: barlow, rotations: barlowByRotations, ralha };

const FIRST_STAGES: Record<string, (owners: number) => BandReducer> = {
  standard: () => reduceToUpperBand,
  splitfac: reduceBySplitting,
  rk2b: () => reduceByRank2b,
};

function runWith(
  { a, vectors }: Problem,
  plan: Omit<SvdPlan, "vectors">,
  observer: Observer,
): Answer {
  return svdAnswer(decompose(a.matrix, a.structure, { ...plan, vectors }, observer));
}

/** The core's memory, with so many more squares on the shorter side and copies of the matrix. */
function memoryWith(problem: Problem, squares: number, copies: number): number {
  const { structure } = problem.a;
  if (isBidiagonal(structure)) return svdMemory(problem);
  const square = entryBytes(structure.field) * Math.min(structure.rows, structure.cols) ** 2;
  return svdMemory(problem) + squares * square + denseMemory(problem.a, copies);
}

const oneSided = {
  task: "svd",
  accepts: "any real or complex matrix",
  memory: (problem: Problem) =>
    memoryWith(problem, problem.options.variant === "rotations" ? 2 : 1, problem.vectors ? 2 : 0),
};

const plain: Method = {
  ...oneSided,
  id: "barlow",
  title: "Barlow's one-sided bidiagonalization",
  when: "Transforms from the right only, in fewer flops than Householder's reduction; barlow-block is its fast form.",
  source: "Barlow, Bosner and Drmač, 2005",
  options: [
    choice(
      "variant",
      "Transform by reflectors or by rotations, or use Ralha's unstable predecessor for comparison.",
      Object.keys(BARLOW_VARIANTS),
    ),
  ],
  run(problem, observer) {
    const variant = problem.options.variant as keyof typeof BARLOW_VARIANTS;
    const answer = runWith(problem, { reduce: BARLOW_VARIANTS[variant], qrFirst: false }, observer);
    const warning =
      "Ralha's method is unstable: small values can be wrong by 1e-8 of the largest, and checks without vectors may not show it.";
    return variant === "ralha" ? { ...answer, warnings: [warning] } : answer;
  },
};

const block: Method = {
  ...oneSided,
  id: "barlow-block",
  title: "Block Barlow bidiagonalization",
  when: "Barlow's method for matrices larger than the cache: each step reads the matrix once.",
  source: "Bosner, 2006",
  options: [
    {
      name: "block",
      type: "integer",
      default: 16,
      minimum: 1,
      maximum: 256,
      description: "The width of a panel.",
    },
  ],
  run(problem, observer) {
    const { rows, cols } = problem.a.matrix;
    const reduce: SvdPlan["reduce"] = (a) =>
      blockBarlow(a, problem.options.block as number, observer);
    const qrFirst = Math.max(rows, cols) >= 2 * Math.min(rows, cols);
    return runWith(problem, { reduce, qrFirst }, observer);
  },
};

const parallel: Method = {
  ...oneSided,
  id: "barlow-parallel",
  title: "Parallel Barlow bidiagonalization",
  when: "Barlow's method on threads that each keep their own rows; it suits tall matrices.",
  source: "Bosner, 2006",
  options: [
    {
      name: "workers",
      type: "integer",
      minimum: 1,
      maximum: 64,
      description: "The slabs of rows: by default one for each thread, unless the matrix is small.",
    },
    {
      name: "barriers",
      type: "integer",
      default: 1,
      minimum: 1,
      maximum: 2,
      description:
        "Meetings in each step. With 2, the norm is summed before the products, as published.",
    },
  ],
  memory: (problem) => memoryWith(problem, 1, problem.vectors ? 2 : 1),
  run(problem, observer) {
    const { a, options } = problem;
    const plan = {
      workers:
        (options.workers as number | undefined) ??
        partsFor(a.matrix.rows * a.matrix.cols, SLAB_GRAIN),
      oneBarrier: options.barriers === 1,
    };
    const reduce: SvdPlan["reduce"] = (tall) => parallelBarlow(tall, plan, observer);
    return runWith(problem, { reduce, qrFirst: false }, observer);
  },
};

const twoStage: Method = {
  task: "svd",
  id: "two-stage",
  title: "Two-stage bidiagonalization",
  when: "The fastest way to the values alone of a large dense matrix.",
  source: "Großer and Lang, 1999",
  accepts: "any real or complex matrix",
  options: [
    {
      name: "bandwidth",
      type: "integer",
      default: 48,
      minimum: 1,
      maximum: 256,
      description: "The width of the panels, and of the intermediate band.",
    },
    choice(
      "variant",
      "The first stage: alternate panels, panels split among owners, or one update of rank 2b.",
      Object.keys(FIRST_STAGES),
    ),
    {
      name: "owners",
      type: "integer",
      minimum: 1,
      maximum: 64,
      description: "Among how many splitfac deals the rows: by default the threads.",
    },
  ],
  suits({ a: { structure }, vectors }) {
    const large = Math.min(structure.rows, structure.cols) >= TWO_STAGE_ORDER[structure.field];
    if (!large || vectors || isBidiagonal(structure)) return undefined;
    const reason =
      "Only the values are wanted, and at this size they come fastest by way of a band.";
    return { merit: "faster", reason };
  },
  memory: (problem) =>
    memoryWith(problem, problem.vectors ? 2 : 0, problem.options.variant === "standard" ? 0 : 2),
  run(problem, observer) {
    const { vectors, options } = problem;
    const owners = (options.owners as number | undefined) ?? availableThreads();
    const firstStage = FIRST_STAGES[options.variant as string](owners);
    const plan = { width: options.bandwidth as number, vectors, firstStage };
    const { rows, cols } = problem.a.structure;
    const divides = Math.min(rows, cols) >= DIVIDING_ORDER && !isBidiagonal(problem.a.structure);
    const reduce: SvdPlan["reduce"] = (a) => bidiagonalizeInTwoStages(a, plan, observer);
    return runWith(problem, { reduce, solver: divides ? divideAndConquer : undefined }, observer);
  },
};

export const reductionMethods = [twoStage, plain, block, parallel];
