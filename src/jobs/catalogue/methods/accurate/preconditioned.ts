import { DEFINITE_CORES } from "../../../../engine/eigen/hermitian/definite";
import type { Observer } from "../../../../engine/observer";
import { restore } from "../../../../engine/svd/decompose";
import { RANK_RULES } from "../../../../engine/svd/precondition";
import {
  type PreconditionedPlan,
  qrPreconditionedSvd,
} from "../../../../engine/svd/qr-preconditioned";
import { choice, flag } from "../../common/options";
import { accuracyFacts } from "../../common/relative-accuracy";
import { svdAnswer } from "../../tasks/svd/answer";
import type { Answer, Method, Problem } from "../../types";
import { jacobiMemory } from "../jacobi/sweeps";
import { loadGraded, svdOfCauchy, verifyGradedSvd } from "./graded-svd";

function planOf({ vectors, options }: Problem, rows: number): PreconditionedPlan {
  return {
    vectors,
    stop: RANK_RULES[options.truncation as keyof typeof RANK_RULES](rows),
    lower: options.triangle === "lower",
    staticPivots: options.pivoting === "static",
    unsortedRows: !options["sort-rows"],
    qrFirst: options["qr-first"] as boolean,
  };
}

function runOnEntries(problem: Problem, observer: Observer): Answer {
  const { tall, flipped, factor, gradedRows } = loadGraded(problem.a);
  const plan = { ...planOf(problem, tall.rows), gradedRows };
  const { pivots, condition, ...scaled } = qrPreconditionedSvd(tall, plan, observer);
  const svd = restore(scaled, flipped, factor);
  pivots.forEach((pivot, k) => observer.step("pivots-and-values", [pivot / factor, svd.values[k]]));
  const facts = accuracyFacts(
    svd.values,
    condition,
    pivots.map((pivot) => pivot / factor),
  );
  if (pivots.length < tall.cols) {
    observer.event("split", pivots.length);
    facts.push({ name: "kept-rows", label: "Rows of R that were kept", value: pivots.length });
  }
  return { ...svdAnswer(svd), facts };
}

export const qrPreconditioned: Method = {
  task: "svd",
  id: "qr-preconditioned",
  title: "QR-preconditioned QR",
  when: "Nearly the speed of the usual SVD, and as a rule every digit when rows or columns are badly scaled; block-jacobi is surer, above all on sparse matrices.",
  source: "Drmač, 2017",
  accepts: "any real or complex matrix, or a Cauchy matrix given by its generators",
  options: [
    choice(
      "truncation",
      "Drop the rows of R that are zero, those after a gap of 1/ε, or all that are negligible beside ‖A‖.",
      Object.keys(RANK_RULES),
    ),
    choice("triangle", "Decompose R, or its adjoint.", ["upper", "lower"]),
    choice("pivoting", "Choose the longest column at every step, or sort the columns once.", [
      "dynamic",
      "static",
    ]),
    flag("sort-rows", "Put the largest rows first, which graded rows need.", true),
    flag("qr-first", "Shrink a tall matrix by an unpivoted QR factorization first."),
  ],
  memory: (problem) =>
    problem.vectors ? jacobiMemory(problem, 3, 4) : jacobiMemory(problem, 1, 3),
  run: (problem, observer) =>
    problem.a.generators
      ? svdOfCauchy(problem, problem.a.generators, DEFINITE_CORES.qrq, observer)
      : runOnEntries(problem, observer),
  verify: verifyGradedSvd,
};
