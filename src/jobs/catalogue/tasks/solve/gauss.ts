import { diagonalModuli } from "../../../../engine/factor/lu";
import type { PivotRule } from "../../../../engine/factor/pivot-rules";
import { Dense } from "../../../../engine/matrix/dense";
import { toDense } from "../../../../engine/matrix/transfer";
import type { Observer } from "../../../../engine/observer";
import { EPSILON } from "../../../../engine/scalar";
import {
  adjointAction,
  luInverse,
  scaledInverse,
  upperInverse,
} from "../../../../engine/solve/inverses";
import { solveSquare, type SquareSolution } from "../../../../engine/solve/square";
import { isTriangular, type Structure } from "../../../../engine/structure/analyse";
import { Refusal } from "../../../failure";
import { GRADED_DECADES } from "../../../wording";
import { denseMemory } from "../../common/memory";
import type { Answer, Bid, Method, Problem } from "../../types";
import {
  eliminateIn,
  type Elimination,
  eliminationFacts,
  excessiveGrowth,
  pivotingOption,
} from "../factor/elimination";
import { plotPivots } from "../factor/factors";
import {
  LEAST_SQUARES_ADVICE,
  refinedAnswer,
  refinementOptions,
  zeroPivotFinding,
} from "./refined";
import { sidesMemory } from "./sides";
import { scaledSystem } from "./task";

/** Past this order an unblocked second attempt would keep a singular matrix's refusal waiting. */
const LARGEST_FOR_RELATIVE_RULE = 1200;

export const solveGauss: Method = {
  task: "solve",
  id: "gauss",
  title: "Gauss elimination",
  when: "The general choice for a dense system; its relative pivot rules cope with bad scaling.",
  source: "Rutishauser, 1990",
  accepts: "any nonsingular real or complex matrix",
  options: [pivotingOption, ...refinementOptions],
  suits: bid,
  memory: (problem) => denseMemory(problem.a, 2) + sidesMemory(problem),
  run(problem, observer) {
    const direct = problem.options.pivoting === "auto" && isTriangular(problem.a.structure);
    return (direct ? bySubstitution : byElimination)(problem, observer);
  },
};

function hasGradedRows({ rowGrading }: Structure): boolean {
  return rowGrading >= GRADED_DECADES;
}

function bid({ a: { structure }, options }: Problem): Bid {
  if (options.pivoting !== "auto")
    return { merit: "general", reason: "A pivot rule is given, and elimination has them all." };
  if (isTriangular(structure)) {
    return {
      merit: "faster",
      reason: "The matrix is triangular, so substitution alone solves the system.",
    };
  }
  const found = structure.hermitian
    ? "not safely positive definite"
    : "neither triangular nor Hermitian";
  const scaling = hasGradedRows(structure)
    ? ` Its rows are graded over ${Math.round(structure.rowGrading)} decades, so pivots are weighed against their rows.`
    : "";
  return {
    merit: "general",
    reason: `The matrix is ${found}, so it takes elimination with pivoting.${scaling}`,
  };
}

function bySubstitution(problem: Problem, observer: Observer): Answer {
  const system = scaledSystem(problem);
  const t = toDense(system.matrix, system.factor);
  const pivots = diagonalModuli(t).map((pivot) => pivot / system.factor);
  if (pivots.includes(0))
    throw new Refusal(`${zeroPivotFinding(pivots.indexOf(0))} ${LEAST_SQUARES_ADVICE}`);
  const upper = problem.a.structure.lowerBandwidth === 0;
  const inverse = upper ? upperInverse(t) : adjointAction(upperInverse(t.adjoint()));
  return refinedAnswer(
    problem,
    system,
    solveSquare(system, inverse, problem.options.passes as number, observer),
    pivots,
  );
}

interface Attempt {
  readonly lu: Elimination;
  /** Missing if a pivot was zero. */
  readonly solution?: SquareSolution;
}

function byElimination(problem: Problem, observer: Observer): Answer {
  const { a, options } = problem;
  const system = scaledSystem(problem);
  const working = Dense.allocate(a.matrix.rows, a.matrix.cols, a.structure.field);
  const free = options.pivoting === "auto";
  const scaling = { factor: system.factor, equilibrate: free && hasGradedRows(a.structure) };
  const attemptWith = (rule: PivotRule): Attempt => {
    const lu = eliminateIn(working, a, scaling, rule, observer);
    if (lu.pivots.includes(0)) return { lu };
    const inverse = scaledInverse(luInverse(lu), lu.rowScales);
    return { lu, solution: solveSquare(system, inverse, options.passes as number, observer) };
  };
  const usual = scaling.equilibrate ? "scaled" : "partial";
  let attempt = attemptWith(free ? usual : (options.pivoting as PivotRule));
  const remedy = free ? remedyFor(attempt) : undefined;
  const warnings: string[] = [];
  if (remedy) {
    observer.event("fallback");
    const second = attemptWith(remedy.rule);
    if (errorOf(second) < errorOf(attempt)) {
      attempt = second;
      warnings.push(`${remedy.cause} So ${remedy.rule} pivoting was used instead.`);
    }
  }
  const { lu, solution } = attempt;
  if (!solution) {
    const other = free ? "" : "If it is only badly scaled, pivoting=relative-partial may succeed. ";
    throw new Refusal(`${zeroPivotFinding(lu.pivots.indexOf(0))} ${other}${LEAST_SQUARES_ADVICE}`);
  }
  plotPivots(lu.pivots, observer);
  const answer = refinedAnswer(problem, system, solution, lu.pivots);
  return {
    ...answer,
    facts: [...(answer.facts ?? []), ...eliminationFacts(lu)],
    warnings: [...warnings, ...(answer.warnings ?? [])],
  };
}

function errorOf({ solution }: Attempt): number {
  return solution?.forwardError ?? Infinity;
}

/** Another pivot rule, if the first may be what kept the solution from full accuracy. */
function remedyFor(attempt: Attempt): { rule: PivotRule; cause: string } | undefined {
  const { lu, solution } = attempt;
  const growth = excessiveGrowth(lu);
  if (growth)
    return errorOf(attempt) > 4 * EPSILON ? { rule: "complete", cause: growth } : undefined;
  if (errorOf(attempt) < Infinity || lu.pivots.length > LARGEST_FOR_RELATIVE_RULE) return undefined;
  const trouble = solution
    ? "refinement did not converge"
    : `pivot ${lu.pivots.indexOf(0) + 1} was zero`;
  return { rule: "relative-partial", cause: `With ${lu.rule} pivoting ${trouble}.` };
}
