import {
  boundsFrom,
  errorsAgainst,
  gapsOf,
} from "../../../../engine/eigen/nonunitary/error-bounds";
import { hessenbergRows } from "../../../../engine/eigen/nonunitary/hessenberg-rows";
import {
  dominantPairs,
  type IterationPlan,
  valuesByDeflation,
} from "../../../../engine/eigen/nonunitary/vector-iteration";
import { norm } from "../../../../engine/kernels/entrywise";
import { scoped } from "../../../../engine/kernels/heap";
import type { Dense } from "../../../../engine/matrix/dense";
import { toOperator } from "../../../../engine/matrix/operator";
import { clone } from "../../../../engine/matrix/transfer";
import type { Observer } from "../../../../engine/observer";
import { applyHessenbergBasis, reduceToHessenberg } from "../../../../engine/reduce/hessenberg";
import { scaleToward } from "../../../../engine/scalar";
import { frobeniusNorm } from "../../../../engine/structure/analyse";
import { isHermitian } from "../../common/hermitian-input";
import type { Answer, Method, Problem } from "../../types";
import { assessedAnswer, boundedAnswer, condense, condensedMemory, loadBalanced } from "./answer";
import { digitsOption, verifyWithinBounds } from "./checks";
import type { Reduced } from "./forms";

export const vectorIterationMethod: Method = {
  task: "eig",
  id: "vector-iteration",
  title: "Vector iteration",
  when: "A few values of largest modulus, or a small matrix. With k = 1 it needs only products.",
  source: "von Mises, 1929; Rutishauser, 1976",
  accepts: "any real or complex square matrix",
  options: [
    {
      name: "tolerance",
      type: "number",
      default: 1e-10,
      minimum: 1e-15,
      maximum: 1e-2,
      description: "The remainder, relative to the norm, at which the iterates have collapsed.",
    },
    {
      name: "steps",
      type: "integer",
      default: 20_000,
      minimum: 1,
      description: "The most steps for each group of values.",
    },
    {
      name: "shift",
      type: "number",
      default: 0,
      description: "Iterate with A − shift·I, which separates values of equal modulus.",
    },
    {
      name: "refine",
      type: "boolean",
      default: true,
      description: "Correct each deflation for the block that it drops, which squares its error.",
    },
    digitsOption,
  ],
  advice:
    "The iterates collapse only if at most four values share the largest modulus, or nearly so. " +
    "A shift may separate them; hessenberg-qr has no such limit.",
  memory(problem) {
    const { matrix } = problem.a;
    if (wantedCount(problem) > 1) return condensedMemory(problem, matrix.im ? 16 : 12);
    return 16 * matrix.rows * (64 + (matrix.storage === "full" ? matrix.rows : 0));
  },
  run: (problem, observer) =>
    (wantedCount(problem) === 1 ? byProducts : byDeflation)(problem, observer),
  verify: verifyWithinBounds,
};

/** Values come by falling modulus, so any other choice needs them all. */
function wantedCount({ a, k, which, near, options }: Problem): number {
  const dominant = which !== "smallest" && !near && options.interval === undefined;
  const inOrder = dominant && options.shift === 0;
  return Math.min(a.matrix.rows, inOrder ? (k ?? Infinity) : Infinity);
}

function planOf({ a, options }: Problem, size: number): IterationPlan {
  const { tolerance, steps, refine } = options;
  return {
    size,
    tolerance: Number(tolerance),
    steps: Number(steps),
    refine: refine === true,
    algebraic: isHermitian(a),
  };
}

function byProducts(problem: Problem, observer: Observer): Answer {
  const { matrix, structure } = problem.a;
  const factor = scaleToward(structure.largest);
  const [a, size] = [toOperator(matrix, factor), frobeniusNorm(matrix, factor)];
  const plan = planOf(problem, size);
  const { values, pairs } = dominantPairs(a, plan, observer);
  if (plan.algebraic && values.re.every((part) => part < 0)) return byDeflation(problem, observer);
  const errorBounds = boundsFrom(
    errorsAgainst(a, size, pairs, values, gapsOf(values)),
    values,
    size,
  );
  const value = Number(problem.options.tolerance);
  const facts = [{ name: "accepted-remainder", label: "Largest remainder accepted", value }];
  return boundedAnswer(
    problem,
    { values, facts },
    { errorBounds, pairs, factor, conditions: true },
  );
}

/** The vectors and bounds come from a Hessenberg form, which has no part in finding the values. */
function byDeflation(problem: Problem, observer: Observer): Answer {
  const loaded = loadBalanced(problem.a);
  const shift = Number(problem.options.shift) * loaded.factor;
  const values = scoped(() => {
    const a = clone(loaded.a);
    for (let i = 0; i < a.rows; i++) a.data[a.index(i, i)] -= shift;
    return valuesByDeflation(a, wantedCount(problem), planOf(problem, norm(a)), observer);
  });
  observer.stage("hessenberg-reduction");
  const prepared = condense(loaded, householderForm);
  const found = { values: { re: values.re.map((part) => part + shift), im: values.im } };
  return assessedAnswer(problem, prepared, found, observer);
}

function householderForm(a: Dense): Reduced {
  const q = reduceToHessenberg(a);
  const by = (adjoint: boolean) => (x: Dense) => applyHessenbergBasis(x, q, adjoint);
  const [forward, inverse] = [false, true].map((adjoint) => ({
    order: a.rows,
    field: a.field,
    apply: by(adjoint),
    applyAdjoint: by(!adjoint),
  }));
  return { h: hessenbergRows(a), similarity: { forward, inverse }, facts: [] };
}
