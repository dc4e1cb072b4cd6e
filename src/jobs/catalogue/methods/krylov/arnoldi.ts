import { nearestPairs, outerPairs } from "../../../../engine/krylov/general";
import { residualNorms } from "../../../../engine/krylov/ritz";
import type { Dense } from "../../../../engine/matrix/dense";
import type { Numbers } from "../../../../engine/matrix/matrix";
import { operatorBytes } from "../../../../engine/matrix/operator";
import { modulus, times } from "../../../../engine/scalar";
import { isHermitian } from "../../common/hermitian-input";
import type { Answer, Method, Problem } from "../../types";
import { type Found, partialPairs } from "../few-values/answers";
import { verifyPartialGeneralEig } from "../few-values/checks";
import { fewValuesBid } from "../few-values/choice";
import { basisBytes, krylovOptions, settingsOf, withOutcome } from "./options";
import { refuseInterval, type ScaledOperator, scaledOperator } from "../few-values/problem";
import { ifAffordable, shiftFacts } from "../few-values/shifts";

/** A target this many norms away ranks the values by its direction alone. */
const FARTHEST_TARGET = 1e3;

export const arnoldi: Method = {
  task: "eig",
  id: "arnoldi",
  title: "Krylov–Schur",
  when: "For a few values of a large sparse nonsymmetric matrix: the outermost, or those near a target.",
  source: "Arnoldi, 1951; Stewart, 2001",
  accepts: "any square matrix",
  stoppable: true,
  options: krylovOptions,
  refuses: refuseInterval,
  suits: (problem) =>
    isHermitian(problem.a) ? undefined : fewValuesBid(problem, "general", "Krylov–Schur"),
  memory: (problem) =>
    operatorBytes(problem.a.matrix) + basisBytes(problem, problem.a.matrix.rows, true),
  run(problem, observer) {
    const a = scaledOperator(problem.a);
    const plan = settingsOf(problem);
    const { near, which } = problem;
    const algebraic = isHermitian(problem.a);
    const factor =
      near && Math.min(a.factor, (FARTHEST_TARGET * a.norm) / (modulus(near) || Number.MIN_VALUE));
    const origin = which === "smallest" && !algebraic ? { re: 0, im: 0 } : undefined;
    const target = near ? times(near, factor as number) : origin;
    const found = target
      ? ifAffordable(() => nearestPairs(a, target, plan, observer))
      : outerPairs(a, algebraic ? (which ?? "largest") : "modulus", plan, observer);
    const answer = generalAnswer(problem, a, {
      ...found,
      converged: found.outcome === "converged",
    });
    const facts = [...(answer.facts ?? []), ...shiftFacts(found.shift, a.factor)];
    return withOutcome(problem, { ...answer, facts }, found.outcome);
  },
  verify: verifyPartialGeneralEig,
};

/**
 * A residual bounds a value's error only if the matrix is Hermitian. For any other it is the
 * distance to a matrix that has this value exactly.
 */
export function generalAnswer(
  problem: Problem,
  a: ScaledOperator,
  found: Found<Numbers, Dense>,
): Answer {
  const residuals = residualNorms(a.operator, found.vectors, found.values);
  const bounds = residuals.map((residual) => residual + Number.EPSILON * a.norm);
  const answer = partialPairs(problem, a.factor, found, bounds);
  if (isHermitian(problem.a)) return answer;
  const value = Math.max(0, ...(answer.errorBounds ?? []));
  const facts = [{ name: "backward-error", label: "Largest residual ‖Ax − λx‖", value }];
  return { ...answer, errorBounds: undefined, residuals: answer.errorBounds, facts };
}
