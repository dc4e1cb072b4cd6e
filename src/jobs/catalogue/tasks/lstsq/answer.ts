import { toMatrix } from "../../../../engine/matrix/transfer";
import type { Observer } from "../../../../engine/observer";
import { multipliersOf, solveLeastSquares } from "../../../../engine/solve/least-squares";
import type { OrthogonalForm } from "../../../../engine/solve/orthogonal";
import type { ScaledSystem } from "../../../../engine/solve/system";
import type { Fact } from "../../../result";
import { solutionAnswer } from "../solve/sides";
import type { Answer, Problem } from "../../types";

/** Solves and refines with any orthogonal form of the system's matrix. */
export function leastSquaresAnswer(
  { options }: Problem,
  system: ScaledSystem,
  form: OrthogonalForm,
  observer: Observer,
): Answer {
  const { rows, cols } = system.matrix;
  const rank = form.core.order;
  const { x, forwardError, passes } = solveLeastSquares(
    system,
    form,
    options.passes as number,
    observer,
  );
  const facts: Fact[] = [
    { name: "refinement-passes", label: "Passes of refinement", value: passes },
  ];
  const warnings: string[] = [];
  if (rank === cols)
    facts.unshift({ name: "forward-error", label: "Relative error, at most", value: forwardError });
  if (rank < Math.min(rows, cols)) {
    facts.unshift({
      name: "rank-threshold",
      label: "Taken for zero, up to",
      value: form.threshold / system.factor,
    });
    warnings.push(
      `The matrix is taken to have rank ${rank} of ${Math.min(rows, cols)}, so this is the shortest of many solutions.`,
    );
  }
  return {
    ...solutionAnswer(system.toSolution(x)),
    witnesses: rank < cols ? toMatrix(multipliersOf(form, x)) : undefined,
    rank,
    condition: form.condition,
    pivots: form.pivots.map((pivot) => pivot / system.factor),
    facts,
    warnings,
  };
}
