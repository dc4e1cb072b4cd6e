import { blockOrder, eigenvalueAt } from "../../../../engine/eigen/schur/form";
import { norm } from "../../../../engine/kernels/entrywise";
import { multiplyAdd, productOf } from "../../../../engine/kernels/product";
import type { Dense } from "../../../../engine/matrix/dense";
import type { Numbers } from "../../../../engine/matrix/matrix";
import { toDense } from "../../../../engine/matrix/transfer";
import { minus, modulus } from "../../../../engine/scalar";
import { imageOf, probes } from "../../../../engine/verify/norms";
import { check, orthogonalityRatio, ratio } from "../../../checks";
import type { Check } from "../../../result";
import { countCheck, scaleSpectrum } from "../eig/evidence";
import type { Answer, Problem, Task } from "../../types";

export const schurTask: Task = {
  id: "schur",
  title: "Compute Schur Form",
  summary: "The Schur form A = QTQᴴ, with Q unitary and the eigenvalues on the diagonal of T.",
  inputs: ["matrix A"],
  values: { label: "Eigenvalues", scale: "linear", meaning: "eigenvalues" },
  options: [
    {
      name: "form",
      type: "choice",
      choices: ["real", "complex"],
      default: "real",
      description:
        "For a real matrix: a real T with 2 × 2 blocks for conjugate pairs, or a complex triangular T.",
    },
    {
      name: "first",
      type: "choice",
      choices: ["any", "left", "right", "inside", "outside"],
      default: "any",
      description:
        "Put first the values in the left or right half-plane, or inside or outside the unit circle.",
    },
  ],

  refuses({ a: { matrix } }) {
    if (matrix.rows === matrix.cols) return undefined;
    return `A Schur form needs a square matrix, and this one is ${matrix.rows} × ${matrix.cols}.`;
  },

  verify: verifySchur,

  trust: () =>
    "Verified: Q is unitary and QTQᴴ reproduces the matrix to rounding error. " +
    "The task eig tells how sensitive each value is.",
};

/** Norms are Frobenius norms. */
function verifySchur({ a }: Problem, answer: Answer): Check[] {
  if (!answer.factors) throw new Error("a Schur form is checked by its factors");
  const { operator, factor, values, unit } = scaleSpectrum(a, answer);
  const [q, t] = [toDense(answer.factors.Q), toDense(answer.factors.T, factor)];
  const x = probes(q.rows, q.cols);
  const residual = imageOf(operator, productOf(q, x));
  multiplyAdd(residual, q, productOf(t, x), -1);
  const loss = orthogonalityRatio(q);
  return [
    check("residual", "‖AQ − QT‖ / (‖A‖ n ε)", ratio(norm(residual), unit)),
    check("orthogonality", "‖QᴴQ − I‖ / (n ε)", loss),
    check("form", "entries of T that break the standard form", countMisplaced(t), 0),
    check("diagonal", "max |λ − T's eigenvalue| / (‖A‖ n ε)", ratio(valueMisfit(t, values), unit)),
    countCheck(answer, a.matrix.rows),
  ];
}

/** Nonzeros below the diagonal, except those of a real T's blocks [a b; c a] with bc < 0. */
function countMisplaced(t: Dense): number {
  let misplaced = 0;
  for (let col = 0; col < t.cols; col++) {
    const pair =
      !t.isComplex &&
      blockOrder(t, col) === 2 &&
      blockOrder(t, col + 1) === 1 &&
      t.re(col, col) === t.re(col + 1, col + 1) &&
      Math.sign(t.re(col, col + 1)) === -Math.sign(t.re(col + 1, col));
    for (let row = col + (pair ? 2 : 1); row < t.rows; row++) {
      if (t.re(row, col) !== 0 || t.im(row, col) !== 0) misplaced++;
    }
  }
  return misplaced;
}

function valueMisfit(t: Dense, { re, im }: Numbers): number {
  const misfit = (i: number): number =>
    modulus(minus(eigenvalueAt(t, i), { re: re[i], im: im?.[i] ?? 0 }));
  return re.reduce((most, _, i) => Math.max(most, misfit(i)), 0);
}
