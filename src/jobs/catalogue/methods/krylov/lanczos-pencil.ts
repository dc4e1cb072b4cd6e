import { addScaled, norm, scale } from "../../../../engine/kernels/entrywise";
import { scoped } from "../../../../engine/kernels/heap";
import { productOf } from "../../../../engine/kernels/product";
import { hermitianPairs } from "../../../../engine/krylov/hermitian";
import { chooseMetric } from "../../../../engine/krylov/metric";
import { residualNorms } from "../../../../engine/krylov/ritz";
import { Dense } from "../../../../engine/matrix/dense";
import { operatorBytes } from "../../../../engine/matrix/operator";
import { toDense } from "../../../../engine/matrix/transfer";
import type { Observer } from "../../../../engine/observer";
import { EPSILON } from "../../../../engine/scalar";
import { absoluteSums } from "../../../../engine/structure/sums";
import { imageOf } from "../../../../engine/verify/norms";
import { check, ratio } from "../../../checks";
import { Misfit } from "../../../failure";
import type { Check } from "../../../result";
import { factorOf } from "../../common/answers";
import { hermitianPairWarnings, refuseNonHermitianPair } from "../../common/hermitian-input";
import { secondOperand } from "../../common/operands";
import { infiniteCount } from "../../tasks/geig/checks";
import type { Answer, Method, Problem } from "../../types";
import { partialPairs } from "../few-values/answers";
import { wantedCheck } from "../few-values/checks";
import { fewValuesBid } from "../few-values/choice";
import {
  refuseInterval,
  residualBound,
  scaledOperator,
  type ScaledOperator,
  wantedCount,
} from "../few-values/problem";
import { ifAffordable, inertiaChecks, pencilOf, shiftFacts, targetOf } from "../few-values/shifts";
import { blockOption } from "./lanczos";
import { basisBytes, krylovOptions, settingsOf, withOutcome } from "./options";

const OBSTACLES = {
  indefinite: "B is indefinite, and Lanczos's method needs it semidefinite.",
  degenerate: "B is singular, and A is not definite on its null space, as Lanczos's method needs.",
  unbounded:
    "B is singular, so infinite values hide the largest finite ones from Lanczos's method.",
};

export const lanczosPencil: Method = {
  task: "geig",
  id: "lanczos",
  title: "Shift-and-invert Lanczos",
  when: "For a large sparse pencil's lowest modes, or those near a target; the mass matrix may be singular.",
  source: "Ericsson and Ruhe, 1980",
  accepts: "two Hermitian matrices, with B semidefinite",
  stoppable: true,
  options: [...krylovOptions, blockOption],
  refuses: (problem) => refuseNonHermitianPair(problem) ?? refuseInterval(problem),
  suits: (problem) => fewValuesBid(problem, "pencil", "Lanczos's method"),
  memory(problem) {
    const [a, b] = [problem.a.matrix, secondOperand(problem).matrix];
    return (
      2 * (operatorBytes(a) + operatorBytes(b)) + basisBytes(problem, a.rows, !!(a.im ?? b.im))
    );
  },
  run: (problem, observer) => ifAffordable(() => solvePencil(withEnd(problem), observer)),
  verify: (problem, answer) => verifyPairs(withEnd(problem), answer),
};

const posed = new WeakMap<Problem, Problem>();

/** Asked for nothing in particular, a pencil gives its lowest modes. */
function withEnd(problem: Problem): Problem {
  if ((problem.k ?? problem.which ?? problem.near) !== undefined) return problem;
  if (!posed.has(problem)) posed.set(problem, { ...problem, which: "smallest" });
  return posed.get(problem) as Problem;
}

function solvePencil(problem: Problem, observer: Observer): Answer {
  const [a, b] = [problem.a, secondOperand(problem)].map(scaledOperator);
  const order = a.matrix.rows;
  const factor = a.factor / b.factor;
  const pencil = pencilOf(problem, a, b);
  const metric = chooseMetric(a, b, pencil, observer);
  const advice = "Try the method cholesky, or ask for the smallest values.";
  if (typeof metric === "string") throw new Misfit(OBSTACLES[metric], "Try the method cholesky.");
  const massless = absoluteSums(b.matrix).rows.diagonal.filter((entry) => entry === 0).length;
  const count = Math.min(wantedCount(problem), order - massless);
  const target = count === order - massless ? "smallest" : targetOf(problem, factor);
  if (target === "largest" && metric !== b.operator) throw new Misfit(OBSTACLES.unbounded, advice);

  const plan = { ...settingsOf(problem), count, block: problem.options.block as number };
  const found = hermitianPairs(
    { a, b, pencil, metric, target, lowerGuess: 0, transform: "auto" },
    plan,
    observer,
  );
  const { values, vectors, outcome } = found;
  const converged = outcome === "converged";
  // To first order, a value moves by its backward error times (‖A‖ + |λ|·‖B‖)·‖x‖².
  const bounds = backwardErrors(a, b, values, vectors).map(
    (error, j) => (error + EPSILON) * weightOf(a, b, values[j]) * norm(vectors.column(j)) ** 2,
  );
  scale(vectors, Math.sqrt(b.factor));
  const answer = partialPairs(
    problem,
    factor,
    { values: { re: values }, vectors, converged },
    bounds,
  );
  const infinite = converged && values.length < count ? order - values.length : massless;
  const complete = values.length === order - infinite;
  const warnings = hermitianPairWarnings(problem);
  return withOutcome(
    problem,
    {
      ...answer,
      totalValues: complete ? undefined : order - infinite,
      facts: shiftFacts(found.shift, factor),
      extra: { infinite },
      warnings: complete ? warnings : [...warnings, ...(answer.warnings ?? [])],
    },
    outcome,
  );
}

function verifyPairs(problem: Problem, answer: Answer): Check[] {
  const [a, b] = [problem.a, secondOperand(problem)].map(scaledOperator);
  const values = answer.values.re.map((value) => (value * a.factor) / b.factor);
  const v = toDense(factorOf(answer, "V"), 1 / Math.sqrt(b.factor));
  const bound = residualBound(problem);
  const worst = Math.max(0, ...backwardErrors(a, b, values, v));
  const loss = ratio(orthogonalityLoss(b, v), b.norm);
  const finite = a.matrix.rows - infiniteCount(answer);
  return [
    check("residual", "the largest ‖Ax − λBx‖ / ((‖A‖₁ + |λ| ‖B‖₁) ‖x‖)", worst, bound),
    check(
      "orthogonality",
      "‖XᴴBX − I‖ / ‖B‖₁, relative to X's columns",
      loss,
      bound * Math.sqrt(v.cols),
    ),
    wantedCheck(problem, answer, Math.min(wantedCount(problem), finite)),
    ...inertiaChecks(
      values.length === finite ? { ...problem, which: "smallest", near: undefined } : problem,
      answer,
      a,
      b,
    ),
  ];
}

function weightOf(a: ScaledOperator, b: ScaledOperator, value: number): number {
  return a.norm + Math.abs(value) * b.norm;
}

function backwardErrors(
  a: ScaledOperator,
  b: ScaledOperator,
  values: Float64Array,
  x: Dense,
): Float64Array {
  const residuals = scoped(() =>
    residualNorms(a.operator, x, { re: values }, imageOf(b.operator, x)),
  );
  return residuals.map((residual, j) =>
    ratio(residual, weightOf(a, b, values[j]) * norm(x.column(j))),
  );
}

function orthogonalityLoss(b: ScaledOperator, x: Dense): number {
  const error = productOf(x.adjoint(), imageOf(b.operator, x));
  addScaled(error, Dense.identity(x.cols), -1);
  for (let j = 0; j < x.cols; j++) {
    for (const line of [error.row(j), error.column(j)]) scale(line, 1 / norm(x.column(j)));
  }
  return norm(error);
}
