import { EPSILON } from "../../../engine/scalar";
import { keepSubset } from "../../subset";
import type { Answer, Problem, Task } from "../types";
import { relativeTolerance, verifySvd } from "./checks";

export const svdTask: Task = {
  id: "svd",
  title: "Compute SVD",
  summary: "The singular value decomposition A = UΣVᴴ, with rank and condition number.",
  inputs: ["matrix A"],
  values: { label: "Singular values", scale: "log" },
  subsets: true,
  verify: verifySvd,

  present(problem, answer) {
    const ranked = answer.totalValues === undefined ? withRank(problem, answer) : answer;
    return keepSubset(ranked, problem, (i) => answer.values.re[i], ["U", "V"]);
  },

  trust({ a }, answer, checks) {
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
    const figure = threshold.toExponential(0);
    return answer.values.re.some((value) => value <= threshold)
      ? `Verified: ${evidence}; values below ${figure} cannot be told from zero.`
      : `Verified: ${evidence}, so expect each value to be right to within ${figure}.`;
  },
};

/** The usual numerical rank: values above max(m, n)·ε·σ₁ cannot be due to rounding. */
function withRank({ a }: Problem, answer: Answer): Answer {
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
