import { scaleLines } from "../../../../engine/factor/scaling";
import {
  type Coefficients,
  conjugateGradients,
  type Directions,
  extremeRitzValues,
} from "../../../../engine/iterative/conjugate-gradients";
import { iterateColumns } from "../../../../engine/iterative/iteration";
import { positionOf } from "../../../../engine/matrix/matrix";
import { operatorBytes, toOperator } from "../../../../engine/matrix/operator";
import type { Observer } from "../../../../engine/observer";
import type { ScaledSystem } from "../../../../engine/solve/system";
import { incompleteCholesky } from "../../../../engine/sparse/incomplete-cholesky";
import type { Fact } from "../../../result";
import { notHermitian } from "../../tasks/factor/definite";
import { sidesMemory } from "../../tasks/solve/sides";
import { toleranceOf } from "../few-values/problem";
import type { Answer, Bid, Method, Operand, Problem } from "../../types";
import { forecastOf, isSparse } from "./direct";
import {
  iterativeAnswer,
  iterativeSystem,
  limitOption,
  residualOption,
  verifyResidual,
} from "./iterative";

/** A factorization of more flops takes so long that iterating is worth trying first. */
const COSTLY_FLOPS = 3e11;
const LEAST_ORDER_UNASKED = 5000;

export const solveCg: Method = {
  task: "solve",
  id: "cg",
  title: "Conjugate gradients",
  when: "For a positive definite system whose factors would be too large: it needs only products with A.",
  source: "Hestenes and Stiefel, 1952; Rutishauser, 1990",
  accepts: "a real symmetric or complex Hermitian positive definite matrix",
  stoppable: true,
  options: [
    residualOption,
    {
      name: "preconditioner",
      decisive: true,
      type: "choice",
      default: "none",
      choices: ["none", "diagonal", "incomplete-cholesky"],
      description:
        "An approximation to A that cuts the number of steps: its diagonal, or factors without fill.",
    },
    limitOption("10n"),
  ],
  refuses: ({ a }) => notDefinite(a),
  suits: bid,
  memory(problem) {
    const copies = problem.options.preconditioner === "incomplete-cholesky" ? 5 : 1;
    return copies * operatorBytes(problem.a.matrix, true) + 2 * sidesMemory(problem);
  },
  run,
  verify: verifyResidual,
};

/** Why the matrix cannot be definite, as a clause, if that is plain to see. */
export function notDefinite(a: Operand): string | undefined {
  const positive = a.structure.positiveDiagonal || a.matrix.rows === 0;
  return (
    notHermitian(a) ??
    (positive ? undefined : "its diagonal is not positive, so the matrix is not definite")
  );
}

function bid({ a, options }: Problem): Bid | undefined {
  if (options.preconditioner !== "none") {
    return {
      merit: "general",
      reason: "A preconditioner is given, which conjugate gradients use.",
    };
  }
  if (notDefinite(a) || !isSparse(a) || a.matrix.rows < LEAST_ORDER_UNASKED) return undefined;
  return {
    merit: forecastOf(a).flops > COSTLY_FLOPS ? "fastest" : "fallback",
    reason:
      "The matrix is sparse and looks definite, but its factors would be large, so it is only multiplied by.",
  };
}

function run(problem: Problem, observer: Observer): Answer {
  const system = iterativeSystem(problem);
  const { matrix, factor } = system;
  const facts: Fact[] = [];
  const directions = directionsFor(problem, system, facts, observer);
  const operator = toOperator(matrix, factor, true);
  const stopping = {
    tolerance: toleranceOf(problem),
    limit: Number(problem.options.steps ?? 10 * matrix.rows),
  };
  let longest: Coefficients = { lengths: [], shares: [] };
  observer.stage("conjugate-gradients");
  const outcome = iterateColumns(system, stopping, (goal) => {
    const result = conjugateGradients(operator, goal, directions, observer);
    if (result.lengths.length > longest.lengths.length) longest = result;
    return result;
  });
  const remedy = "Allow more steps, or set a stronger preconditioner.";
  const answer = iterativeAnswer(system, outcome, facts, remedy);
  if (longest.lengths.length === 0) return answer;
  const [least, most] = extremeRitzValues(longest);
  const [unit, of] = directions.precondition ? [1, " once preconditioned"] : [factor, ""];
  return {
    ...answer,
    condition: directions.precondition ? undefined : most / Math.max(0, least),
    facts: [
      ...(answer.facts ?? []),
      {
        name: "smallest-eigenvalue",
        label: `Smallest eigenvalue${of}, at most`,
        value: least / unit,
      },
      {
        name: "largest-eigenvalue",
        label: `Largest eigenvalue${of}, at least`,
        value: most / unit,
      },
    ],
  };
}

function directionsFor(
  { options }: Problem,
  { matrix, factor }: ScaledSystem,
  facts: Fact[],
  observer: Observer,
): Directions {
  if (options.preconditioner === "none" || matrix.rows === 0) return {};
  if (options.preconditioner === "diagonal") {
    const weights = new Float64Array(matrix.rows).map(
      (_, i) => 1 / (factor * matrix.re[positionOf(matrix, i, i)]),
    );
    return { precondition: (r) => scaleLines(r, weights) };
  }
  observer.stage("incomplete-cholesky");
  const { apply, shift } = incompleteCholesky(matrix, factor);
  facts.push({
    name: "diagonal-shift",
    label: "Share added to the preconditioner's diagonal",
    value: shift,
  });
  return { precondition: apply };
}
