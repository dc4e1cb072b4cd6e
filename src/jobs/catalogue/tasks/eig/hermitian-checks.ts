/** Checks for Hermitian matrices. Norms are Frobenius norms unless they are marked. */
import { toDense } from "../../../../engine/matrix/transfer";
import {
  readTridiagonal,
  type Tridiagonal,
  tridiagonalNorm,
} from "../../../../engine/reduce/tridiagonal";
import { EPSILON } from "../../../../engine/scalar";
import { frobeniusNorm } from "../../../../engine/structure/analyse";
import { eigenpairError } from "../../../../engine/verify/eigenpairs";
import { gramNorm, normFromBelow } from "../../../../engine/verify/norms";
import { countEigenvaluesBelow } from "../../../../engine/verify/tridiagonal-counts";
import { check, orthogonalityRatio, ratio, RATIO_BOUND } from "../../../checks";
import type { Check } from "../../../result";
import { figure } from "../../../wording";
import { isTridiagonal } from "../../common/hermitian-input";
import type { Answer, Problem } from "../../types";
import { countCheck, type ScaledSpectrum, scaleSpectrum, traceCheck } from "./evidence";

const POWER_STEPS = 2;
const MOST_COUNTED_VALUES = 100;

/**
 * A subset without vectors can be confirmed only for a tridiagonal matrix, so a method should
 * return a subset's vectors even unasked. The result then leaves them out.
 *
 * @param slack how many times 35·ε·‖A‖∞ a value of a tridiagonal matrix may be off.
 */
export function verifyHermitianEig(problem: Problem, answer: Answer, slack?: number): Check[] {
  const { a } = problem;
  const spectrum = scaleSpectrum(a, answer);
  const { operator, values, size, unit, complete } = spectrum;
  const checks: Check[] = [];
  if (answer.factors) {
    const v = toDense(answer.factors.V);
    const residual = ratio(eigenpairError(operator, v, values), unit);
    const loss = orthogonalityRatio(v);
    checks.push(
      check("residual", "‖AV − VΛ‖ / (‖A‖ n ε)", residual),
      check("orthogonality", "‖VᴴV − I‖ / (n ε)", loss),
    );
  } else if (complete) {
    checks.push(...identityChecks(spectrum));
  } else {
    const excess = Math.max(0, frobeniusNorm(values, 1) - size);
    checks.push(check("schur-inequality", "(√Σλ² − ‖A‖) / (‖A‖ n ε)", ratio(excess, unit)));
  }
  if (isTridiagonal(a.structure)) {
    const counter = tridiagonalCounter(readTridiagonal(a.matrix, spectrum.factor));
    checks.push(inertiaCheck(problem, spectrum, counter, slack ?? a.matrix.rows));
  }
  return [...checks, countCheck(answer, a.matrix.rows)];
}

function identityChecks(spectrum: ScaledSpectrum): Check[] {
  const { operator, values, size, unit } = spectrum;
  const misfit = Math.abs(frobeniusNorm(values, 1) - size);
  const largest = values.re.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const shortfall = Math.max(0, normFromBelow(operator, POWER_STEPS) - largest);
  const checks = [
    traceCheck(spectrum),
    check("frobenius-norm", "|√Σλ² − ‖A‖| / (‖A‖ n ε)", ratio(misfit, unit)),
    check("largest-value", "(power method's bound − max |λ|) / (‖A‖ n ε)", ratio(shortfall, unit)),
  ];
  const gram = gramNorm(operator);
  if (gram === undefined) return checks;
  const fourth = frobeniusNorm({ re: values.re.map((value) => value * value) }, 1);
  const gramMisfit = ratio(Math.abs(fourth - gram), 2 * size * unit);
  return [...checks, check("fourth-moment", "|√Σλ⁴ − ‖A²‖| / (2 ‖A‖² n ε)", gramMisfit)];
}

/** Inertia counts on the scaled matrix. */
export interface Counter {
  /** ‖A‖∞ */
  readonly norm: number;
  countBelow(x: number): number;
}

export function tridiagonalCounter(matrix: Tridiagonal): Counter {
  return { norm: tridiagonalNorm(matrix), countBelow: (x) => countEigenvaluesBelow(matrix, x) };
}

/**
 * The values must be consecutive eigenvalues, from some index on. The counts on each side of a
 * value narrow the choice of that index, and a value that leaves no choice is not confirmed.
 */
export function inertiaCheck(
  problem: Problem,
  spectrum: ScaledSpectrum,
  counter: Counter,
  slack: number,
  samples = MOST_COUNTED_VALUES,
): Check {
  const { matrix, factor } = spectrum;
  const values = spectrum.values.re;
  const tolerance = RATIO_BOUND * slack * EPSILON;
  const margin = tolerance * counter.norm + Number.MIN_VALUE * factor;
  const spare = matrix.rows - values.length;
  let least = problem.which === "largest" ? spare : 0;
  let most = problem.which === "smallest" ? 0 : spare;
  if (problem.options.interval !== undefined) [least, most] = [0, spare];
  const spacing = Math.ceil(values.length / samples);
  let missed = 0;
  for (let i = values.length - 1; i >= 0; i -= spacing) {
    const low = Math.max(least, counter.countBelow(values[i] - margin) - i);
    const high = Math.min(most, counter.countBelow(values[i] + margin) - i - 1);
    if (low <= high) [least, most] = [low, high];
    else missed++;
  }
  const which = spacing > 1 ? "sampled values" : "values";
  const measures = `${which} that inertia counts do not confirm to ${figure(tolerance, 1)} ‖A‖∞`;
  return check("inertia", measures, missed, 0);
}
