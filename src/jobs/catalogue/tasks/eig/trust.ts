import { largestModulus, type Numbers } from "../../../../engine/matrix/matrix";
import { EPSILON } from "../../../../engine/scalar";
import type { Check } from "../../../result";
import { upperFigure } from "../../../wording";
import { isHermitian } from "../../common/hermitian-input";
import { digitsInEveryValue } from "../../common/relative-accuracy";
import type { Answer, Problem } from "../../types";

/** A value is doubtful if its error may reach this share of the largest value. */
const DOUBTFUL_SHARE = 1e-3;

export function trustEig({ a }: Problem, answer: Answer, checks: readonly Check[]): string {
  if (checks.some((check) => check.name === "digits")) return trustMeasured(answer);
  const evidence = describeEvidence(answer, checks);
  if (!evidence) return "The values are within the matrix's norm, but no check confirms each one.";
  const { re } = answer.values;
  const largest = largestModulus(answer.values);
  const rounding = EPSILON * a.structure.frobenius;
  const bounds = answer.errorBounds ?? answer.conditionNumbers?.map((size) => size * rounding);
  if (!bounds && !isHermitian(a)) {
    return `Verified: ${evidence}; their sensitivity to rounding was not measured.`;
  }
  // Hermitian eigenvalues move no further than the backward error (Weyl).
  const worst =
    bounds?.reduce((most, bound) => Math.max(most, bound), 0) ??
    a.matrix.rows * (answer.totalValues === undefined ? EPSILON * largest : rounding);
  const digits = digitsInEveryValue(answer, worst);
  if (digits) return `Verified: ${evidence}; ${digits}.`;
  if (worst === 0 || (!bounds && worst === Infinity)) return `Verified: ${evidence}.`;
  const doubtful = doubtfulValues(answer.values, bounds).length;
  if (!doubtful || isHermitian(a)) {
    return `Verified: ${evidence}, so expect each value to be right to within ${upperFigure(worst, 1)}.`;
  }
  const extent = worst < Infinity ? `by up to ${upperFigure(worst, 1)}` : "beyond estimate";
  return (
    `${doubtful} of ${re.length} values cannot be trusted: ${evidence}, ` +
    `but they are so ill-conditioned that rounding may move them ${extent}.`
  );
}

/** For a method that is not backward stable, and measures what it lost. */
function trustMeasured({ values, errorBounds }: Answer): string {
  const worst = errorBounds?.reduce((most, bound) => Math.max(most, bound), 0) ?? 0;
  if (worst === 0) return "Verified: checks against the matrix find no error in any value.";
  const digits = survivingDigits(worst, largestModulus(values));
  return (
    `Verified against the matrix: about ${digits} digit${digits === 1 ? "" : "s"} of the largest ` +
    `value survived, so expect each value to be right to within ${upperFigure(worst, 1)}.`
  );
}

/** How many digits of the largest value an error of this size leaves. */
export function survivingDigits(error: number, largest: number): number {
  const digits = error === 0 ? Infinity : Math.floor(Math.log10(largest / error));
  return digits > 0 ? Math.min(16, digits) : 0;
}

/** The indices of the values that cannot be trusted. */
export function doubtfulValues(values: Numbers, bounds?: Float64Array): Int32Array {
  if (!bounds) return new Int32Array(0);
  const limit = DOUBTFUL_SHARE * largestModulus(values);
  return Int32Array.from(bounds.keys()).filter((i) => !(bounds[i] <= limit));
}

function describeEvidence(answer: Answer, checks: readonly Check[]): string | undefined {
  const has = (name: string): boolean => checks.some((check) => check.name === name);
  if (has("orthogonality")) return "the vectors are orthonormal and have small residuals";
  if (has("residual")) return "the vectors have small residuals";
  if (has("backward-error"))
    return "spot checks find the values exact for a matrix within rounding error";
  if (has("inertia")) return "inertia counts bracket the values";
  if (answer.totalValues !== undefined && !has("trace")) return undefined;
  return "the values agree with the matrix's trace and norm";
}
