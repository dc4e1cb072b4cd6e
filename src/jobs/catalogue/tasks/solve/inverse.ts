import { oneNorm } from "../../../../engine/factor/norm-estimate";
import { balancingScale, scaleLines } from "../../../../engine/factor/scaling";
import { Dense } from "../../../../engine/matrix/dense";
import type { Matrix } from "../../../../engine/matrix/matrix";
import { toMatrix } from "../../../../engine/matrix/transfer";
import type { Observer } from "../../../../engine/observer";
import { EPSILON, scaleToward } from "../../../../engine/scalar";
import { type ExchangePlan, sortByLabels } from "../../../../engine/solve/exchange";
import { frobeniusNorm } from "../../../../engine/structure/analyse";
import { absoluteSums, largestSum } from "../../../../engine/structure/sums";
import { productsDiffer } from "../../../../engine/verify/products";
import { check, ratio } from "../../../checks";
import type { Check } from "../../../result";
import { figure } from "../../../wording";
import { denseMemory } from "../../common/memory";
import { isGraded, requireSquare } from "../../common/operands";
import type { Answer, Method, Operand, Problem, Task } from "../../types";
import { plotPivots, unscaled } from "../factor/factors";
import { exchangeIn, exchangeOptions, firstPivoting, requireFullRank } from "./tableau";

const ADVICE = "pinv gives the pseudo-inverse.";

export const inverseTask: Task = {
  id: "inverse",
  title: "Compute Inverse",
  summary: "The inverse X of a square matrix, with its condition number.",
  inputs: ["matrix A"],
  values: { label: "Diagonal of the inverse", scale: "linear", meaning: "solution" },
  refuses: ({ a }) => requireSquare(a, "An inverse", ADVICE),
  verify: ({ a }, { factors = {} }) => [inverseCheck(a, factors.X)],
  trust(_, { condition = 1 }) {
    const verified = "Verified: the inverse times the matrix is the identity to rounding error";
    const error = condition * EPSILON;
    return error < 1
      ? `${verified}; with condition number ${figure(condition)}, expect errors near ${figure(error)} of its norm.`
      : `${verified}, but with condition number ${figure(condition)} its accuracy is not assured.`;
  },
};

export const inverseExchange: Method = {
  task: "inverse",
  id: "exchange",
  title: "Exchange algorithm",
  when: "Inverts in place; for a singular matrix it finds the rank and a dependent row.",
  source: "Rutishauser, 1990",
  accepts: "any nonsingular real or complex matrix",
  options: exchangeOptions,
  suits({ a }) {
    const scaling = isGraded(a.structure)
      ? " It is graded, so its rows and columns are equilibrated first."
      : "";
    return {
      merit: "general",
      reason: `The matrix is square, and exchanges invert it in place.${scaling}`,
    };
  },
  memory: ({ a }) => denseMemory(a, 2),
  run(problem, observer) {
    const { rows, field } = problem.a.structure;
    const working = Dense.allocate(rows, rows, field);
    const pivoting = firstPivoting(problem);
    const answer = invertIn(working, problem, pivoting, observer);
    const final = pivoting === "complete" || problem.options.pivoting !== "auto";
    if (final || inverseTask.verify(problem, answer)[0].passed) return answer;
    observer.event("fallback");
    const warnings = [
      "Partial pivoting left too large a residual, so complete pivoting was used instead.",
    ];
    return { ...invertIn(working, problem, "complete", observer), warnings };
  },
};

function invertIn(
  working: Dense,
  problem: Problem,
  pivoting: ExchangePlan["pivoting"],
  observer: Observer,
): Answer {
  const { matrix, structure } = problem.a;
  const factor = balancingScale(structure);
  const tableau = exchangeIn(working, problem, { pivoting, invert: true, factor }, observer);
  requireFullRank(tableau, true, ADVICE);
  plotPivots(tableau.pivots, observer);
  const inverse = sortByLabels(tableau);
  if (tableau.rowScales) scaleLines(inverse, tableau.columnScales, tableau.rowScales);
  const { re, im } = toMatrix(inverse.diagonal(), factor);
  return {
    values: im ? { re, im } : { re },
    factors: { X: unscaled(inverse, 1 / factor) },
    pivots: tableau.pivots,
    condition: Math.max(1, largestSum(absoluteSums(matrix, factor).cols) * oneNorm(inverse)),
  };
}

/** A stable inversion promises a small residual on one side only (Du Croz and Higham, 1992). */
function inverseCheck({ matrix, structure }: Operand, inverse: Matrix): Check {
  const factor = balancingScale(structure);
  const [a, x] = [
    { matrix, scale: factor },
    { matrix: inverse, scale: 1 / factor },
  ];
  const error = Math.min(productsDiffer([x, a], []), productsDiffer([a, x], []));
  const [aSize, xSize] = [a, x].map((term) => {
    const own = scaleToward(absoluteSums(term.matrix).largest);
    return frobeniusNorm(term.matrix, own) * (term.scale / own);
  });
  const measures = "min(‖XA − I‖, ‖AX − I‖) / (‖A‖ ‖X‖ n ε)";
  return check("residual", measures, ratio(error, aSize * xSize * matrix.rows * EPSILON));
}
