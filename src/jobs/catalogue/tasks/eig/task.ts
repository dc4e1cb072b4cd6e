import type { Task } from "../../types";
import { verifyGeneralEig } from "./general-checks";
import { verifyHermitianEig } from "./hermitian-checks";
import { isHermitian } from "../../common/hermitian-input";
import { intervalOf, intervalOption, keepSelected } from "./selection";
import { trustEig } from "./trust";

export const eigTask: Task = {
  id: "eig",
  title: "Compute Eigenvalues",
  summary: "The eigenvalues and eigenvectors of a square matrix, AV = VΛ.",
  inputs: ["matrix A"],
  values: { label: "Eigenvalues", scale: "linear", meaning: "eigenvalues" },
  subsets: true,
  options: [intervalOption],

  refuses(problem) {
    intervalOf(problem);
    const { matrix } = problem.a;
    if (matrix.rows === matrix.cols) return undefined;
    const shape = `${matrix.rows} × ${matrix.cols}`;
    return `Eigenvalues need a square matrix, and this one is ${shape}. The SVD takes any shape.`;
  },

  verify: (problem, answer) =>
    (isHermitian(problem.a) ? verifyHermitianEig : verifyGeneralEig)(problem, answer),

  present: (problem, answer) => keepSelected(problem, answer, isHermitian(problem.a)),
  trust: trustEig,
};
