/** What the SVDs that keep the digits of a graded matrix share. */
import {
  type Core,
  eigenpairsOfFactor,
  factorCauchy,
} from "../../../../engine/eigen/hermitian/definite";
import { Dense } from "../../../../engine/matrix/dense";
import { load } from "../../../../engine/matrix/transfer";
import type { Observer } from "../../../../engine/observer";
import { scaleToward } from "../../../../engine/scalar";
import { isBidiagonal } from "../../../../engine/svd/decompose";
import { GRADED_EXPONENT } from "../../../../engine/svd/qr-preconditioned";
import type { Check } from "../../../result";
import { GRADED_DECADES } from "../../../wording";
import { accuracyFacts } from "../../common/relative-accuracy";
import { svdAnswer } from "../../tasks/svd/answer";
import { verifySvd } from "../../tasks/svd/checks";
import type { Answer, Bid, Operand, Problem } from "../../types";
import { CAUCHY_BID, determinantChecks, shortfallWarnings } from "./definite";
import { repaysAccuracy } from "./grading";

/** The bid of preconditioned Jacobi, whose accuracy is proved. */
export function gradedSvdBid(problem: Problem): Bid | undefined {
  const { structure, generators } = problem.a;
  if (generators) return CAUCHY_BID;
  const { rowGrading, columnGrading } = structure;
  const decades = Math.max(rowGrading, columnGrading);
  if (isBidiagonal(structure) || !repaysAccuracy(problem, decades)) return undefined;
  const reason =
    `The ${rowGrading > columnGrading ? "rows" : "columns"} are graded over ${Math.round(decades)} decades, ` +
    "and Jacobi's method after a pivoted QR factorization keeps the digits of the small values.";
  return { merit: "accurate", reason };
}

/**
 * Puts factor·A or its adjoint in the heap, tall and with room for its grading. The condition
 * estimate is sharpest for graded columns, so a square matrix turns its grading that way.
 */
export function loadGraded({ matrix, structure }: Operand): {
  tall: Dense;
  flipped: boolean;
  factor: number;
  gradedRows: boolean;
} {
  const { rows, cols, rowGrading, columnGrading } = structure;
  const flipped =
    rows === cols ? rowGrading > Math.max(columnGrading, GRADED_DECADES) : rows < cols;
  const factor = scaleToward(structure.largest, GRADED_EXPONENT);
  const tall = Dense.allocate(Math.max(rows, cols), Math.min(rows, cols), structure.field);
  load(flipped ? tall.adjoint() : tall, matrix, factor);
  return {
    tall,
    flipped,
    factor,
    gradedRows: (flipped ? columnGrading : rowGrading) >= GRADED_DECADES,
  };
}

/** A definite matrix's eigenpairs are its SVD. */
export function svdOfCauchy(
  { a, vectors }: Problem,
  generators: Float64Array,
  core: Core,
  observer: Observer,
): Answer {
  const factor = factorCauchy(generators, a.structure.largest, observer);
  const { values, pivots, vectors: basis } = eigenpairsOfFactor(factor, core, vectors, observer);
  return {
    ...svdAnswer({ values, vectors: basis && { left: basis, right: basis } }),
    facts: accuracyFacts(values, factor.condition, pivots, 2),
    warnings: shortfallWarnings(a, factor, values),
  };
}

export function verifyGradedSvd(problem: Problem, answer: Answer): Check[] {
  return [...verifySvd(problem, answer), ...determinantChecks(problem, answer)];
}
