import { LARGEST_BLOCK } from "../../../../engine/krylov/look-ahead";
import { lookAheadPairs } from "../../../../engine/krylov/look-ahead-values";
import { Dense } from "../../../../engine/matrix/dense";
import { operatorBytes } from "../../../../engine/matrix/operator";
import { type Complex, minus, modulus, times } from "../../../../engine/scalar";
import { isHermitian } from "../../common/hermitian-input";
import type { Method, Problem } from "../../types";
import { generalAnswer } from "./arnoldi";
import { verifyPartialGeneralEig } from "../few-values/checks";
import {
  refuseInterval,
  scaledOperator,
  seedOption,
  toleranceOf,
  toleranceOption,
  wantedCount,
} from "../few-values/problem";

const ENDINGS = {
  capped: "The process reached its limit of steps. Raise the option steps, or use arnoldi.",
  abandoned: "More steps would give no more values. Loosen tolerance, or use arnoldi.",
  converged: "Values within 1e-6 of the norm are merged, so a repeated eigenvalue is listed once.",
  stopped: undefined,
};

export const lookAheadLanczos: Method = {
  task: "eig",
  id: "look-ahead-lanczos",
  title: "Look-ahead Lanczos and BR",
  when: "For the distinct outer values of a large real matrix, when a basis is too big to store.",
  source: "Freund, Gutknecht and Nachtigal, 1993; Geist, Howell and Watkins, 1997",
  accepts: "a real square matrix",
  advice: "Try another seed, or arnoldi.",
  stoppable: true,
  options: [
    // Short recurrences lose a few digits to the decay of biorthogonality.
    { ...toleranceOption, type: "number", default: 1e-8 },
    {
      name: "steps",
      type: "integer",
      default: 4000,
      minimum: 1,
      description: "The most steps to take.",
    },
    {
      name: "start",
      type: "choice",
      default: "random",
      choices: ["random", "first"],
      description: "Both starting vectors: random, or the first unit vector.",
    },
    seedOption,
  ],
  refuses: (problem) =>
    problem.a.matrix.im
      ? "the matrix is complex, and BR takes real ones only"
      : refuseInterval(problem),
  /** Two blocks on each side with their temporaries, and complex vectors twice; then H's band. */
  memory(problem) {
    const { matrix } = problem.a;
    const count = wantedCount(problem);
    const lines = 6 * LARGEST_BLOCK + 8 + 4 * count;
    return (
      operatorBytes(matrix) +
      8 * (lines * matrix.rows + (500 + 8 * count) * Number(problem.options.steps))
    );
  },
  run(problem, observer) {
    const { options } = problem;
    const a = scaledOperator(problem.a);
    const count = wantedCount(problem);
    if (count === 0) {
      const values = { re: new Float64Array(0) };
      return generalAnswer(problem, a, { values, vectors: Dense.allocate(0, 0), converged: true });
    }
    const plan = {
      count,
      tolerance: toleranceOf(problem),
      mostSteps: options.steps as number,
      seed: options.start === "random" ? (options.seed as number) : undefined,
      merit: meritOf(problem, a.factor),
    };
    const { values, vectors, outcome, blockSizes } = lookAheadPairs(a, plan, observer);
    const real = values.im.every((part) => part === 0);
    const found = real
      ? { values: { re: values.re }, vectors: vectors.realPlane() }
      : { values, vectors };
    const answer = generalAnswer(problem, a, { ...found, converged: outcome === "converged" });
    const value = blockSizes.filter((size) => size > 1).length;
    return {
      ...answer,
      facts: [...(answer.facts ?? []), { name: "look-aheads", label: "Look-ahead blocks", value }],
      warnings: [...(answer.warnings ?? []), ENDINGS[outcome] ?? []].flat(),
    };
  },
  verify: verifyPartialGeneralEig,
};

function meritOf({ a, near, which }: Problem, factor: number): (value: Complex) => number {
  if (near) return (value) => -modulus(minus(value, times(near, factor)));
  const sign = which === "smallest" ? -1 : 1;
  return isHermitian(a) ? ({ re }) => sign * re : (value) => sign * modulus(value);
}
