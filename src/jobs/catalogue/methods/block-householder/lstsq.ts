import { norm } from "../../../../engine/kernels/entrywise";
import { scoped } from "../../../../engine/kernels/heap";
import { Dense } from "../../../../engine/matrix/dense";
import { forEachNonzero, type SparseMatrix } from "../../../../engine/matrix/matrix";
import { toOperator } from "../../../../engine/matrix/operator";
import { Triplets } from "../../../../engine/matrix/sparse";
import type { Observer } from "../../../../engine/observer";
import { SparseBandReduction } from "../../../../engine/reduce/sparse-band";
import type { ScaledSystem } from "../../../../engine/solve/system";
import { frobeniusNorm } from "../../../../engine/structure/analyse";
import { minimizeResidual } from "../../../../engine/svd/block-householder";
import { adjointImageOf } from "../../../../engine/verify/norms";
import { check, ratio } from "../../../checks";
import type { Check } from "../../../result";
import { leastSquaresSystem, worstColumn } from "../../tasks/lstsq/system";
import { sidesMemory, solutionAnswer, solutionOf } from "../../tasks/solve/sides";
import type { Answer, Method, Problem } from "../../types";
import { residualBound, toleranceOf, toleranceOption } from "../few-values/problem";
import {
  basisOption,
  basisWarning,
  blockHouseholderEntry,
  MARGIN,
  memoryOf,
  planOf,
} from "./basis";

export const lstsqBlockHouseholder: Method = {
  ...blockHouseholderEntry,
  task: "lstsq",
  when: "For a sparse matrix too large for QR, if it is well conditioned: A is only multiplied by.",
  options: [
    {
      ...toleranceOption,
      description: "It stops when ‖r‖ / ‖b‖ or ‖Aᴴr‖ / (‖A‖ ‖r‖) is this small.",
    },
    {
      name: "block",
      type: "integer",
      default: 1,
      minimum: 1,
      maximum: 256,
      description:
        "The band's width K. With 1 the iterates are those of LSQR, and the solution is the shortest.",
    },
    basisOption,
  ],
  memory: (problem) => memoryOf(problem, 1, 0) + sidesMemory(problem),
  run: solveLeastSquares,
  verify: verifyStoppingRule,
};

function solveLeastSquares(problem: Problem, observer: Observer): Answer {
  const system = leastSquaresSystem(problem, 0);
  const plan = planOf(problem, Number(problem.options.block));
  const goal = {
    tolerance: MARGIN * toleranceOf(problem),
    frobenius: frobeniusNorm(system.matrix, system.factor),
  };
  const x = Dense.zeros(system.matrix.cols, system.b.cols, system.b.field);
  let [converged, complete, basis] = [true, true, 0];
  observer.stage("sparse-band");
  for (let j = 0; j < x.cols && x.rows > 0; j++) {
    if (norm(system.b.column(j)) === 0) continue;
    scoped(() => {
      const bordered = withSideFirst(system, j);
      const reduction = new SparseBandReduction(bordered, 1, toOperator(bordered), plan);
      converged = minimizeResidual(reduction, x.column(j), goal, observer) && converged;
      complete &&= reduction.complete;
      basis = Math.max(basis, reduction.size);
    });
  }
  const warnings = converged ? [] : basisWarning(plan, observer);
  if (plan.block > 1 && !complete) {
    warnings.push(
      "If the columns are dependent, this need not be the shortest solution; block=1 finds that.",
    );
  }
  const facts = [{ name: "basis", label: "Rows reduced, N", value: basis }];
  return { ...solutionAnswer(system.toSolution(x)), converged, facts, warnings };
}

/** [b A] for one right-hand side, as scaled. */
function withSideFirst({ matrix, factor, b }: ScaledSystem, side: number): SparseMatrix {
  const triplets = new Triplets(matrix.rows, matrix.cols + 1, b.field);
  for (let i = 0; i < b.rows; i++) triplets.add(i, 0, b.re(i, side), b.im(i, side));
  forEachNonzero(matrix, (row, col, re, im) =>
    triplets.add(row, col + 1, factor * re, factor * im),
  );
  return triplets.toSparse();
}

/** Either measure being small makes x the exact minimizer for data that much changed (Paige and Saunders, 1982). */
function verifyStoppingRule(problem: Problem, answer: Answer): Check[] {
  const system = leastSquaresSystem(problem, 0);
  const { matrix, factor, b } = system;
  const size = frobeniusNorm(matrix, factor);
  const x = system.fromSolution(solutionOf(problem, answer));
  const r = system.residualOf(b, x).values;
  const gradient = adjointImageOf(toOperator(matrix, factor), r);
  const tolerance = toleranceOf(problem);
  const rounding = residualBound(problem) - tolerance;
  const worst = worstColumn(x, (j) => {
    const [side, solution, residual, slope] = [b, x, r, gradient].map((m) => norm(m.column(j)));
    const noise = rounding * (size * solution + side);
    return Math.min(
      ratio(residual, tolerance * side + noise),
      ratio(slope, size * (tolerance * residual + noise)),
    );
  });
  const measures = "the lesser of ‖r‖ / ‖b‖ and ‖Aᴴr‖ / (‖A‖ ‖r‖), over the tolerance and rounding";
  return [check("stopping-rule", measures, worst, 1)];
}
