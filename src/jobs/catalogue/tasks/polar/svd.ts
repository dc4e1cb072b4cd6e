import { hermitianEigen } from "../../../../engine/eigen/hermitian/decompose";
import type { HermitianEigen } from "../../../../engine/eigen/hermitian/tridiagonal-solver";
import { thresholdJacobi, type ThresholdPlan } from "../../../../engine/jacobi/block-threshold";
import { diagonalOf } from "../../../../engine/jacobi/measures";
import { Workspace } from "../../../../engine/jacobi/workspace";
import type { Dense } from "../../../../engine/matrix/dense";
import type { Observer } from "../../../../engine/observer";
import { padeIteration } from "../../../../engine/polar/gram-iterations";
import { restore } from "../../../../engine/svd/decompose";
import { svdFromPolar } from "../../../../engine/svd/through-polar";
import { choice } from "../../common/options";
import { blockOption, blockWidthOf } from "../../methods/jacobi/sweeps";
import type { Method, Problem } from "../../types";
import { svdAnswer } from "../svd/answer";
import { iterationMemory, singularityWarnings, TERMS } from "./iteration";
import { factorOperand } from "./methods";

const WIDEST_BLOCK = 32;

const JACOBI_VARIANTS: Record<string, Pick<ThresholdPlan, "thresholdSweeps" | "finishFrom">> = {
  "variant-3": { thresholdSweeps: 6, finishFrom: Infinity },
  "method-2": { thresholdSweeps: Infinity, finishFrom: 4 },
};

export const svdByPolar: Method = {
  task: "svd",
  id: "polar",
  title: "Through the polar decomposition",
  when: "Made of products, Cholesky inversions and block Jacobi, all of which spread over many cores.",
  source: "Papadimitriou, 1993",
  accepts: "any real or complex matrix",
  options: [
    TERMS,
    choice(
      "eigensolver",
      "For H: a variant of block-jacobi-threshold, of which 3 tolerates clusters, or a tridiagonal solver.",
      [...Object.keys(JACOBI_VARIANTS), "divide-conquer"],
    ),
    blockOption(WIDEST_BLOCK),
  ],
  advice: "Set eigensolver=divide-conquer.",
  memory: (problem) => iterationMemory(problem, 3),
  run(problem, observer) {
    const iteration = padeIteration(Number(problem.options.terms));
    const { polar, flipped, factor } = factorOperand(problem.a, iteration, observer);
    const svd = svdFromPolar(polar, diagonalize(polar.h, problem, observer));
    return { ...svdAnswer(restore(svd, flipped, factor)), warnings: singularityWarnings(polar) };
  },
};

/** The values come in no order. */
function diagonalize(h: Dense, problem: Problem, observer: Observer): HermitianEigen {
  const { vectors, options } = problem;
  const variant = JACOBI_VARIANTS[String(options.eigensolver)];
  if (!variant) return hermitianEigen(h, { vectors }, observer);
  const work = Workspace.holding(h, vectors);
  const width = blockWidthOf(problem, WIDEST_BLOCK);
  thresholdJacobi(work, { ...variant, width, ordering: "tournament" }, observer);
  return { values: diagonalOf(work.matrix), vectors: work.vectors };
}
