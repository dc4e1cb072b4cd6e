import { certifyDefinite } from "../../../../engine/factor/certificate";
import { pivotedCholesky } from "../../../../engine/factor/cholesky";
import { indexOfLargest } from "../../../../engine/factor/pivoting";
import { balancingScale } from "../../../../engine/factor/scaling";
import type { Dense } from "../../../../engine/matrix/dense";
import { toDense } from "../../../../engine/matrix/transfer";
import type { Observer } from "../../../../engine/observer";
import { EPSILON } from "../../../../engine/scalar";
import { choleskyInverse } from "../../../../engine/solve/inverses";
import type { Term } from "../../../../engine/verify/products";
import { Refusal } from "../../../failure";
import type { Check } from "../../../result";
import { figure } from "../../../wording";
import { factValue } from "../../common/answers";
import { denseMemory } from "../../common/memory";
import { isGraded, requireSquare } from "../../common/operands";
import type { Answer, Method, Operand, Problem, Task } from "../../types";
import { choleskyFactor, choleskyPivots, notHermitian } from "./definite";
import { determinantFact } from "./determinant";
import {
  conditionFrom,
  plotPivots,
  residualCheck,
  rowPermutation,
  termOf,
  triangularCheck,
  unscaled,
} from "./factors";

const CERTAIN = "certainly definite";
const UNDECIDABLE = "undecidable at this precision";
const INDEFINITE_ADVICE = "lu factors any matrix, and eig shows the negative eigenvalues.";

export const choleskyTask: Task = {
  id: "cholesky",
  title: "Compute Cholesky",
  summary:
    "The factor of A = LLᴴ for a positive definite matrix, with a certificate of definiteness.",
  inputs: ["matrix A"],
  values: { label: "Pivots", scale: "log" },
  refuses({ a }) {
    const advice = "lu and qr factor any matrix.";
    const asymmetry = notHermitian(a);
    return (
      requireSquare(a, "Cholesky's factorization", advice) ??
      (asymmetry && `There is no Cholesky factor, because ${asymmetry}. ${advice}`)
    );
  },
  verify: ({ a }, answer) => [
    choleskyResidual(a, answer),
    triangularCheck({ lower: answer.factors?.L }),
  ],
  trust({ a }, answer) {
    const verified = "Verified: the factor reproduces the matrix";
    if (answer.rank !== undefined && answer.rank < a.matrix.rows) {
      return `${verified}, which is semidefinite of rank ${answer.rank} once pivots up to ${figure(answer.rankThreshold ?? 0)} count as zero.`;
    }
    const verdict = factValue(answer, "definiteness");
    if (verdict === CERTAIN)
      return `${verified} to rounding error, and the matrix is certainly positive definite.`;
    if (verdict === UNDECIDABLE)
      return `${verified} to rounding error, but rounding leaves open whether the matrix is definite.`;
    return `${verified} to rounding error.`;
  },
};

export const choleskyMethod: Method = {
  task: "cholesky",
  id: "cholesky",
  title: "Cholesky factorization",
  when: "Half the work of LU for a definite matrix; with pivoting it finds the rank of a semidefinite one.",
  source: "Rutishauser, 1990",
  accepts:
    "a real symmetric or complex Hermitian matrix that is positive definite, or semidefinite if pivoted",
  options: [
    {
      name: "pivoted",
      type: "boolean",
      default: false,
      description: "Take the largest diagonal entry as each pivot, for PAPᵀ = LLᴴ and the rank.",
    },
    {
      name: "tolerance",
      type: "number",
      minimum: 0,
      maximum: 1,
      description: "With pivoting, stop at this share of the first pivot: by default n·ε.",
    },
    {
      name: "certify",
      type: "boolean",
      default: true,
      description: "Decide definiteness rigorously, which may take a second factorization.",
    },
  ],
  suits: ({ a }) => ({
    merit: "general",
    reason: `The matrix is ${a.structure.field === "real" ? "symmetric" : "Hermitian"}, and its pivots are positive.`,
  }),
  memory: ({ a }) => denseMemory(a, 3),
  run: (problem, observer) => (problem.options.pivoted ? withPivoting : inOrder)(problem, observer),
};

function inOrder(problem: Problem, observer: Observer): Answer {
  const factor = balancingScale(problem.a.structure);
  const instead = {
    indefinite: INDEFINITE_ADVICE,
    semidefinite:
      "Set pivoted=true to factor a semidefinite matrix and find its rank; lu factors any matrix.",
  };
  const l = choleskyFactor(problem.a, factor, instead, observer);
  return withDefiniteness(problem, l, factor, factorAnswer(l, factor, observer), observer);
}

function withPivoting(problem: Problem, observer: Observer): Answer {
  const { a, options } = problem;
  const n = a.matrix.rows;
  const factor = balancingScale(a.structure);
  observer.stage("cholesky");
  const l = toDense(a.matrix, factor);
  const diagonal = Float64Array.from({ length: n }, (_, i) => l.re(i, i));
  const tolerance = (options.tolerance as number | undefined) ?? n * EPSILON;
  const threshold = tolerance * Math.max(0, diagonal[indexOfLargest(diagonal)] ?? 0);
  const { order, rank } = pivotedCholesky(l, threshold, observer);
  const plain = factorAnswer(l, factor, observer);
  const answer = {
    ...plain,
    factors: { ...plain.factors, P: rowPermutation(order) },
    rank,
    rankThreshold: threshold / factor,
  };
  if (rank === n) return withDefiniteness(problem, l, factor, answer, observer);
  // What remains of a semidefinite matrix is as small as its diagonal.
  if (choleskyResidual(a, answer).passed) return { ...answer, condition: Infinity };
  throw new Refusal(
    `The matrix is not positive semidefinite: nothing positive is left for pivot ${rank + 1}, yet what remains is not zero. ${INDEFINITE_ADVICE}`,
  );
}

function factorAnswer(l: Dense, factor: number, observer: Observer): Answer {
  const pivots = choleskyPivots(l, factor);
  plotPivots(pivots, observer);
  return {
    values: { re: pivots },
    pivots: pivots.slice(),
    factors: { L: unscaled(l, Math.sqrt(factor)) },
  };
}

/** Adds what follows from a complete factor. */
function withDefiniteness(
  { a, options }: Problem,
  l: Dense,
  factor: number,
  answer: Answer,
  observer: Observer,
): Answer {
  observer.stage("condition-estimate");
  const condition = conditionFrom(a, factor, choleskyInverse(l));
  const facts = [determinantFact(answer.values)];
  if (options.certify) {
    observer.stage("certificate");
    const verdict = certifyDefinite(a, true, isGraded(a.structure), observer);
    facts.push({
      name: "definiteness",
      label: "Definiteness",
      value: verdict === "definite" ? CERTAIN : UNDECIDABLE,
    });
  }
  return { ...answer, condition, facts };
}

function choleskyResidual(a: Operand, answer: Answer): Check {
  const n = a.matrix.rows;
  const product = (factor: number): Term[] => [
    ...termOf(answer, "P", { adjoint: true }),
    ...termOf(answer, "L", { scale: Math.sqrt(factor) }),
    ...termOf(answer, "L", { scale: Math.sqrt(factor), adjoint: true }),
    ...termOf(answer, "P"),
  ];
  // A semidefinite remainder's norm is at most its trace.
  const dropped = (n - (answer.rank ?? n)) * (answer.rankThreshold ?? 0);
  return residualCheck(a, answer.factors?.P ? "PAPᵀ − LLᴴ" : "A − LLᴴ", product, dropped);
}
