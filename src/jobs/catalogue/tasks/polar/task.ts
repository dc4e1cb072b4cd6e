import { hermitianEigen } from "../../../../engine/eigen/hermitian/decompose";
import { addScaled } from "../../../../engine/kernels/entrywise";
import { clone, toMatrix } from "../../../../engine/matrix/transfer";
import { hermitianPart } from "../../../../engine/polar/gram";
import { hypot } from "../../../../engine/scalar";
import { productError } from "../../../../engine/verify/norms";
import { check, checkOrthonormal, ratio } from "../../../checks";
import type { Check } from "../../../result";
import { loadFactor } from "../../common/answers";
import { refuseNonHermitian } from "../../common/hermitian-input";
import { scaled } from "../../common/operands";
import type { Answer, Problem, Task } from "../../types";
import { verifySvd } from "../svd/checks";
import { withRank } from "../svd/task";
import { checkSemidefinite } from "./iteration";

const isWide = ({ a: { matrix } }: Problem): boolean => matrix.rows < matrix.cols;

export const polarTask: Task = {
  id: "polar",
  title: "Polar Decomposition",
  summary: "A = UH, or HU for a wide matrix, with U orthonormal and H positive semidefinite.",
  inputs: ["matrix A"],
  values: { label: "Eigenvalues of H", scale: "log" },
  options: [
    {
      name: "semidefinite",
      type: "boolean",
      default: false,
      description: "For Hermitian A, also returns the nearest semidefinite matrix, (A + H)/2.",
    },
  ],

  refuses({ a, options }) {
    const objection = options.semidefinite && refuseNonHermitian(a);
    return objection ? `The option semidefinite does not apply: ${objection}.` : undefined;
  },

  verify: verifyPolar,

  present(problem, answer) {
    const distance = answer.values.re.reduce((sum, value) => hypot(sum, value - 1), 0);
    const facts = [
      { name: "form", label: "Form", value: isWide(problem) ? "A = HU" : "A = UH" },
      { name: "orthonormal-distance", label: "‖A − U‖", value: distance },
      ...(answer.facts ?? []),
    ];
    const ranked = withRank(problem, { ...answer, facts });
    return problem.options.semidefinite ? withNearestSemidefinite(problem, ranked) : ranked;
  },

  trust(_, { rank = 0, values }) {
    const evidence =
      "U is orthonormal, H is semidefinite, and their product is the matrix to rounding error";
    return rank < values.re.length
      ? `Verified: ${evidence}; the matrix is rank deficient, so other U would do as well.`
      : `Verified: ${evidence}.`;
  },
};

function verifyPolar(problem: Problem, answer: Answer): Check[] {
  const { dense, factor, unit } = scaled(problem.a);
  const wide = isWide(problem);
  const [a, u] = [dense, loadFactor(answer, "U")].map((m) => (wide ? m.adjoint() : m));
  const h = loadFactor(answer, "H", factor);
  const measures = `‖A − ${wide ? "HU" : "UH"}‖ / (‖A‖ max(m, n) ε)`;
  return [
    check("residual", measures, ratio(productError(a, u, h), unit)),
    checkOrthonormal("U", u),
    ...checkSemidefinite("H", h, unit),
    // The eigenvalues of H are the singular values of A.
    ...verifySvd(problem, { values: answer.values }),
  ];
}

/** (H + A)/2 keeps the positive eigenvalues of A, and (H − A)/2 the moduli of the negative ones. */
function withNearestSemidefinite({ a }: Problem, answer: Answer): Answer {
  const { dense, factor } = scaled(a);
  const symmetric = hermitianPart(dense);
  const positive = loadFactor(answer, "H", factor);
  const negative = clone(positive);
  addScaled(positive, symmetric);
  addScaled(negative, symmetric, -1);
  const largest = hermitianEigen(negative, { vectors: false }).values.at(-1) ?? 0;
  const value = Math.max(0, largest) / 2 / factor;
  return {
    ...answer,
    factors: { ...answer.factors, Semidefinite: toMatrix(positive, 0.5 / factor) },
    facts: [
      ...(answer.facts ?? []),
      { name: "semidefinite-distance", label: "Distance to semidefinite, 2-norm", value },
    ],
  };
}
