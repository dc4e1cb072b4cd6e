import { hypot } from "../../../engine/scalar";
import { keepSubset } from "../../subset";
import type { Task } from "../types";
import { verifyGeneralEig } from "./general-checks";
import { verifyHermitianEig } from "./hermitian-checks";
import { isHermitian } from "./hermitian-input";
import { trustEig } from "./trust";

export const eigTask: Task = {
  id: "eig",
  title: "Compute Eigenvalues",
  summary: "The eigenvalues and eigenvectors of a square matrix, AV = VΛ.",
  inputs: ["matrix A"],
  values: { label: "Eigenvalues", scale: "linear" },
  subsets: true,

  refuses({ a: { matrix } }) {
    if (matrix.rows === matrix.cols) return undefined;
    const shape = `${matrix.rows} × ${matrix.cols}`;
    return `Eigenvalues need a square matrix, and this one is ${shape}. The SVD takes any shape.`;
  },

  verify: (problem, answer) =>
    (isHermitian(problem.a) ? verifyHermitianEig : verifyGeneralEig)(problem, answer),

  present(problem, answer) {
    const { re, im } = answer.values;
    const algebraic = isHermitian(problem.a);
    const size = (i: number): number => (algebraic ? re[i] : hypot(re[i], im?.[i] ?? 0));
    return keepSubset(answer, problem, size, ["V"]);
  },

  trust: trustEig,
};
