import { EPSILON } from "../../../../engine/scalar";
import { keepSubset } from "../../../subset";
import { figure, upperFigure } from "../../../wording";
import { digitsInEveryValue } from "../../common/relative-accuracy";
import type { Answer, Problem, Task } from "../../types";
import { relativeTolerance, verifySvd } from "./checks";

export const svdTask: Task = {
  id: "svd",
  title: "Compute SVD",
  summary: "The singular value decomposition A = UΣVᴴ, with rank and condition number.",
  inputs: ["matrix A"],
  values: { label: "Singular values", scale: "log", meaning: "singular-values" },
  subsets: true,
  verify: verifySvd,

  present(problem, answer) {
    const ranked = answer.totalValues === undefined ? withRank(problem, answer) : answer;
    return keepSubset(ranked, problem, (i) => answer.values.re[i], ["U", "V"]);
  },

  trust({ a }, answer, checks) {
    if (answer.errorBounds && checks.some((check) => check.name === "triplet-residual")) {
      const worst = answer.errorBounds.reduce((most, bound) => Math.max(most, bound), 0);
      return (
        "Verified: the vectors are orthonormal and have small residuals, " +
        `so expect each value to be right to within ${upperFigure(worst, 1)}.`
      );
    }
    if (checks.some((check) => check.name === "relative-accuracy")) {
      const tolerance = relativeTolerance(Math.min(a.matrix.rows, a.matrix.cols));
      const digits = Math.floor(-Math.log10(tolerance));
      return `Verified: inertia counts confirm at least ${digits} digits, in the smallest values too.`;
    }
    const evidence = answer.factors
      ? "the factors are orthonormal and reproduce the matrix to rounding error"
      : "the values agree with the matrix's norms to rounding error";
    const threshold = answer.rankThreshold;
    if (!threshold) return `Verified: ${evidence}.`;
    const digits =
      digitsInEveryValue(answer, threshold) ?? expectedDigits(answer.values.re, threshold);
    return `Verified: ${evidence}; ${digits}.`;
  },
};

/** Every value may be off by about the rank threshold, which costs the small ones more digits. */
function expectedDigits(values: Float64Array, threshold: number): string {
  const [most, least] = [values[0], values[values.length - 1]].map((value) =>
    Math.floor(Math.log10(value / threshold)),
  );
  if (!(least >= 0)) return `values below ${figure(threshold, 1)} cannot be told from zero`;
  if (least === 0) return "the smallest value is barely above rounding level";
  return most - least <= 1
    ? `expect at least ${least} correct digits in every value`
    : `expect ${most} correct digits in the largest value and ${least} in the smallest`;
}

/** The usual numerical rank: values above max(m, n)·ε·σ₁ cannot be due to rounding. */
export function withRank({ a }: Problem, answer: Answer): Answer {
  const values = answer.values.re;
  if (values.length === 0) return { ...answer, rank: 0 };
  const rankThreshold = Math.max(a.matrix.rows, a.matrix.cols) * EPSILON * values[0];
  const smallest = values[values.length - 1];
  return {
    ...answer,
    rank: values.filter((value) => value > rankThreshold).length,
    rankThreshold,
    condition: smallest === 0 ? Infinity : values[0] / smallest,
  };
}
