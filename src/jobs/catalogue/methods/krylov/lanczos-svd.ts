import { TooMuchFill } from "../../../../engine/krylov/pencil";
import {
  endTriplets,
  nearestTriplets,
  type PartialSvd,
  smallestTriplets,
} from "../../../../engine/krylov/singular";
import { operatorBytes } from "../../../../engine/matrix/operator";
import type { Observer } from "../../../../engine/observer";
import { relativeBounds } from "../../../../engine/krylov/relative-bounds";
import type { Fact } from "../../../result";
import type { Method, Problem } from "../../types";
import { partialSvdAnswer } from "../few-values/answers";
import { verifyPartialSvd } from "../few-values/checks";
import { fewValuesBid } from "../few-values/choice";
import { basisBytes, krylovOptions, settingsOf, withOutcome } from "./options";
import { type ScaledOperator, scaledOperator, totalCount } from "../few-values/problem";
import {
  ifAffordable,
  refuseNearWithoutShift,
  shiftFacts,
  targetOf,
  transformOption,
} from "../few-values/shifts";

const LARGEST_SPANNED = 200;

export const lanczosSvd: Method = {
  task: "svd",
  id: "lanczos",
  title: "Golub–Kahan–Lanczos bidiagonalization",
  when: "For a few singular values of a large sparse matrix; the largest need only products.",
  source: "Golub and Kahan, 1965; Baglama and Reichel, 2005; Bosner, 2006",
  accepts: "any matrix",
  stoppable: true,
  options: [...krylovOptions, transformOption],
  refuses: refuseNearWithoutShift,
  suits: (problem) => fewValuesBid(problem, "svd", "Lanczos bidiagonalization"),
  memory(problem) {
    const { matrix, structure } = problem.a;
    const bases = basisBytes(problem, matrix.rows + matrix.cols, !!matrix.im);
    return operatorBytes(matrix, structure.hermitian) + bases;
  },
  run(problem, observer) {
    const a = scaledOperator(problem.a);
    const found = ifAffordable(() => findTriplets(problem, a, observer));
    const facts = [...shiftFacts(found.shift, a.factor), ...boundFacts(a, found)];
    const answer = partialSvdAnswer(problem, a, {
      ...found,
      converged: found.outcome === "converged",
    });
    return withOutcome(problem, { ...answer, facts }, found.outcome);
  },
  verify: verifyPartialSvd,
};

function findTriplets(problem: Problem, a: ScaledOperator, observer: Observer): PartialSvd {
  const plan = settingsOf(problem);
  const { transform } = problem.options;
  const target = targetOf(problem, a.factor, a.norm);
  if (target === "largest" || a.norm === 0 || plan.count === totalCount(problem)) {
    return endTriplets(a, "largest", plan, observer);
  }
  if (typeof target === "number" && target > 0) return nearestTriplets(a, target, plan, observer);
  // A basis that spans the whole space needs no inverse.
  if (transform === "auto" && totalCount(problem) <= LARGEST_SPANNED) {
    return endTriplets(a, "smallest", { ...plan, capacity: totalCount(problem) }, observer);
  }
  try {
    if (transform !== "none") return smallestTriplets(a, plan, observer);
  } catch (error) {
    if (!(error instanceof TooMuchFill) || transform !== "auto") throw error;
    observer.event("fallback");
  }
  return endTriplets(a, "smallest", plan, observer);
}

function boundFacts(a: ScaledOperator, found: PartialSvd): Fact[] {
  if (found.shift !== undefined) return [];
  const linear = relativeBounds(a.operator, found.values, found.vectors)?.linear;
  if (linear === undefined) return [];
  return [{ name: "relative-bound", label: "Bound on each value's relative error", value: linear }];
}
