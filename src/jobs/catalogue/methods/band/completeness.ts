/** Proves by inertia counts on the input that a subset of eigenvalues has no gaps. */
import type { BandPencil } from "../../../../engine/band/pencil";
import { EPSILON } from "../../../../engine/scalar";
import { check, RATIO_BOUND } from "../../../checks";
import type { Check } from "../../../result";
import { intervalOf } from "../../tasks/eig/selection";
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
  const values = answer.values.re.map((value) => value * pencil.factor);
  const [low, high] = coveredRange(problem, answer.values.re).map((end) => end * pencil.factor);
  let widestMargin = 0;
  // A count near a value may fall either way, so it is taken further in than it can be wrong.
  const countInside = (given: number, inward: number): { below: number; edge: number } => {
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
  const [from, to] = [countInside(low, 1), countInside(high, -1)];
  const found = values.filter((value) => value > from.edge && value < to.edge).length;
  const ties = (widestMargin / pencil.factor).toExponential(0);
  const measures = `values that inertia counts find missing, apart from ties within ${ties} of the range's ends`;
  return check("completeness", measures, Math.max(0, to.below - from.below - found), 0);
}

function coveredRange(problem: Problem, values: Float64Array): [number, number] {
  const [low, high] = intervalOf(problem) ?? [-Infinity, Infinity];
  const { k = Infinity, which, near } = problem;
  if (values.length < k) return [low, high];
  const [least, most] = [values[0], values[values.length - 1]];
  if (!near) return which === "smallest" ? [low, most] : [least, high];
  const mirrored = (value: number): number => near.re + (near.re - value);
  return [
    Math.max(low, Math.min(least, mirrored(most))),
    Math.min(high, Math.max(most, mirrored(least))),
  ];
}
