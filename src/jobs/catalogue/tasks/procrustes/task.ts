import { CLASSES } from "../../../../engine/procrustes/one-sided";
import { factValue } from "../../common/answers";
import { commonField, secondOperand } from "../../common/operands";
import type { Task } from "../../types";
import { verifyProcrustes } from "./checks";

export const procrustesTask: Task = {
  id: "procrustes",
  title: "Procrustes",
  summary: "The X and Y of chosen classes that bring XBY nearest to A.",
  inputs: ["target A", "matrix B"],
  values: { label: "Least residual ‖A − XBY‖", scale: "linear" },
  options: [
    {
      name: "left",
      type: "choice",
      choices: CLASSES,
      default: "identity",
      description: "The class of X, which mixes the rows of B.",
    },
    {
      name: "right",
      type: "choice",
      choices: CLASSES,
      default: "orthogonal",
      description: "The class of Y, which mixes the columns of B.",
    },
  ],

  refuses(problem) {
    const [first, second] = [problem.a, secondOperand(problem)].map(
      ({ matrix }) => `${matrix.rows} × ${matrix.cols}`,
    );
    if (first !== second) return `A is ${first} and B is ${second}, but they must have one shape.`;
    const { left, right } = problem.options;
    if (commonField(problem) === "real" || ![left, right].includes("rotation")) return undefined;
    return "Rotations are for real matrices. For complex ones, orthogonal gives a unitary factor.";
  },

  verify: verifyProcrustes,

  trust: (_, answer) =>
    factValue(answer, "minimum") === "global"
      ? "Verified: the factors belong to their classes, and no others give a smaller residual."
      : "Verified as a local minimum: neither factor can be bettered alone, but another pair may fit better.",
};
