import { conjugateGradients } from "../../../../engine/iterative/conjugate-gradients";
import { iterateColumns, type Stopping } from "../../../../engine/iterative/iteration";
import { Relaxation } from "../../../../engine/iterative/relaxation";
import { isNonzero, positionOf } from "../../../../engine/matrix/matrix";
import { operatorBytes, toOperator } from "../../../../engine/matrix/operator";
import type { Observer } from "../../../../engine/observer";
import { sidesMemory } from "../../tasks/solve/sides";
import { toleranceOf } from "../few-values/problem";
import type { Answer, Method, Problem } from "../../types";
import { notDefinite } from "./cg";
import {
  iterativeAnswer,
  iterativeSystem,
  limitOption,
  residualOption,
  verifyResidual,
} from "./iterative";

/** By default it gives up after about this many multiplications, within bounds on the cycles. */
const PATIENCE = 2e9;
const [FEWEST_CYCLES, MOST_CYCLES] = [1e4, 1e6];

export const solveSor: Method = {
  task: "solve",
  id: "sor",
  title: "Successive overrelaxation",
  when: "The classical iteration, with Gauss–Seidel as its case ω = 1; cg usually needs far fewer steps.",
  source: "Young, 1950; Rutishauser, 1990",
  accepts: "a positive definite or diagonally dominant matrix, real or complex",
  stoppable: true,
  options: [
    {
      name: "variant",
      type: "choice",
      default: "sor",
      choices: ["sor", "gauss-seidel", "scan", "steepest-descent"],
      description:
        "scan tries a range of ω and keeps the quickest; steepest-descent is there for comparison.",
    },
    {
      name: "omega",
      type: "number",
      minimum: 0,
      maximum: 2,
      description:
        "The relaxation factor ω, strictly between 0 and 2. By default it is estimated from the first cycles, or is 1 if A is not Hermitian.",
    },
    residualOption,
    limitOption("from 10⁴ for a large matrix to 10⁶ for a small one"),
  ],
  refuses({ a, options }) {
    if (options.omega === 0 || options.omega === 2) return "ω must lie strictly between 0 and 2";
    if (options.omega !== undefined && options.variant !== "sor")
      return `the variant ${options.variant} takes no ω`;
    if (options.variant === "steepest-descent") return notDefinite(a);
    for (let i = 0; i < a.matrix.rows; i++) {
      if (!isNonzero(a.matrix, positionOf(a.matrix, i, i)))
        return `diagonal entry ${i + 1} is zero`;
    }
    return undefined;
  },
  memory: (problem) => 2 * operatorBytes(problem.a.matrix) + 2 * sidesMemory(problem),
  run: (problem, observer) =>
    (problem.options.variant === "steepest-descent" ? descend : relax)(problem, observer),
  verify: verifyResidual,
};

const REMEDY = "Allow more steps, or try cg on a definite matrix.";

function stoppingOf(problem: Problem): Stopping {
  const affordable = Math.ceil(PATIENCE / problem.a.structure.nonzeros);
  const limit = problem.options.steps ?? Math.max(FEWEST_CYCLES, Math.min(MOST_CYCLES, affordable));
  return { tolerance: toleranceOf(problem), limit: Number(limit) };
}

function relax(problem: Problem, observer: Observer): Answer {
  const { variant } = problem.options;
  const system = iterativeSystem(problem);
  const relaxation = new Relaxation(system.matrix, system.factor);
  const plain = variant === "gauss-seidel" || (variant === "sor" && !problem.a.structure.hermitian);
  // What the first right-hand side finds serves the others.
  let omega = (problem.options.omega as number | undefined) ?? (plain ? 1 : undefined);
  const outcome = iterateColumns(system, stoppingOf(problem), (goal) => {
    if (variant === "scan" && omega === undefined) {
      observer.stage("relaxation-scan");
      omega = relaxation.scan(goal, observer);
    }
    observer.stage("relaxation");
    const result = relaxation.solve(goal, omega, observer);
    omega = result.omega;
    return result;
  });
  const facts = [{ name: "omega", label: "Relaxation factor ω", value: omega ?? 1 }];
  return iterativeAnswer(system, outcome, facts, REMEDY);
}

function descend(problem: Problem, observer: Observer): Answer {
  const system = iterativeSystem(problem);
  const operator = toOperator(system.matrix, system.factor, true);
  observer.stage("steepest-descent");
  const outcome = iterateColumns(system, stoppingOf(problem), (goal) =>
    conjugateGradients(operator, goal, { steepest: true }, observer),
  );
  return iterativeAnswer(system, outcome, [], REMEDY);
}
