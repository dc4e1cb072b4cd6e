/** Checks that hold for any square matrix. Norms are Frobenius norms. */
import { reduceBlocks } from "../../../../engine/eigen/schur/decompose";
import { witnessesOf } from "../../../../engine/eigen/schur/witnesses";
import { norm } from "../../../../engine/kernels/entrywise";
import type { Dense } from "../../../../engine/matrix/dense";
import { forEachNonzero, positionOf } from "../../../../engine/matrix/matrix";
import { toDense } from "../../../../engine/matrix/transfer";
import { hypot } from "../../../../engine/scalar";
import { frobeniusNorm } from "../../../../engine/structure/analyse";
import { eigenpairError, largestResidual } from "../../../../engine/verify/eigenpairs";
import { check, ratio } from "../../../checks";
import type { Check } from "../../../result";
import type { Answer, Problem } from "../../types";
import { countCheck, type ScaledSpectrum, scaleSpectrum, traceCheck } from "./evidence";

/** Up to this order the checks find their own witnesses. Beyond it, a method may supply some. */
export const LARGEST_SELF_CHECKED = 500;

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
  } else {
    checks.push(...backwardErrorChecks(spectrum, answer));
  }
  if (complete) checks.push(traceCheck(spectrum), squaresCheck(spectrum));
  const excess = Math.max(0, frobeniusNorm(values, 1) - size);
  return [
    ...checks,
    check("schur-inequality", "(√Σ|λ|² − ‖A‖) / (‖A‖ n ε)", ratio(excess, unit)),
    countCheck(answer, a.matrix.rows),
  ];
}

/** A unit x with the residual r makes λ an exact eigenvalue of a matrix within ‖r‖ of A. */
function backwardErrorChecks(spectrum: ScaledSpectrum, answer: Answer): Check[] {
  const { operator, values, unit } = spectrum;
  const witnesses = answer.witnesses ? toDense(answer.witnesses) : ownWitnesses(spectrum);
  if (!witnesses?.cols) return [];
  const which =
    witnesses.cols < values.re.length ? `${witnesses.cols} sampled values` : "each value";
  const error = ratio(largestResidual(operator, witnesses, values), unit);
  return [check("backward-error", `‖Ax − λx‖ / (‖A‖ n ε), for ${which}`, error)];
}

function ownWitnesses({ matrix, factor, values }: ScaledSpectrum): Dense | undefined {
  if (matrix.rows > LARGEST_SELF_CHECKED) return undefined;
  const t = toDense(matrix, factor);
  return witnessesOf(t, reduceBlocks({ t }, [{ start: 0, end: t.rows }]), values);
}

/** The squares of the values sum to tr A² = Σ aᵢⱼaⱼᵢ. */
export function squaresCheck({ matrix, factor, values, size, unit }: ScaledSpectrum): Check {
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
