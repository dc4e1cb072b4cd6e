/** Checks of a few values, whose bound is the tolerance that was asked for. */
import { norm } from "../../../../engine/kernels/entrywise";
import { residualNorms } from "../../../../engine/krylov/ritz";
import type { Dense } from "../../../../engine/matrix/dense";
import type { Numbers } from "../../../../engine/matrix/matrix";
import { toDense } from "../../../../engine/matrix/transfer";
import { orthogonalityError } from "../../../../engine/verify/norms";
import { check, ratio } from "../../../checks";
import type { Check } from "../../../result";
import { factorOf } from "../../common/answers";
import type { Answer, Problem } from "../../types";
import { tripletResiduals } from "./answers";
import { residualBound, scaledOperator, type ScaledOperator, wantedCount } from "./problem";

/** For a Hermitian matrix. */
export function verifyPartialEig(problem: Problem, answer: Answer): Check[] {
  const v = toDense(factorOf(answer, "V"));
  return [
    pairCheck(problem, answer, v),
    orthogonalityCheck(problem, "orthogonality", "V", v),
    wantedCheck(problem, answer),
  ];
}

/** For any square matrix, whose vectors need not be orthogonal. */
export function verifyPartialGeneralEig(problem: Problem, answer: Answer): Check[] {
  return [pairCheck(problem, answer, toDense(factorOf(answer, "V"))), wantedCheck(problem, answer)];
}

export function verifyPartialSvd(problem: Problem, answer: Answer): Check[] {
  const scaled = scaledOperator(problem.a);
  const [left, right] = ["U", "V"].map((name) => toDense(factorOf(answer, name)));
  const values = scaledValues(answer, scaled).re;
  const worst = relativeToNorm(tripletResiduals(scaled, values, { left, right }), scaled);
  const measures = "the largest ‖Av − σu‖ or ‖Aᴴu − σv‖, over √(‖A‖₁ ‖A‖∞)";
  return [
    check("triplet-residual", measures, worst, residualBound(problem)),
    orthogonalityCheck(problem, "orthogonality-u", "U", left),
    orthogonalityCheck(problem, "orthogonality-v", "V", right),
    wantedCheck(problem, answer),
  ];
}

export function wantedCheck(
  problem: Problem,
  { values }: Answer,
  wanted = wantedCount(problem),
): Check {
  const finite = values.re.filter((re, i) => Number.isFinite(re + 0 * (values.im?.[i] ?? 0)));
  const missing = Math.max(0, wanted - finite.length);
  return check("count", "values that are missing or not finite", missing, 0);
}

function pairCheck(problem: Problem, answer: Answer, v: Dense): Check {
  const scaled = scaledOperator(problem.a);
  const residuals = residualNorms(scaled.operator, v, scaledValues(answer, scaled));
  const worst = relativeToNorm(
    residuals.map((residual, j) => residual / norm(v.column(j))),
    scaled,
  );
  const measures = "the largest ‖Ax − λx‖ / ‖x‖, over √(‖A‖₁ ‖A‖∞)";
  return check("residual", measures, worst, residualBound(problem));
}

function orthogonalityCheck(problem: Problem, name: string, symbol: string, q: Dense): Check {
  const bound = residualBound(problem) * Math.sqrt(q.cols);
  return check(name, `‖${symbol}ᴴ${symbol} − I‖`, orthogonalityError(q), bound);
}

function scaledValues({ values }: Answer, { factor }: ScaledOperator): Numbers {
  return { re: values.re.map((re) => re * factor), im: values.im?.map((im) => im * factor) };
}

/** Subnormal values cannot be stored more finely than the smallest double. */
function relativeToNorm(residuals: Float64Array, { norm, factor }: ScaledOperator): number {
  const worst = residuals.reduce((most, residual) => Math.max(most, residual), 0);
  return ratio(Math.max(0, worst - Number.MIN_VALUE * factor), norm);
}
