import { scoped } from "../../../../engine/kernels/heap";
import { bandSilhouette, type Observer } from "../../../../engine/observer";
import { Random } from "../../../../engine/random";
import { type BandPlan, SparseBandReduction } from "../../../../engine/reduce/sparse-band";
import { frobeniusNorm } from "../../../../engine/structure/analyse";
import { largestTriplets, mostCopies } from "../../../../engine/svd/block-householder";
import type { Answer, Method, Problem } from "../../types";
import { partialSvdAnswer } from "../few-values/answers";
import { verifyPartialSvd } from "../few-values/checks";
import {
  scaledOperator,
  seedOption,
  toleranceOf,
  toleranceOption,
  totalCount,
  wantedCount,
} from "../few-values/problem";
import {
  basisOption,
  basisWarning,
  blockHouseholderEntry,
  MARGIN,
  memoryOf,
  planOf,
} from "./basis";

const SVD_BLOCK = 4;
/** Values this many tolerances apart may be copies of one. */
const COPY_GAP = 10;

export const svdBlockHouseholder: Method = {
  ...blockHouseholderEntry,
  task: "svd",
  when: "The largest values of a sparse matrix, with bases that stay orthogonal by themselves; it never restarts, so it needs more memory than lanczos.",
  options: [
    toleranceOption,
    {
      name: "block",
      type: "integer",
      minimum: 1,
      maximum: 256,
      description:
        "The band's width K, and the most copies of a value that are sure to be found. By default 4, doubled while a value has that many.",
    },
    basisOption,
    {
      name: "start",
      type: "choice",
      default: "random",
      choices: ["random", "columns"],
      description:
        "Starting from A's first columns can miss the largest values of a reducible matrix.",
    },
    seedOption,
  ],
  refuses(problem) {
    const elsewhere = problem.which === "smallest" || problem.near !== undefined;
    return elsewhere && wantedCount(problem) < totalCount(problem)
      ? "it finds only the largest values"
      : undefined;
  },
  memory: (problem) => memoryOf(problem, SVD_BLOCK, 3 * wantedCount(problem)),
  run: findTriplets,
  verify: verifyPartialSvd,
};

function findTriplets(problem: Problem, observer: Observer): Answer {
  const { a, options } = problem;
  const scaled = scaledOperator(a);
  const { factor, operator } = scaled;
  const residual = MARGIN * toleranceOf(problem) * scaled.norm;
  const goal = {
    count: wantedCount(problem),
    residual,
    factor,
    frobenius: frobeniusNorm(a.matrix, factor),
  };
  const attempt = (plan: BandPlan): Answer | undefined => {
    const random = options.start === "random" ? new Random(Number(options.seed)) : undefined;
    const reduction = new SparseBandReduction(a.matrix, factor, operator, plan, random);
    const found = largestTriplets(reduction, goal, observer);
    const converged = found.values.length === goal.count;
    const crowded =
      !reduction.complete && mostCopies(found.values, COPY_GAP * residual) >= plan.block;
    if (crowded && converged && options.block === undefined) return undefined;
    observer.form("sparse-band", bandSilhouette(reduction.rows, 0, plan.block));
    const answer = partialSvdAnswer(problem, scaled, { ...found, converged });
    const missed = `Blocks of ${plan.block} may have missed further copies of a repeated value.`;
    return {
      ...answer,
      facts: [
        { name: "basis", label: "Rows reduced, N", value: reduction.size },
        { name: "block", label: "Width of the band, K", value: plan.block },
        {
          name: "approximation-error",
          label: "Frobenius error at rank N",
          value: found.approximationError / factor,
        },
      ],
      warnings: [
        ...(answer.warnings ?? []),
        ...(converged ? [] : basisWarning(plan, observer)),
        ...(crowded ? [missed] : []),
      ],
    };
  };
  observer.stage("sparse-band");
  for (let block = Number(options.block ?? SVD_BLOCK); ; block *= 2) {
    const answer = scoped(() => attempt(planOf(problem, block)));
    if (answer) return answer;
    observer.event("restart", 2 * block);
  }
}
