/** Checks for methods that are not backward stable. Their bounds follow from what they report. */
import { norm, scale } from "../../../../engine/kernels/entrywise";
import { largestModulus } from "../../../../engine/matrix/matrix";
import { toDense } from "../../../../engine/matrix/transfer";
import { eigenpairError, largestResidual } from "../../../../engine/verify/eigenpairs";
import { check, ratio, RATIO_BOUND } from "../../../checks";
import type { Check } from "../../../result";
import { factValue } from "../../common/answers";
import {
  countCheck,
  type ScaledSpectrum,
  scaleSpectrum,
  traceCheck,
} from "../../tasks/eig/evidence";
import { squaresCheck } from "../../tasks/eig/general-checks";
import type { Answer, Option, Problem } from "../../types";

const FEWEST_DIGITS = 3;

export const digitsOption: Option = {
  name: "digits",
  type: "integer",
  minimum: 0,
  maximum: 15,
  description: `Fail unless every value keeps this many digits of the largest: by default ${FEWEST_DIGITS}, and more where auto chose the method.`,
};

/** The reported figures by which rounding errors may be magnified. */
const MAGNIFIERS = ["growth", "transformation-condition", "scaling-spread"];

export function magnification(answer: Answer): number {
  return MAGNIFIERS.reduce(
    (all, name) => all * Math.max(1, Number(factValue(answer, name) ?? 1)),
    1,
  );
}

export function verifyWithinBounds({ a, options }: Problem, answer: Answer): Check[] {
  const spectrum = scaleSpectrum(a, answer);
  const { values, factor, size, unit, complete } = spectrum;
  const bounds = (answer.errorBounds ?? values.re.map(() => Infinity)).map((x) => x * factor);
  const worst = bounds.reduce((most, bound) => Math.max(most, bound), 0);
  const allowed = 10 ** -Number(options.digits ?? FEWEST_DIGITS);
  // Values that are all at the level of rounding have no digits to lose, and go by the norm.
  const largest = largestModulus(values);
  const reference = largest > RATIO_BOUND * unit ? largest : size;
  const checks = [
    check("digits", "largest error bound / max |λ|", ratio(worst, reference), allowed),
  ];

  const accepted = Number(factValue(answer, "accepted-remainder") ?? 0);
  const expected = accepted + ratio(2 * worst + RATIO_BOUND * unit * magnification(answer), size);
  const residual = residualOf(spectrum, answer);
  if (residual) {
    const bound = Math.min(expected, Math.max(allowed, ratio(RATIO_BOUND * unit, size)));
    checks.push(check(residual.name, residual.measures, ratio(residual.value, size), bound));
  }
  if (complete) {
    const slack = { ...spectrum, unit: bounds.reduce((sum, x) => sum + x, RATIO_BOUND * unit) };
    const sum = "the sum of the error bounds, with rounding";
    checks.push(
      check("trace", `|Σλ − tr A| / ${sum}`, traceCheck(slack).value, 1),
      check("second-moment", `|Σλ² − tr A²| / 2‖A‖ times ${sum}`, squaresCheck(slack).value, 1),
    );
  }
  return [...checks, countCheck(answer, a.matrix.rows)];
}

function residualOf(
  { operator, values }: ScaledSpectrum,
  { factors, witnesses }: Answer,
): Pick<Check, "name" | "measures" | "value"> | undefined {
  if (factors?.V.cols) {
    const v = toDense(factors.V);
    for (let j = 0; j < v.cols; j++) scale(v.column(j), 1 / norm(v.column(j)));
    const value = eigenpairError(operator, v, values) / Math.sqrt(v.cols);
    return { name: "residual", measures: "‖Ax − λx‖ / ‖A‖, root mean square", value };
  }
  if (!witnesses?.cols) return undefined;
  const value = largestResidual(operator, toDense(witnesses), values);
  return { name: "spot", measures: `‖Ax − λx‖ / ‖A‖, for ${witnesses.cols} values`, value };
}
