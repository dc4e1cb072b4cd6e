/** Least squares in which the last equations must hold exactly. */
import { Unsuitable } from "../../../../engine/errors";
import { copy, norm } from "../../../../engine/kernels/entrywise";
import { productOf } from "../../../../engine/kernels/product";
import type { Matrix } from "../../../../engine/matrix/matrix";
import { toDense, toMatrix } from "../../../../engine/matrix/transfer";
import type { Observer } from "../../../../engine/observer";
import { EPSILON } from "../../../../engine/scalar";
import { solveConstrained } from "../../../../engine/solve/constrained";
import { check, ratio } from "../../../checks";
import { Refusal } from "../../../failure";
import type { Check } from "../../../result";
import { solutionAnswer, solutionOf } from "../solve/sides";
import type { Answer, Option, Problem } from "../../types";
import { dampingOf, leastSquaresSystem, worstColumn } from "./system";

export const constraintsOption: Option = {
  name: "constraints",
  decisive: true,
  type: "integer",
  default: 0,
  minimum: 0,
  description: "How many of the last equations must hold exactly, while the others are fitted.",
};

export function constraintsOf({ options }: Problem): number {
  return (options.constraints as number | undefined) ?? 0;
}

export function refuseConstraints(problem: Problem): string | undefined {
  const { rows, cols } = problem.a.matrix;
  const count = constraintsOf(problem);
  if (dampingOf(problem) > 0) return "constraints and damping do not combine";
  if (count > cols) return `${count} constraints are more than the ${cols} unknowns`;
  return rows - count < cols
    ? "the equations that are fitted are fewer than the unknowns"
    : undefined;
}

export function runConstrained(problem: Problem, observer: Observer): Answer {
  const system = leastSquaresSystem(problem);
  try {
    const { x, multipliers } = solveConstrained(system, constraintsOf(problem), observer);
    return { ...solutionAnswer(system.toSolution(x)), witnesses: toMatrix(multipliers) };
  } catch (error) {
    if (!(error instanceof Unsuitable && error.defect === "singular")) throw error;
    throw new Refusal(`Constraint ${error.index + 1} depends on those before it.`);
  }
}

/** Lagrange's conditions, for the fitted rows [F g] and the constraints [B d]. */
export function verifyConstrained(problem: Problem, answer: Answer): Check[] {
  const system = leastSquaresSystem(problem);
  const a = toDense(system.matrix, system.factor);
  const free = a.rows - constraintsOf(problem);
  const [fitSize, constraintSize] = [norm(a.rowRange(0, free)), norm(a.block(free, 0))];
  const x = system.fromSolution(solutionOf(problem, answer));
  const r = system.residualOf(system.b, x).values;
  const unit = a.rows * EPSILON;
  const violation = worstColumn(x, (j) =>
    ratio(norm(r.column(j, free)), unit * constraintSize * norm(x.column(j))),
  );

  copy(r.block(free, 0), toDense(answer.witnesses as Matrix));
  const gradient = productOf(a.adjoint(), r);
  const tilt = worstColumn(x, (j) => {
    const fitted = fitSize * norm(x.column(j)) + norm(system.b.block(0, j, free, 1));
    return ratio(
      norm(gradient.column(j)),
      unit * (fitSize * fitted + constraintSize * norm(r.column(j, free))),
    );
  });
  return [
    check("constraints", "‖d − Bx‖ / (‖B‖ ‖x‖ m ε), for the constraints Bx = d", violation),
    check(
      "optimality",
      "‖Fᴴ(g − Fx) + Bᴴμ‖ over its rounding error, for the fitted rows Fx ≈ g",
      tilt,
    ),
  ];
}
