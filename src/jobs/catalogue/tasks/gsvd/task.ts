import { keepSubset } from "../../../subset";
import { upperFigure } from "../../../wording";
import type { Operand, Task } from "../../types";
import { verifyQuotient } from "./checks";

export const gsvdTask: Task = {
  id: "gsvd",
  title: "Generalized SVD",
  summary: "The singular values of AB⁻¹ without forming it, with AX = UΣ and BX = V.",
  inputs: ["matrix A", "invertible matrix B"],
  values: {
    label: "Generalized singular values",
    scale: "log",
    meaning: "quotient-singular-values",
  },
  subsets: true,
  options: [
    {
      name: "input",
      type: "choice",
      default: "factors",
      choices: ["factors", "pencil"],
      description:
        "With pencil, A and B are positive definite and their Cholesky factors are used, so that AX = BXΣ².",
    },
  ],

  refuses({ a, b }) {
    const [left, right] = [a.matrix, (b as Operand).matrix];
    if ([left.cols, right.rows, right.cols].every((size) => size === left.rows)) return undefined;
    const shapes = `A is ${left.rows} × ${left.cols} and B is ${right.rows} × ${right.cols}`;
    return `The generalized SVD needs two square matrices of one order, but ${shapes}.`;
  },

  verify: verifyQuotient,
  present: (problem, answer) =>
    keepSubset(answer, problem, (i) => answer.values.re[i], ["U", "V", "X"]),

  trust(_, { factors, errorBounds }) {
    const evidence = factors
      ? "the vectors have small residuals"
      : "the values agree with the quotient's norm";
    const bound = errorBounds?.[0];
    return bound
      ? `Verified: ${evidence}, so expect each value to be right to within ${upperFigure(bound, 1)}.`
      : `Verified: ${evidence}.`;
  },
};
