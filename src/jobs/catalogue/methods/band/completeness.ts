/** The completeness check of a band, which counts the negative pivots of A − σB. */
import type { BandPencil } from "../../../../engine/band/pencil";
import { EPSILON } from "../../../../engine/scalar";
import { check, RATIO_BOUND } from "../../../checks";
import type { Check } from "../../../result";
import { figure } from "../../../wording";
import { type CountAtEnd, missingValues } from "../../tasks/eig/completeness";
import type { Answer, Problem } from "../../types";

const MOST_RETREATS = 12;

/**
 * The pencil must have no more values than the answer in the range that the answer claims to cover.
 * The residual and orthogonality checks show that it has no fewer.
 *
 * @param inverseSize ‖B⁻¹‖ for the scaled B, by which errors in A − σB move the values.
 */
export function completenessCheck(
  problem: Problem,
  answer: Answer,
  pencil: BandPencil,
  inverseSize = 1,
): Check {
  const beyond = 2 * pencil.sizeAt(0) * inverseSize * (pencil.b ? RATIO_BOUND : 1);
  let widestMargin = 0;
  // Each count is taken further in than it can be wrong.
  const countInside = (given: number, inward: number): CountAtEnd => {
    const end = Math.max(-beyond, Math.min(beyond, given));
    let margin = RATIO_BOUND * (2 * pencil.width + 1) * EPSILON * pencil.sizeAt(end) * inverseSize;
    for (let retreat = 0; retreat < MOST_RETREATS; retreat++, margin *= 8) {
      const { negative, error } = pencil.inertiaAt(end + inward * margin);
      if (!(error * inverseSize <= margin / 4)) continue;
      if (end === given) widestMargin = Math.max(widestMargin, margin);
      return { below: negative, edge: end + (inward * margin) / 2 };
    }
    return { below: NaN, edge: end };
  };
  const missing = missingValues(problem, answer.values.re, pencil.factor, countInside);
  const ties = figure(widestMargin / pencil.factor, 1);
  const measures = `values that inertia counts find missing, apart from ties within ${ties} of the range's ends`;
  return check("completeness", measures, missing, 0);
}
