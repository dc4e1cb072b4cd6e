import type { Numbers } from "../../../../engine/matrix/matrix";
import type { Check } from "../../../result";
import { figure } from "../../../wording";
import { secondOperand } from "../../common/operands";
import type { Answer, Operand, Problem, Task } from "../../types";
import { intervalOf, intervalOption, keepSelected } from "../eig/selection";
import { infiniteCount, verifyPencil } from "./checks";

/** A value is doubtful if its error may reach this share of itself and of ‖A‖ / ‖B‖. */
const DOUBTFUL_SHARE = 1e-3;

export const geigTask: Task = {
  id: "geig",
  title: "Generalized Eigenvalues",
  summary: "The finite eigenvalues and their vectors of a Hermitian pencil, AV = BVΛ.",
  inputs: ["matrix A (stiffness)", "matrix B (mass)"],
  values: { label: "Generalized eigenvalues", scale: "linear", meaning: "pencil-eigenvalues" },
  subsets: true,
  options: [intervalOption],

  refuses(problem) {
    intervalOf(problem);
    const [a, b] = [problem.a.matrix, secondOperand(problem).matrix];
    if ([a.cols, b.rows, b.cols].every((size) => size === a.rows)) return undefined;
    const shapes = `A is ${a.rows} × ${a.cols} and B is ${b.rows} × ${b.cols}`;
    return `A pencil needs two square matrices of one order, but ${shapes}.`;
  },

  verify: verifyPencil,

  present: (problem, answer) => keepSelected(problem, answer, true),
  trust: trustPencil,
};

function trustPencil({ a, b }: Problem, answer: Answer, checks: readonly Check[]): string {
  const { values, errorBounds } = answer;
  const infinite = infiniteCount(answer);
  const rest =
    infinite > 0 ? ` Another ${infinite === 1 ? "is" : `${infinite} are`} infinite.` : "";
  if (values.re.length === 0) {
    return answer.totalValues ? "No value is in the interval." : "The pencil has no finite value.";
  }
  const residual = checks.find(({ name }) => name.endsWith("residual"));
  if (!residual) return `No check confirms these values without their vectors.${rest}`;
  const evidence = `${residual.name === "residual" ? "the" : "sampled"} vectors have small residuals`;
  if (!errorBounds) return `Verified: ${evidence}.${rest}`;
  const typical = a.structure.frobenius / (b as Operand).structure.frobenius;
  const doubtful = doubtfulPencilValues(values, errorBounds, typical).length;
  if (doubtful > 0) {
    return (
      `${doubtful} of ${values.re.length} values cannot be trusted: ${evidence}, ` +
      `but the pencil is too ill-conditioned to fix three of their digits.${rest}`
    );
  }
  const sorted = errorBounds.toSorted();
  const [least, most] = [sorted[0], sorted[sorted.length - 1]].map((x) => figure(x, 1));
  const range = least === most ? most : `${least} at best and ${most} at worst`;
  return `Verified: ${evidence}, so expect each value to be right to within ${range}.${rest}`;
}

/** The indices of the values that cannot be trusted, where ‖A‖ / ‖B‖ is `typical`. */
export function doubtfulPencilValues(
  { re, im }: Numbers,
  bounds: Float64Array,
  typical: number,
): Int32Array {
  const limit = (i: number): number =>
    DOUBTFUL_SHARE * Math.max(Math.hypot(re[i], im?.[i] ?? 0), typical);
  return Int32Array.from(bounds.keys()).filter((i) => !(bounds[i] <= limit(i)));
}
