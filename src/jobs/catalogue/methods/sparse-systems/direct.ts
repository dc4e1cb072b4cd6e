/** Solving by a sparse factorization, and predicting what that would cost. */
import { Unsuitable } from "../../../../engine/errors";
import { balancingScale } from "../../../../engine/factor/scaling";
import { entryBytes, type Matrix, type SparseMatrix } from "../../../../engine/matrix/matrix";
import { toSparse } from "../../../../engine/matrix/sparse";
import type { Observer } from "../../../../engine/observer";
import { solveSquare } from "../../../../engine/solve/square";
import {
  factorGeneral,
  factorHermitian,
  type HermitianInverse,
  planGeneral,
  type SparseInverse,
} from "../../../../engine/sparse/factor";
import { type FactorCost, planElimination, predictCost } from "../../../../engine/sparse/plan";
import { Misfit, Refusal } from "../../../failure";
import type { Fact } from "../../../result";
import { denseMemory } from "../../common/memory";
import { plotPivots } from "../../tasks/factor/factors";
import {
  LEAST_SQUARES_ADVICE,
  refinedAnswer,
  refinementOptions,
  zeroPivotFinding,
} from "../../tasks/solve/refined";
import { sidesMemory } from "../../tasks/solve/sides";
import { scaledSystem } from "../../tasks/solve/task";
import type { Answer, Bid, Method, Operand, Problem } from "../../types";

/** A planned factorization of A, in the scaling of `scaledSystem`. */
interface Forecast extends FactorCost {
  readonly entries: number;
  factor(observer: Observer): SparseInverse | HermitianInverse;
}

/** Smaller or fuller matrices are not worth ordering unasked. */
const LEAST_ORDER = 200;
const MOST_DENSITY = 0.1;
/** The time of ordering and assembly, in dense flops. */
const FLOPS_PER_ENTRY = 4000;
/** Past this order, a dense method's second opinion on a singular matrix is not worth the wait. */
const LARGEST_TO_RETRY = 2000;

const forecasts = new WeakMap<Matrix, Forecast>();

export function isSparse({ structure: { rows, nonzeros } }: Operand): boolean {
  return rows >= LEAST_ORDER && nonzeros <= MOST_DENSITY * rows * rows;
}

/** Orders the matrix once, however often it is asked. */
export function forecastOf(a: Operand): Forecast {
  const forecast = forecasts.get(a.matrix) ?? plan(a);
  forecasts.set(a.matrix, forecast);
  return forecast;
}

function plan({ matrix, structure }: Operand): Forecast {
  const scale = balancingScale(structure);
  const { re, im, ...pattern } = toSparse(matrix);
  const a: SparseMatrix = {
    ...pattern,
    re: re.map((x) => x * scale),
    im: im?.map((x) => x * scale),
  };
  if (structure.hermitian) {
    const plan = planElimination(a);
    const cost = predictCost(plan, "hermitian", structure.field);
    return {
      ...cost,
      entries: plan.fill,
      factor: (observer) => factorHermitian(a, plan, observer),
    };
  }
  try {
    const plan = planGeneral(a);
    const cost = predictCost(plan, "general", structure.field);
    return {
      ...cost,
      entries: 2 * plan.fill - a.rows,
      factor: (observer) => factorGeneral(plan, observer),
    };
  } catch (error) {
    if (!(error instanceof Unsuitable)) throw error;
    const factor = (): never => {
      throw new Refusal(
        `The matrix is singular by its pattern alone: no order of its rows fills the diagonal. ${LEAST_SQUARES_ADVICE}`,
      );
    };
    return { bytes: 0, flops: 0, entries: a.re.length, factor };
  }
}

export const solveSparse: Method = {
  task: "solve",
  id: "sparse",
  title: "Sparse multifrontal factorization",
  when: "The direct method for a large sparse system: LDLᴴ if it is Hermitian, and otherwise LU.",
  source: "Duff and Reid, 1983",
  accepts: "any nonsingular real or complex matrix",
  options: refinementOptions,
  suits: bid,
  memory(problem) {
    const { a } = problem;
    const copies = 4 * (entryBytes(a.structure.field) + 4) * a.structure.nonzeros;
    return (isSparse(a) ? forecastOf(a).bytes : denseMemory(a, 6)) + copies + sidesMemory(problem);
  },
  run(problem, observer) {
    try {
      return factorAndSolve(problem, observer);
    } catch (error) {
      if (error instanceof Misfit && problem.a.matrix.rows > LARGEST_TO_RETRY) {
        throw new Refusal(error.message);
      }
      throw error;
    }
  },
};

function bid({ a }: Problem): Bid | undefined {
  if (!isSparse(a)) return undefined;
  const { rows, nonzeros, hermitian, field, lowerBandwidth, upperBandwidth } = a.structure;
  const { flops, entries } = forecastOf(a);
  const cost = flops / (field === "real" ? 1 : 4) + FLOPS_PER_ENTRY * nonzeros;
  if (cost >= ((hermitian ? 1 : 2) * rows ** 3) / 3) return undefined;
  // Narrow bands run far below the speed of dense products.
  const band =
    rows *
    (lowerBandwidth + 100) *
    (hermitian ? upperBandwidth : 2 * (lowerBandwidth + upperBandwidth));
  const count = entries.toLocaleString("en-US");
  return {
    merit: cost < band ? "fastest" : "faster",
    reason: `The matrix is sparse, and once reordered its factors need only about ${count} entries.`,
  };
}

function factorAndSolve(problem: Problem, observer: Observer): Answer {
  observer.stage("sparse-ordering");
  const forecast = forecastOf(problem.a);
  const system = scaledSystem(problem);
  observer.stage("sparse-factorization");
  const inverse = factorOrRefuse(forecast, observer);
  const pivots = inverse.pivots().map((pivot) => pivot / system.factor);
  plotPivots(pivots, observer);
  const solution = solveSquare(system, inverse, problem.options.passes as number, observer);
  const answer = refinedAnswer(problem, system, solution, pivots);
  return { ...answer, facts: [...(answer.facts ?? []), ...factsOf(inverse)] };
}

function factorOrRefuse(forecast: Forecast, observer: Observer): SparseInverse | HermitianInverse {
  let zeroPivot: number;
  try {
    const inverse = forecast.factor(observer);
    if (!("inertia" in inverse) || inverse.inertia.zero === 0) return inverse;
    zeroPivot = inverse.pivots().indexOf(0);
  } catch (error) {
    if (!(error instanceof Unsuitable && error.defect === "singular")) throw error;
    zeroPivot = error.index;
  }
  throw new Misfit(zeroPivotFinding(zeroPivot), LEAST_SQUARES_ADVICE);
}

function factsOf(inverse: SparseInverse | HermitianInverse): Fact[] {
  const facts = [
    { name: "factor-entries", label: "Entries in the factors", value: inverse.entries },
    { name: "delayed-pivots", label: "Pivots delayed for stability", value: inverse.delays },
  ];
  if (!("inertia" in inverse)) return facts;
  return [
    ...facts,
    { name: "negative-pivots", label: "Negative eigenvalues", value: inverse.inertia.negative },
  ];
}
