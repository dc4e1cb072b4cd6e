import {
  DEFINITE_CORES,
  eigenpairsOfFactor,
  factorCauchy,
} from "../../../engine/eigen/hermitian/definite";
import { Dense } from "../../../engine/matrix/dense";
import { load } from "../../../engine/matrix/transfer";
import type { Observer } from "../../../engine/observer";
import { scaleToward } from "../../../engine/scalar";
import type { Structure } from "../../../engine/structure/analyse";
import { isBidiagonal, restore } from "../../../engine/svd/decompose";
import { RANK_RULES } from "../../../engine/svd/precondition";
import {
  GRADED_EXPONENT,
  type PreconditionedPlan,
  qrPreconditionedSvd,
} from "../../../engine/svd/qr-preconditioned";
import { bytesFor, choice, flag } from "../jacobi/shared";
import { accuracyFacts } from "../relative-accuracy";
import { svdAnswer } from "../svd/answer";
import { verifySvd } from "../svd/checks";
import type { Answer, Method, Problem } from "../types";
import { CAUCHY_BID, determinantChecks, shortfallWarnings } from "./definite";
import { repaysAccuracy } from "./grading";

/** The estimate sees through graded columns only, so a square matrix turns its grading that way. */
function takesAdjoint({ rows, cols, rowGrading, columnGrading }: Structure): boolean {
  return rows === cols ? rowGrading > columnGrading : rows < cols;
}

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
  const { matrix, structure } = problem.a;
  const flipped = takesAdjoint(structure);
  const factor = scaleToward(structure.largest, GRADED_EXPONENT);
  const [rows, cols] = flipped ? [matrix.cols, matrix.rows] : [matrix.rows, matrix.cols];
  const tall = Dense.allocate(rows, cols, structure.field);
  load(flipped ? tall.adjoint() : tall, matrix, factor);
  const { pivots, condition, ...scaled } = qrPreconditionedSvd(
    tall,
    planOf(problem, rows),
    observer,
  );
  const svd = restore(scaled, flipped, factor);
  pivots.forEach((pivot, k) => observer.step("pivots-and-values", [pivot / factor, svd.values[k]]));
  const facts = accuracyFacts(svd.values, condition);
  if (pivots.length < cols) {
    observer.event("split", pivots.length);
    facts.push({ name: "kept-rows", label: "Rows of R that were kept", value: pivots.length });
  }
  return { ...svdAnswer(svd), facts };
}

/** A definite matrix's eigenpairs are its SVD. */
function runOnGenerators(
  { a, vectors }: Problem,
  generators: Float64Array,
  observer: Observer,
): Answer {
  const factor = factorCauchy(generators, a.structure.largest, observer);
  const { values, vectors: basis } = eigenpairsOfFactor(
    factor,
    DEFINITE_CORES.qrq,
    vectors,
    observer,
  );
  return {
    ...svdAnswer({ values, vectors: basis && { left: basis, right: basis } }),
    facts: accuracyFacts(values, factor.condition),
    warnings: shortfallWarnings(a, factor, values),
  };
}

export const qrPreconditioned: Method = {
  task: "svd",
  id: "qr-preconditioned",
  title: "QR-preconditioned QR",
  when: "Every digit of every value when rows or columns are badly scaled, at little more than the usual cost.",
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
  suits(problem) {
    const { structure, generators } = problem.a;
    if (generators) return CAUCHY_BID;
    const { rowGrading, columnGrading } = structure;
    const decades = Math.max(rowGrading, columnGrading);
    if (isBidiagonal(structure) || !repaysAccuracy(problem, decades)) return undefined;
    const reason =
      `The ${rowGrading > columnGrading ? "rows" : "columns"} are graded over ${Math.round(decades)} decades, ` +
      "and a pivoted QR factorization keeps the digits of the small values.";
    return { merit: "accurate", reason };
  },
  memory: (problem) => (problem.vectors ? bytesFor(problem, 3, 4) : bytesFor(problem, 1, 2)),
  run: (problem, observer) =>
    problem.a.generators
      ? runOnGenerators(problem, problem.a.generators, observer)
      : runOnEntries(problem, observer),
  verify: (problem, answer) => [
    ...verifySvd(problem, answer),
    ...determinantChecks(problem, answer),
  ],
};
