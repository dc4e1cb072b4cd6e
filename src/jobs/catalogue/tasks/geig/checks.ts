/** Checks of Ax = λBx. Norms are Frobenius norms, taken after scaling both matrices. */
import { sampleIndices } from "../../../../engine/eigen/pencil/decompose";
import { addScaled, norm, scale } from "../../../../engine/kernels/entrywise";
import { dot } from "../../../../engine/kernels/matrix-vector";
import { productOf } from "../../../../engine/kernels/product";
import type { Dense } from "../../../../engine/matrix/dense";
import { type Operator, toOperator } from "../../../../engine/matrix/operator";
import { toDense } from "../../../../engine/matrix/transfer";
import { EPSILON, scaleToward } from "../../../../engine/scalar";
import { frobeniusNorm } from "../../../../engine/structure/analyse";
import { eigenpairError } from "../../../../engine/verify/eigenpairs";
import { imageOf, probes } from "../../../../engine/verify/norms";
import { check, ratio, RATIO_BOUND } from "../../../checks";
import type { Check } from "../../../result";
import { countCheck } from "../eig/evidence";
import type { Answer, Operand, Problem } from "../../types";

/** The fact that holds the condition number of the matrix that was factored. */
export const CONDITION_FACT = "factored-condition";
/** No condition number excuses a backward error that takes half of the digits. */
const LARGEST_BACKWARD_ERROR = Math.sqrt(EPSILON);

interface Scaled {
  readonly factor: number;
  readonly size: number;
  readonly operator: Operator;
}

/**
 * Without the factor `V`, the witnesses must be the vectors of the values at `sampleIndices`.
 * A reduction by Cholesky's factor has backward errors of up to the factored matrix's condition
 * number times ε (Davies, Higham and Tisseur, 2001), and the bounds allow for that.
 */
export function verifyPencil({ a, b }: Problem, answer: Answer): Check[] {
  const order = a.matrix.rows;
  const count = countCheck(answer, order - infiniteCount(answer));
  const all = answer.values.re;
  const V = answer.factors?.V;
  const vectors = V ?? answer.witnesses;
  if (!vectors || !b) return [count];
  const [left, right] = [a, b].map(scaled);
  const values = (V ? all : Float64Array.from(sampleIndices(all.length), (i) => all[i])).map(
    (value) => (value * left.factor) / right.factor,
  );
  const condition = Number(answer.facts?.find(({ name }) => name === CONDITION_FACT)?.value ?? 1);
  const unit = order * EPSILON;
  const bound = Math.min(RATIO_BOUND * condition, LARGEST_BACKWARD_ERROR / unit);

  const v = toDense(vectors, 1 / Math.sqrt(right.factor));
  const lengths = values.map((_, j) => norm(v.column(j)));
  lengths.forEach((length, j) => scale(v.column(j), 1 / length));
  const loss = ratio(orthogonalityLoss(right.operator, v, lengths), right.size * unit);
  const sizes = values.map((value) => left.size + Math.abs(value) * right.size || 1);
  sizes.forEach((size, j) => scale(v.column(j), 1 / size));
  const error = eigenpairError(left.operator, v, { re: values }, right.operator);
  const residual = ratio(error, Math.sqrt(v.cols) * unit);
  const pairs = V ? "the pairs" : "sampled pairs";
  const measures = `‖Ax − λBx‖ / ((‖A‖ + |λ| ‖B‖) ‖x‖ n ε), root mean square over ${pairs}`;
  return [
    check(V ? "residual" : "sampled-residual", measures, residual, bound),
    check("orthogonality", "‖XᴴBX − diag(±1)‖ / (‖B‖ n ε), relative to X's columns", loss, bound),
    count,
  ];
}

export function infiniteCount({ extra }: Answer): number {
  return Number(extra?.infinite ?? 0);
}

function scaled({ matrix, structure }: Operand): Scaled {
  const factor = scaleToward(structure.largest);
  return { factor, size: frobeniusNorm(matrix, factor), operator: toOperator(matrix, factor) };
}

/** ‖UᴴBU − diag(±1/lengths²)‖, where U is X with its columns divided by their lengths. */
function orthogonalityLoss(b: Operator, u: Dense, lengths: Float64Array): number {
  const x = probes(u.rows, u.cols);
  const error = productOf(u.adjoint(), imageOf(b, productOf(u, x)));
  lengths.forEach((length, j) => {
    const sign = dot(x.row(j).transpose(), error.row(j).transpose()).re < 0 ? -1 : 1;
    addScaled(error.row(j), x.row(j), -sign / length / length);
  });
  return norm(error);
}
