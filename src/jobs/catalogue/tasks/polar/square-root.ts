import { norm } from "../../../../engine/kernels/entrywise";
import type { Dense } from "../../../../engine/matrix/dense";
import { toDense, toMatrix } from "../../../../engine/matrix/transfer";
import { polarDecomposition } from "../../../../engine/polar/decompose";
import { hermitianPart, traceOf } from "../../../../engine/polar/gram";
import { newtonIteration } from "../../../../engine/polar/newton";
import { rootFactor } from "../../../../engine/polar/square-root";
import { EPSILON, powerOfTwo, scaleToward } from "../../../../engine/scalar";
import { frobeniusNorm } from "../../../../engine/structure/analyse";
import { countAbove } from "../../../../engine/svd/subspaces";
import { productError } from "../../../../engine/verify/norms";
import { check, ratio, RATIO_BOUND, roundingUnit } from "../../../checks";
import { Refusal } from "../../../failure";
import { figure } from "../../../wording";
import { loadFactor } from "../../common/answers";
import { hermitianWarnings, refuseNonHermitian } from "../../common/hermitian-input";
import { requireSquare } from "../../common/operands";
import type { Method, Operand, Task } from "../../types";
import {
  checkSemidefinite,
  iterationMemory,
  semidefiniteSpectrum,
  singularityWarnings,
} from "./iteration";

/** Scales A by the square of a power of two, so that its root is scaled exactly too. */
function loadSquare({ matrix, structure }: Operand): { a: Dense; factor: number; unit: number } {
  const factor = Math.min(scaleToward(Math.sqrt(structure.largest)), powerOfTwo(511));
  const a = toDense(matrix, factor * factor);
  return { a, factor, unit: roundingUnit(a, norm(a), factor * factor) };
}

export const squareRootTask: Task = {
  id: "sqrt",
  title: "Square Root",
  summary: "The positive semidefinite X with X² = A, for a Hermitian semidefinite A.",
  inputs: ["matrix A"],
  values: { label: "Eigenvalues of the root", scale: "log" },
  refuses({ a }) {
    const advice = "The polar decomposition gives that of AᴴA.";
    const clause = refuseNonHermitian(a);
    return (
      requireSquare(a, "A square root", advice) ??
      (clause && `There is no semidefinite square root, because ${clause}. ${advice}`)
    );
  },

  verify(problem, answer) {
    const { a, factor, unit } = loadSquare(problem.a);
    const x = loadFactor(answer, "X", factor);
    const values = answer.values.re.map((value) => value * factor);
    const rootUnit = x.rows * EPSILON * norm(x);
    const traceError = Math.abs(values.reduce((sum, value) => sum + value, 0) - traceOf(x));
    const normError = Math.abs(frobeniusNorm({ re: values }, 1) - norm(x));
    return [
      check("residual", "‖A − X²‖ / (‖A‖ n ε)", ratio(productError(a, x, x), unit)),
      ...checkSemidefinite("X", x, rootUnit),
      check(
        "trace",
        "|Σλ − trace X| / (‖X‖ n√n ε)",
        ratio(traceError, rootUnit * Math.sqrt(x.rows)),
      ),
      check("frobenius-norm", "|√Σλ² − ‖X‖| / (‖X‖ n ε)", ratio(normError, rootUnit)),
    ];
  },

  /** An eigenvalue of A at rounding level has a root far above it. */
  present(_, answer) {
    const values = answer.values.re;
    if (values.length === 0) return answer;
    const rankThreshold = Math.sqrt(values.length * EPSILON) * values[0];
    const smallest = values[values.length - 1];
    const condition = smallest === 0 ? Infinity : values[0] / smallest;
    return { ...answer, rankThreshold, rank: countAbove(values, rankThreshold), condition };
  },

  trust(_, { rank = 0, rankThreshold, values }) {
    const evidence = "X is semidefinite and its square is the matrix to rounding error";
    return rankThreshold && rank < values.re.length
      ? `Verified: ${evidence}; its eigenvalues below ${figure(rankThreshold, 1)} cannot be told from zero.`
      : `Verified: ${evidence}.`;
  },
};

export const squareRootByPolar: Method = {
  task: "sqrt",
  id: "polar",
  title: "Cholesky and polar decomposition",
  when: "The Hermitian polar factor of a Cholesky factor; stable at any condition number.",
  source: "Higham, 1986",
  accepts: "a symmetric or Hermitian positive semidefinite matrix",
  suits: () => ({
    merit: "general",
    reason: "The matrix is Hermitian, so it can go through Cholesky.",
  }),
  memory: iterationMemory,
  run(problem, observer) {
    const { a, factor, unit } = loadSquare(problem.a);
    const r = rootFactor(hermitianPart(a), observer);
    if (!(productError(a, r.adjoint(), r) <= RATIO_BOUND * unit)) {
      throw new Refusal(
        "The matrix has a negative eigenvalue, so it has no Hermitian square root.",
      );
    }
    const polar = polarDecomposition(r, newtonIteration({ scaling: true, schulz: true }), observer);
    return {
      values: { re: semidefiniteSpectrum(polar.h, factor, observer) },
      factors: { X: toMatrix(polar.h, 1 / factor) },
      warnings: [...hermitianWarnings(problem.a), ...singularityWarnings(polar)],
    };
  },
};
