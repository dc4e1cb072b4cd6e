import { toOperator } from "../../../../engine/matrix/operator";
import { toDense } from "../../../../engine/matrix/transfer";
import { readChain } from "../../../../engine/reduce/bidiagonal";
import { EPSILON, scaleToward } from "../../../../engine/scalar";
import { frobeniusNorm } from "../../../../engine/structure/analyse";
import { isBidiagonal } from "../../../../engine/svd/decompose";
import { countSingularValuesAbove } from "../../../../engine/verify/bidiagonal-counts";
import {
  gramNorm,
  normFromBelow,
  reconstructionError,
  tripletError,
} from "../../../../engine/verify/norms";
import { check, orthogonalityRatio, ratio, RATIO_BOUND, roundingUnit } from "../../../checks";
import type { Check } from "../../../result";
import { figure } from "../../../wording";
import type { Answer, Problem } from "../../types";

const POWER_STEPS = 4;
const MOST_COUNTED_VALUES = 200;
/** Below this share of the largest entry, the counts' own pivots could overflow. */
const SMALLEST_COUNTED = 1e-290;

/** Norms are Frobenius norms, taken after scaling A so that nothing overflows. */
export function verifySvd({ a }: Problem, answer: Answer): Check[] {
  const { matrix, structure } = a;
  const factor = scaleToward(structure.largest);
  const operator = toOperator(matrix, factor);
  const values = answer.values.re.map((value) => value * factor);
  const size = frobeniusNorm(matrix, factor);
  const unit = roundingUnit(matrix, size, factor);
  const complete = values.length === Math.min(matrix.rows, matrix.cols);
  const disorder = values.filter((value, i) => !(value >= (values[i + 1] ?? 0))).length;
  const checks = [check("order", "values that are negative or out of order", disorder, 0)];

  if (answer.factors) {
    const [u, v] = [toDense(answer.factors.U), toDense(answer.factors.V)];
    const error = (complete ? reconstructionError : tripletError)(operator, u, values, v);
    const residual = complete ? "‖A − UΣVᴴ‖" : "‖AV − UΣ‖";
    const [uError, vError] = [u, v].map(orthogonalityRatio);
    return [
      check("residual", `${residual} / (‖A‖ max(m, n) ε)`, ratio(error, unit)),
      check("orthogonality-u", "‖UᴴU − I‖ / (m ε)", uError),
      check("orthogonality-v", "‖VᴴV − I‖ / (n ε)", vError),
      ...checks,
    ];
  }

  const misfit = Math.abs(frobeniusNorm({ re: values }, 1) - size);
  const shortfall = Math.max(0, normFromBelow(operator, POWER_STEPS) - (values[0] ?? 0));
  checks.unshift(
    check("frobenius-norm", "|√Σσ² − ‖A‖| / (‖A‖ max(m, n) ε)", ratio(misfit, unit)),
    check(
      "largest-value",
      "(power method's bound − σ₁) / (‖A‖ max(m, n) ε)",
      ratio(shortfall, unit),
    ),
  );
  const gram = gramNorm(operator);
  if (gram === undefined) return checks;
  const gramMisfit = Math.abs(
    frobeniusNorm({ re: values.map((value) => value * value) }, 1) - gram,
  );
  const measures = "|√Σσ⁴ − ‖AᴴA‖| / (2 ‖A‖² max(m, n) ε)";
  return [...checks, check("fourth-moment", measures, ratio(gramMisfit, 2 * size * unit))];
}

/** The relative error that the counts allow each value of a bidiagonal matrix. */
export function relativeTolerance(values: number): number {
  return RATIO_BOUND * Math.max(values, 4) * EPSILON;
}

/** For methods that keep every digit of a bidiagonal matrix: brackets its values by counting. */
export function verifyRelativeSvd(problem: Problem, answer: Answer): Check[] {
  const { matrix, structure } = problem.a;
  const checks = verifySvd(problem, answer);
  if (!isBidiagonal(structure)) return checks;
  const factor = scaleToward(structure.largest);
  const chain = readChain(matrix, structure.lowerBandwidth > 0, factor).moduli;
  const values = answer.values.re;
  const tolerance = relativeTolerance(values.length);
  const spacing = Math.ceil(values.length / MOST_COUNTED_VALUES);
  let missed = 0;
  for (let i = values.length - 1; i >= 0; i -= spacing) {
    const value = values[i] * factor;
    const margin = tolerance * value + Number.MIN_VALUE * factor;
    const above = Math.max(value + margin, SMALLEST_COUNTED);
    const below = value - margin;
    const tooSmall = countSingularValuesAbove(chain, above) > i;
    const tooLarge = below > SMALLEST_COUNTED && countSingularValuesAbove(chain, below) <= i;
    if (tooSmall || tooLarge) missed++;
  }
  const which = spacing === 1 ? "values" : "sampled values";
  const measures = `${which} that inertia counts do not confirm to a relative ${figure(tolerance, 1)}`;
  return [...checks, check("relative-accuracy", measures, missed, 0)];
}
