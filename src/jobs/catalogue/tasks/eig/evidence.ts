/** The measurements that the checks of Hermitian and other eigenvalues share. */
import { positionOf, type Matrix, type Numbers } from "../../../../engine/matrix/matrix";
import { type Operator, toOperator } from "../../../../engine/matrix/operator";
import { hypot, scaleToward } from "../../../../engine/scalar";
import { frobeniusNorm } from "../../../../engine/structure/analyse";
import { check, ratio, roundingUnit } from "../../../checks";
import type { Check } from "../../../result";
import type { Answer, Operand } from "../../types";

/** A matrix and its claimed values, both multiplied by `factor` so that nothing overflows. */
export interface ScaledSpectrum {
  readonly matrix: Matrix;
  readonly factor: number;
  readonly operator: Operator;
  readonly values: Numbers;
  /** The Frobenius norm. */
  readonly size: number;
  /** n·ε·‖A‖, the rounding that is expected of a backward stable method. */
  readonly unit: number;
  readonly complete: boolean;
}

export function scaleSpectrum({ matrix, structure }: Operand, answer: Answer): ScaledSpectrum {
  const factor = scaleToward(structure.largest);
  const size = frobeniusNorm(matrix, factor);
  const { re, im } = answer.values;
  return {
    matrix,
    factor,
    operator: toOperator(matrix, factor),
    values: { re: re.map((part) => part * factor), im: im?.map((part) => part * factor) },
    size,
    unit: roundingUnit(matrix, size, factor),
    complete: answer.totalValues === undefined,
  };
}

/** Counts values that are not finite, and those missing from an answer that claims them all. */
export function countCheck({ values, totalValues }: Answer, expected: number): Check {
  const { re, im } = values;
  const finite = re.filter((part, i) => Number.isFinite(part) && Number.isFinite(im?.[i] ?? 0));
  const missing = Math.abs((totalValues === undefined ? expected : re.length) - finite.length);
  return check("count", "values that are missing or not finite", missing, 0);
}

/** The values sum to the trace. */
export function traceCheck({ matrix, factor, values, unit }: ScaledSpectrum): Check {
  let [re, im] = [0, 0];
  for (let i = 0; i < values.re.length; i++) {
    const at = positionOf(matrix, i, i);
    re += values.re[i] - factor * (matrix.re[at] ?? 0);
    im += (values.im?.[i] ?? 0) - factor * (matrix.im?.[at] ?? 0);
  }
  return check("trace", "|Σλ − tr A| / (‖A‖ n ε)", ratio(hypot(re, im), unit));
}
