import { norm, scale } from "../../../../engine/kernels/entrywise";
import { productOf } from "../../../../engine/kernels/product";
import { Dense } from "../../../../engine/matrix/dense";
import { denseOperator } from "../../../../engine/matrix/operator";
import { clone, toMatrix } from "../../../../engine/matrix/transfer";
import type { Observer } from "../../../../engine/observer";
import { traceOf } from "../../../../engine/polar/gram";
import {
  matrixSign,
  newtonSign,
  padeSign,
  type SignIteration,
} from "../../../../engine/polar/sign";
import { EPSILON, scaleToward } from "../../../../engine/scalar";
import { liesRightOf } from "../../../../engine/verify/half-plane";
import { normFromBelow, productError } from "../../../../engine/verify/norms";
import { check, ratio } from "../../../checks";
import { Refusal } from "../../../failure";
import type { Check } from "../../../result";
import { factNumber, loadFactor } from "../../common/answers";
import { isHermitian } from "../../common/hermitian-input";
import { requireSquare, scaled } from "../../common/operands";
import type { Answer, Method, Problem, Task } from "../../types";
import { iterationMemory, TERMS } from "./iteration";

/** An iteration that has magnified real parts this much may have converged on rounding errors. */
const SUSPICIOUS_GROWTH = 1e9;
const POWER_STEPS = 3;

export const signTask: Task = {
  id: "sign",
  title: "Matrix Sign",
  summary: "S = sign(A) and N = SA, with the number of eigenvalues in each half-plane.",
  inputs: ["matrix A"],
  values: { label: "Eigenvalues of S", scale: "linear" },
  refuses: ({ a }) =>
    requireSquare(a, "The sign function", "The polar decomposition takes any shape."),
  verify: verifySign,
  trust(_, answer) {
    const [right, left] = [factNumber(answer, "right-count"), factNumber(answer, "left-count")];
    return `Verified: S² = I, S commutes with A, and it splits the eigenvalues into ${left} left and ${right} right of the imaginary axis.`;
  },
};

/**
 * S is the sign of A exactly when S² = I, SA = AS, and SA has its spectrum in the right half-plane.
 * ‖S‖/√n is 1 for a normal matrix, and otherwise measures how oblique the two subspaces are.
 */
function verifySign({ a }: Problem, answer: Answer): Check[] {
  const { dense, factor, unit } = scaled(a);
  const [s, n] = [loadFactor(answer, "S"), loadFactor(answer, "N", factor)];
  const [order, size] = [s.rows, norm(s)];
  const squareUnit = order * EPSILON * size ** 2;
  const commutatorUnit = (unit * size ** 2) / Math.sqrt(order);
  const commutator = Math.max(productError(n, s, dense), productError(n, dense, s));
  const traceError = Math.abs(traceOf(s) - answer.values.re.reduce((sum, x) => sum + x, 0));
  return [
    check(
      "involution",
      "‖S² − I‖ / (‖S‖² n ε)",
      ratio(productError(Dense.identity(order, order, s.field), s, s), squareUnit),
    ),
    check(
      "commutation",
      "‖N − AS‖ or ‖N − SA‖ / (‖A‖ ‖S‖² √n ε)",
      ratio(commutator, commutatorUnit),
    ),
    check(
      "half-plane",
      "whether N has an eigenvalue that is not clearly right of the axis",
      Number(!liesRightOf(n, unit)),
      0,
    ),
    check("trace", "|trace S − Σ values| / (‖S‖² n ε)", ratio(traceError, squareUnit)),
  ];
}

function runWith(iteration: SignIteration, { a, options }: Problem, observer: Observer): Answer {
  const { dense, factor, unit } = scaled(a);
  // The sign does not depend on the scale, but the steps and the condition of X² + α²I do.
  const start = clone(dense);
  scale(start, scaleToward(normFromBelow(denseOperator(dense), POWER_STEPS)));
  const found = matrixSign(start, iteration, observer);
  if (!found) throw nearAxis();
  const { sign, steps } = found;
  const modulus = productOf(sign, dense);
  const suspicious = options.scaling || iteration.order ** steps > SUSPICIOUS_GROWTH;
  if (suspicious && !liesRightOf(modulus, unit)) throw nearAxis();
  const left = Math.round((sign.rows - traceOf(sign)) / 2);
  return {
    values: { re: Float64Array.from({ length: sign.rows }, (_, i) => (i < left ? -1 : 1)) },
    factors: { S: toMatrix(sign), N: toMatrix(modulus, 1 / factor) },
    facts: [
      { name: "left-count", label: "Eigenvalues with Re λ < 0", value: left },
      { name: "right-count", label: "Eigenvalues with Re λ > 0", value: sign.rows - left },
      { name: "sign-norm", label: "Frobenius norm of S", value: norm(sign) },
    ],
  };
}

function nearAxis(): Refusal {
  return new Refusal(
    "The matrix has an eigenvalue on the imaginary axis, or within rounding error of it, so its sign is undefined.",
  );
}

const shared = {
  task: "sign",
  accepts: "a square real or complex matrix with no eigenvalue on the imaginary axis",
  memory: (problem: Problem) => iterationMemory(problem, 2),
};

export const signByNewton: Method = {
  ...shared,
  id: "newton",
  title: "Newton iteration",
  when: "The cheapest on few cores: one inversion a step.",
  source: "Roberts, 1971",
  options: [
    {
      name: "scaling",
      type: "boolean",
      default: false,
      description:
        "Balances each iterate against its inverse, which saves steps if A is ill conditioned.",
    },
  ],
  suits: () => ({ merit: "general", reason: "Newton's iteration takes the fewest operations." }),
  run: (problem, observer) =>
    runWith(newtonSign(Boolean(problem.options.scaling)), problem, observer),
};

export const signByPade: Method = {
  ...shared,
  id: "pade",
  title: "Parallel Padé iteration",
  when: "Fewer steps, each of independent inversions; the more accurate on a Hermitian matrix.",
  source: "Pandey, Kenney and Laub, 1990",
  options: [TERMS],
  suits: ({ a }) =>
    isHermitian(a)
      ? {
          merit: "accurate",
          reason:
            "The matrix is Hermitian, so the Padé iteration inverts only well-conditioned matrices.",
        }
      : { merit: "fallback", reason: "The Padé iteration never inverts A itself." },
  run: (problem, observer) => runWith(padeSign(Number(problem.options.terms)), problem, observer),
};
