import { Dense } from "../../../../engine/matrix/dense";
import { gaussJordanInverse } from "../../../../engine/solve/exchange";
import { choleskyInverse, scaledInverse } from "../../../../engine/solve/inverses";
import { solveSquare } from "../../../../engine/solve/square";
import { denseMemory } from "../../common/memory";
import type { Family, Method, Problem } from "../../types";
import { choleskyFactor, choleskyPivots, notHermitian } from "../factor/definite";
import { plotPivots } from "../factor/factors";
import { solveGauss } from "./gauss";
import { inverseExchange, inverseTask } from "./inverse";
import { LEAST_SQUARES_ADVICE, refinedAnswer, refinementOptions } from "./refined";
import { sidesMemory } from "./sides";
import { exchangeIn, exchangeOptions, firstPivoting, requireFullRank } from "./tableau";
import { scaledSystem, solveTask } from "./task";

const shared = {
  task: "solve",
  source: "Rutishauser, 1990",
  memory: (problem: Problem) => denseMemory(problem.a, 2) + sidesMemory(problem),
};

const cholesky: Method = {
  ...shared,
  id: "cholesky",
  title: "Cholesky factorization",
  when: "Half the work of elimination, for a positive definite matrix.",
  accepts: "a real symmetric or complex Hermitian positive definite matrix",
  options: refinementOptions,
  refuses: ({ a }) => notHermitian(a),
  suits({ a: { structure } }) {
    if (!structure.hermitian || !structure.positiveDiagonal) return undefined;
    const symmetry = structure.field === "real" ? "symmetric" : "Hermitian";
    const reason = `The matrix is ${symmetry} and positive definite, so Cholesky's method takes half the work of elimination.`;
    return { merit: "faster", reason };
  },
  run(problem, observer) {
    const system = scaledSystem(problem);
    const indefinite = "The methods gauss and exchange take any nonsingular matrix.";
    const instead = { indefinite, semidefinite: `${indefinite} ${LEAST_SQUARES_ADVICE}` };
    const l = choleskyFactor(problem.a, system.factor, instead, observer);
    const pivots = choleskyPivots(l, system.factor);
    plotPivots(pivots, observer);
    const solution = solveSquare(
      system,
      choleskyInverse(l),
      problem.options.passes as number,
      observer,
    );
    return refinedAnswer(problem, system, solution, pivots);
  },
};

const exchange: Method = {
  ...shared,
  id: "exchange",
  title: "Gauss-Jordan exchanges",
  when: "Half as much work again as gauss, which is usually better; it reports a singular matrix's rank.",
  accepts: "any nonsingular real or complex matrix",
  options: [...exchangeOptions, ...refinementOptions],
  run(problem, observer) {
    const { rows, field } = problem.a.structure;
    const system = scaledSystem(problem);
    const plan = { pivoting: firstPivoting(problem), invert: false, factor: system.factor };
    const tableau = exchangeIn(Dense.allocate(rows, rows, field), problem, plan, observer);
    requireFullRank(tableau, false, LEAST_SQUARES_ADVICE);
    plotPivots(tableau.pivots, observer);
    const inverse = scaledInverse(
      gaussJordanInverse(tableau),
      tableau.rowScales,
      tableau.columnScales,
    );
    const solution = solveSquare(system, inverse, problem.options.passes as number, observer);
    return refinedAnswer(problem, system, solution, tableau.pivots);
  },
};

export const solveFamily: Family = {
  tasks: [inverseTask, solveTask],
  methods: [inverseExchange, solveGauss, cholesky, exchange],
  labels: { exchanges: "Exchanges", refinement: "Refinement" },
  series: {
    refinement: {
      title: "Iterative refinement",
      step: "Pass",
      value: "Relative size",
      scale: "log",
      legend: ["Correction", "Backward error"],
    },
  },
};
