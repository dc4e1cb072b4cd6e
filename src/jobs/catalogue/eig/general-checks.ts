/** Checks that hold for any square matrix. Norms are Frobenius norms. */
import { norm } from "../../../engine/kernels/entrywise";
import { forEachNonzero, positionOf } from "../../../engine/matrix/matrix";
import { toDense } from "../../../engine/matrix/transfer";
import { hypot } from "../../../engine/scalar";
import { frobeniusNorm } from "../../../engine/structure/analyse";
import { eigenpairError } from "../../../engine/verify/eigenpairs";
import { check, ratio } from "../../checks";
import type { Check } from "../../result";
import type { Answer, Problem } from "../types";
import { countCheck, type ScaledSpectrum, scaleSpectrum, traceCheck } from "./evidence";

/** A method whose vectors need not be orthogonal names this as its `verify`. */
export function verifyGeneralEig({ a }: Problem, answer: Answer): Check[] {
  const spectrum = scaleSpectrum(a, answer);
  const { operator, values, size, unit, complete } = spectrum;
  const checks: Check[] = [];
  if (answer.factors) {
    const v = toDense(answer.factors.V);
    const typicalLength = norm(v) / Math.sqrt(Math.max(1, v.cols));
    const residual = v.cols && eigenpairError(operator, v, values) / typicalLength;
    checks.push(check("residual", "‖AV − VΛ‖ / (‖A‖ n ε)", ratio(residual, unit)));
  }
  if (complete) checks.push(traceCheck(spectrum), squaresCheck(spectrum));
  const excess = Math.max(0, frobeniusNorm(values, 1) - size);
  return [
    ...checks,
    check("schur-inequality", "(√Σ|λ|² − ‖A‖) / (‖A‖ n ε)", ratio(excess, unit)),
    countCheck(answer, a.matrix.rows),
  ];
}

/** The squares of the values sum to tr A² = Σ aᵢⱼaⱼᵢ. */
function squaresCheck({ matrix, factor, values, size, unit }: ScaledSpectrum): Check {
  let [re, im] = [0, 0];
  forEachNonzero(matrix, (row, col, entryRe, entryIm) => {
    const at = positionOf(matrix, col, row);
    if (at < 0) return;
    const mirrorRe = factor * matrix.re[at];
    const mirrorIm = matrix.im ? factor * matrix.im[at] : 0;
    re += factor * entryRe * mirrorRe - factor * entryIm * mirrorIm;
    im += factor * entryRe * mirrorIm + factor * entryIm * mirrorRe;
  });
  values.re.forEach((x, i) => {
    const y = values.im?.[i] ?? 0;
    re -= x * x - y * y;
    im -= 2 * x * y;
  });
  const misfit = ratio(hypot(re, im), 2 * size * unit);
  return check("second-moment", "|Σλ² − tr A²| / (2 ‖A‖² n ε)", misfit);
}
