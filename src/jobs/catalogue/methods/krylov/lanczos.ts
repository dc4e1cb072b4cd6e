import { hermitianPairs, type Transform } from "../../../../engine/krylov/hermitian";
import { positionOf } from "../../../../engine/matrix/matrix";
import { operatorBytes } from "../../../../engine/matrix/operator";
import { absoluteSums } from "../../../../engine/structure/sums";
import { isHermitian, refuseNonHermitian } from "../../common/hermitian-input";
import type { Method, Operand, Option } from "../../types";
import { partialEigAnswer } from "../few-values/answers";
import { verifyPartialEig } from "../few-values/checks";
import { fewValuesBid } from "../few-values/choice";
import { basisBytes, krylovOptions, settingsOf, withOutcome } from "./options";
import { refuseInterval, scaledOperator } from "../few-values/problem";
import {
  ifAffordable,
  inertiaChecks,
  pencilOf,
  refuseNearWithoutShift,
  shiftFacts,
  targetOf,
  transformOption,
} from "../few-values/shifts";

export const blockOption: Option = {
  name: "block",
  type: "integer",
  default: 1,
  minimum: 1,
  maximum: 64,
  description: "Starting vectors. One search finds up to this many copies of a repeated value.",
};

export const lanczos: Method = {
  task: "eig",
  id: "lanczos",
  title: "Thick-restart Lanczos",
  when: "For a few values of a large sparse Hermitian matrix: at an end, or near a target.",
  source: "Lanczos, 1950; Wu and Simon, 2000; Bosner, 2006",
  accepts: "a real symmetric or complex Hermitian matrix",
  stoppable: true,
  options: [
    ...krylovOptions,
    transformOption,
    blockOption,
    {
      name: "reorthogonalize",
      type: "boolean",
      default: true,
      description: "Off only as a demonstration: converged values then return as ghosts.",
    },
  ],
  refuses: (problem) =>
    refuseNonHermitian(problem.a) ?? refuseInterval(problem) ?? refuseNearWithoutShift(problem),
  suits: (problem) =>
    isHermitian(problem.a) ? fewValuesBid(problem, "hermitian", "Lanczos's method") : undefined,
  memory(problem) {
    const { matrix, structure } = problem.a;
    return (
      operatorBytes(matrix, structure.hermitian) + basisBytes(problem, matrix.rows, !!matrix.im)
    );
  },
  run(problem, observer) {
    const { options } = problem;
    const a = scaledOperator(problem.a);
    const target = targetOf(problem, a.factor, a.norm);
    const posed = {
      a,
      target,
      pencil: pencilOf(problem, a),
      lowerGuess: target === "smallest" ? lowerGuess(problem.a, a.factor) : undefined,
      transform: options.transform as Transform,
    };
    const plan = {
      ...settingsOf(problem),
      block: options.block as number,
      reorthogonalize: options.reorthogonalize as boolean,
    };
    const found = ifAffordable(() => hermitianPairs(posed, plan, observer));
    const answer = partialEigAnswer(problem, a, {
      ...found,
      converged: found.outcome === "converged",
    });
    return withOutcome(
      problem,
      { ...answer, facts: shiftFacts(found.shift, a.factor) },
      found.outcome,
    );
  },
  verify: (problem, answer) => [
    ...verifyPartialEig(problem, answer),
    ...inertiaChecks(problem, answer, scaledOperator(problem.a)),
  ],
};

/** Gershgorin's lower bound, or zero, for a matrix whose diagonal lets it be semidefinite. */
function lowerGuess({ matrix }: Operand, factor: number): number | undefined {
  const { diagonal, others } = absoluteSums(matrix, factor).rows;
  let bound = Infinity;
  for (let i = 0; i < matrix.rows; i++) {
    const entry = matrix.re[positionOf(matrix, i, i)] ?? 0;
    if (entry < 0 || (entry === 0 && others[i] > 0)) return undefined;
    bound = Math.min(bound, diagonal[i] - others[i]);
  }
  return Math.max(0, bound);
}
