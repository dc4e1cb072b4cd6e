import {
  DEFINITE_CORES,
  type DefiniteFactor,
  eigenpairsOfFactor,
  factorCauchy,
  factorDefinite,
  factorsFully,
} from "../../../../engine/eigen/hermitian/definite";
import { cauchyLogDeterminant } from "../../../../engine/factor/cauchy";
import { positionOf } from "../../../../engine/matrix/matrix";
import { EPSILON } from "../../../../engine/scalar";
import { check, ratio } from "../../../checks";
import type { Check } from "../../../result";
import {
  hermitianWarnings,
  isHermitian,
  refuseNonHermitian,
  symmetryWord,
} from "../../common/hermitian-input";
import { denseMemory } from "../../common/memory";
import { choice } from "../../common/options";
import { accuracyFacts, relativeErrorOf } from "../../common/relative-accuracy";
import { eigAnswer } from "../../tasks/eig/answer";
import { verifyHermitianEig } from "../../tasks/eig/hermitian-checks";
import type { Answer, Bid, Method, Operand, Problem } from "../../types";
import { repaysAccuracy } from "./grading";

export const CAUCHY_BID: Bid = {
  merit: "exact",
  reason:
    "This is a Cauchy matrix, and a factor built from its generators keeps the digits of every value.",
};

/** What a factor that ends early, or values that underflow, mean for the answer. */
export function shortfallWarnings(
  { generators }: Operand,
  { l, indefinite }: DefiniteFactor,
  values: Float64Array,
): string[] {
  if (indefinite) {
    return [
      `The matrix is not positive definite: the factorization stopped after ${l.cols} of ${l.rows} columns. ` +
        "These values belong to the part that was factored; divide-conquer takes any Hermitian matrix.",
    ];
  }
  const zeros = values.filter((value) => value === 0).length;
  if (zeros === 0) return [];
  const cause =
    generators || l.cols === l.rows
      ? "Some values are zero, or too small for a double"
      : "The matrix is only semidefinite, to rounding error";
  return [`${cause}: ${zeros} of ${l.rows} are given as 0.`];
}

/** Cauchy's determinant weighs the smallest values as much as the largest. */
export function determinantChecks({ a: { generators } }: Problem, answer: Answer): Check[] {
  const error = relativeErrorOf(answer);
  if (!generators || error === undefined) return [];
  const { value, size } = cauchyLogDeterminant(generators);
  const sum = answer.values.re.reduce((total, entry) => total + Math.log(entry), 0);
  const unit = generators.length * error + Math.sqrt(generators.length) * EPSILON * size;
  const measures = "|Σ ln λ − ln det A| / (its expected error)";
  return [check("determinant", measures, ratio(Math.abs(sum - value), unit))];
}

/** Decades between the largest and the smallest entry of a positive diagonal. */
function diagonalGrading({ matrix }: Operand): number {
  let [least, most] = [Infinity, 0];
  for (let i = 0; i < matrix.rows; i++) {
    const entry = matrix.re[positionOf(matrix, i, i)];
    [least, most] = [Math.min(least, entry), Math.max(most, entry)];
  }
  return Math.log10(most) - Math.log10(least);
}

export const pivotedCholeskyEig: Method = {
  task: "eig",
  id: "pivoted-cholesky",
  title: "Pivoted Cholesky and SVD",
  when: "Every digit of the small eigenvalues of a badly scaled stiffness, covariance or Gram matrix.",
  source: "Drmač, 2017",
  accepts: "a positive definite or semidefinite matrix, or a Cauchy matrix given by its generators",
  options: [
    choice(
      "core",
      "The SVD of the factor: one-sided Jacobi, or the faster bidiagonal QR or qr-preconditioned, which can lose digits on sparse matrices.",
      Object.keys(DEFINITE_CORES),
    ),
  ],
  refuses: ({ a }) => refuseNonHermitian(a),
  suits(problem) {
    const { a } = problem;
    if (a.generators) return CAUCHY_BID;
    if (!a.structure.positiveDiagonal || !isHermitian(a)) return undefined;
    const decades = diagonalGrading(a);
    if (!repaysAccuracy(problem, decades) || !factorsFully(a.matrix, a.structure.largest))
      return undefined;
    const reason =
      `The matrix is ${symmetryWord(a)} positive definite, and its diagonal is graded over ${Math.round(decades)} decades. ` +
      "A pivoted Cholesky factor keeps the digits of the small values.";
    return { merit: "accurate", reason };
  },
  memory: ({ a, vectors, options }) =>
    denseMemory(a, (vectors ? 4 : 2) + (options.core === "qr" ? 0 : vectors ? 3 : 1)),
  run({ a, vectors, options }, observer) {
    const factor = a.generators
      ? factorCauchy(a.generators, a.structure.largest, observer)
      : factorDefinite(a.matrix, a.structure.largest, observer);
    const core = DEFINITE_CORES[options.core as keyof typeof DEFINITE_CORES];
    const pairs = eigenpairsOfFactor(factor, core, vectors, observer);
    return {
      ...eigAnswer({ ...pairs, totalValues: a.matrix.rows }, false),
      converged: !factor.indefinite,
      facts: accuracyFacts(
        pairs.values,
        factor.condition,
        options.core === "jacobi" ? undefined : pairs.pivots,
        2,
      ),
      warnings: [...hermitianWarnings(a), ...shortfallWarnings(a, factor, pairs.values)],
    };
  },
  verify: (problem, answer) => [
    ...verifyHermitianEig(problem, answer),
    ...determinantChecks(problem, answer),
  ],
};
