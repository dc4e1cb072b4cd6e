import { toDense } from "../../../../engine/matrix/transfer";
import { EPSILON } from "../../../../engine/scalar";
import { orthogonalityError } from "../../../../engine/verify/norms";
import { check, ratio } from "../../../checks";
import { figure } from "../../../wording";
import type { Task } from "../../types";
import { residualCheck, termOf, triangularCheck } from "./factors";

export const qrTask: Task = {
  id: "qr",
  title: "Compute QR",
  summary:
    "The factorization A = QR, with orthonormal columns in Q and a triangular R whose diagonal is not negative.",
  inputs: ["matrix A"],
  values: { label: "Diagonal of R", scale: "log" },
  verify({ a }, answer) {
    const residual = residualCheck(a, answer.factors?.P ? "AP − QR" : "A − QR", (scale) => [
      ...termOf(answer, "Q"),
      ...termOf(answer, "R", { scale }),
      ...termOf(answer, "P", { adjoint: true }),
    ]);
    const error = answer.factors ? orthogonalityError(toDense(answer.factors.Q)) : NaN;
    return [
      residual,
      check("orthogonality", "‖QᴴQ − I‖ / (m ε)", ratio(error, a.matrix.rows * EPSILON)),
      triangularCheck({ upper: answer.factors?.R }),
    ];
  },
  trust(_, { values, rank, rankThreshold = 0, condition = 1 }) {
    const verified =
      "Verified: Q is orthonormal and the factors reproduce the matrix to rounding error";
    if (rank !== undefined && rank < values.re.length) {
      return `${verified}; its rank is ${rank} once pivots up to ${figure(rankThreshold)} count as zero.`;
    }
    if (rank !== undefined || condition * EPSILON < 1) return `${verified}.`;
    return `${verified}; R is singular to working precision, and the method pivoted finds the rank.`;
  },
};
