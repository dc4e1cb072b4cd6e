import { norm } from "../../../../engine/kernels/entrywise";
import type { Dense } from "../../../../engine/matrix/dense";
import { toDense, toMatrix } from "../../../../engine/matrix/transfer";
import type { Observer } from "../../../../engine/observer";
import {
  moderateScale,
  type Polar,
  polarDecomposition,
  type PolarIteration,
  throughSvd,
} from "../../../../engine/polar/decompose";
import {
  gramIteration,
  halleyRule,
  padeIteration,
  seriesRule,
} from "../../../../engine/polar/gram-iterations";
import { newtonIteration } from "../../../../engine/polar/newton";
import { productError } from "../../../../engine/verify/norms";
import { ratio } from "../../../checks";
import type { Answer, Method, Operand, Problem } from "../../types";
import { iterationMemory, semidefiniteSpectrum, singularityWarnings, TERMS } from "./iteration";

/** From this condition number on, the wrong choice of scaling costs digits that show. */
const ILL_CONDITIONED = 1e3;

const shared = { task: "polar", accepts: "any real or complex matrix", memory: iterationMemory };

/** The polar factors of `tall`, which is factor·A or, for a wide A, its adjoint. */
export function factorOperand(
  { matrix, structure }: Operand,
  iteration: PolarIteration,
  observer: Observer,
): { tall: Dense; polar: Polar; flipped: boolean; factor: number } {
  const factor = moderateScale(structure.largest);
  const flipped = matrix.rows < matrix.cols;
  const dense = toDense(matrix, factor);
  const tall = flipped ? dense.adjoint() : dense;
  return { tall, polar: polarDecomposition(tall, iteration, observer), flipped, factor };
}

/** `caution` is a warning for the case that the matrix proves ill conditioned. */
function runWith(
  iteration: PolarIteration,
  { a }: Problem,
  observer: Observer,
  caution?: string,
): Answer {
  const { tall, polar, flipped, factor } = factorOperand(a, iteration, observer);
  const residual = productError(tall, polar.u, polar.h);
  const values = semidefiniteSpectrum(polar.h, factor, observer);
  const warnings = singularityWarnings(polar);
  if (caution && values[0] > ILL_CONDITIONED * values[values.length - 1]) warnings.push(caution);
  return {
    values: { re: values },
    factors: {
      U: toMatrix(flipped ? polar.u.adjoint() : polar.u),
      H: toMatrix(polar.h, 1 / factor),
    },
    facts: [
      { name: "backward-error", label: "Backward error", value: ratio(residual, norm(tall)) },
    ],
    warnings,
  };
}

export const polarByPade: Method = {
  ...shared,
  id: "pade",
  title: "Parallel Padé iteration",
  when: "Stable whatever the matrix; quickest on nearly orthonormal input and on many cores.",
  source: "Papadimitriou, 1993",
  options: [
    TERMS,
    {
      name: "scaling",
      type: "boolean",
      default: false,
      description: "Saves steps, but the backward error then grows with the condition number.",
    },
  ],
  suits: () => ({
    merit: "fallback",
    reason: "The Padé iteration inverts only well-conditioned matrices.",
  }),
  run(problem, observer) {
    const { terms, scaling } = problem.options;
    const caution = "On a matrix this ill conditioned, scaling costs the Padé iteration digits.";
    const iteration = padeIteration(Number(terms), Boolean(scaling));
    return runWith(iteration, problem, observer, scaling ? caution : undefined);
  },
};

const VARIANTS: Record<string, (options: Problem["options"]) => PolarIteration> = {
  newton: ({ scaling }) => newtonIteration({ scaling: Boolean(scaling), schulz: false }),
  schulz: ({ scaling }) => newtonIteration({ scaling: Boolean(scaling), schulz: true }),
  halley: () => gramIteration(halleyRule),
  "bjorck-bowie": ({ degree }) => gramIteration(seriesRule(Number(degree))),
  svd: () => throughSvd,
};

export const polarByNewton: Method = {
  ...shared,
  id: "newton",
  title: "Scaled Newton iteration",
  when: "The cheapest stable iteration on few cores: about ten inversions at any condition number.",
  source: "Higham, 1986",
  options: [
    {
      name: "variant",
      type: "choice",
      choices: Object.keys(VARIANTS),
      default: "newton",
      description: "schulz ends Newton's iteration with products alone; the others replace it.",
    },
    {
      name: "scaling",
      type: "boolean",
      default: true,
      description: "Balances each Newton iterate against its inverse, for speed and stability.",
    },
    {
      name: "degree",
      type: "integer",
      default: 2,
      minimum: 1,
      maximum: 32,
      description: "The degree q of Björck and Bowie's series, whose order is q + 1.",
    },
  ],
  suits: () => ({
    merit: "general",
    reason: "Scaled Newton iteration needs about ten steps at most, whatever the condition number.",
  }),
  run(problem, observer) {
    const { options } = problem;
    const iteration = VARIANTS[String(options.variant)](options);
    const caution =
      "On a matrix this ill conditioned, Newton's iteration needs scaling to be stable.";
    return runWith(
      iteration,
      problem,
      observer,
      iteration.square && !options.scaling ? caution : undefined,
    );
  },
};
