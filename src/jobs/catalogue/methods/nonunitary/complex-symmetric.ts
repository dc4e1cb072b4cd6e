import { MOST_MEASURED } from "../../../../engine/eigen/nonunitary/assess";
import { complexQl } from "../../../../engine/eigen/nonunitary/complex-ql";
import { refine } from "../../../../engine/eigen/nonunitary/refine";
import { scale } from "../../../../engine/kernels/entrywise";
import { dot } from "../../../../engine/kernels/matrix-vector";
import type { Numbers } from "../../../../engine/matrix/matrix";
import { toDense, toMatrix } from "../../../../engine/matrix/transfer";
import { divide, EPSILON, modulus, squareRoot } from "../../../../engine/scalar";
import { isHermitian, isTridiagonal } from "../../common/hermitian-input";
import { loadScaled } from "../../common/operands";
import { keepSelected } from "../../tasks/eig/selection";
import type { Answer, Method, Problem } from "../../types";
import { adoptBand, assessedAnswer, condense, condensedMemory } from "./answer";
import { refineOption } from "./banded";
import { digitsOption, verifyWithinBounds } from "./checks";
import { isotropyOption, reduceComplexSymmetric } from "./forms";

/** For each unit of n² of a tridiagonal matrix: its values alone, and with vectors. */
const SECONDS_PER_ENTRY = [1.5e-7, 4e-7];

export const complexSymmetricMethod: Method = {
  task: "eig",
  id: "complex-symmetric",
  title: "Complex symmetric QL",
  when: "A complex matrix that equals its transpose: several times quicker than Hessenberg QR.",
  source: "Bar-On and Paprzycki, 1998",
  accepts: "a matrix with A = Aᵀ",
  options: [
    isotropyOption,
    refineOption,
    {
      name: "scaling",
      type: "choice",
      choices: ["unit", "bilinear"],
      default: "unit",
      description: "Scale each vector to xᴴx = 1, or to xᵀx = 1 where that is possible.",
    },
    digitsOption,
  ],
  advice: "The matrix may be defective; hessenberg-qr is stable for any matrix.",
  refuses: ({ a }) =>
    a.structure.symmetric ? undefined : "the matrix does not equal its transpose",
  suits({ a, vectors }) {
    if (isHermitian(a)) return undefined;
    const reason = "The matrix is complex symmetric, so it has a symmetric tridiagonal form.";
    // Unasked, it may lose only a few digits more than Hessenberg QR. Sampled bounds are one wider.
    const options = { digits: a.matrix.rows <= MOST_MEASURED ? 10 : 9 };
    if (!isTridiagonal(a.structure)) return { merit: "faster", reason, options };
    const seconds = SECONDS_PER_ENTRY[Number(vectors)] * a.matrix.rows ** 2;
    return { merit: "fastest", reason, options, seconds };
  },
  memory(problem) {
    const { structure } = problem.a;
    if (!isTridiagonal(structure)) return condensedMemory(problem, 11);
    return 8 * structure.rows * (200 + (problem.vectors ? 8 * (problem.k ?? structure.rows) : 0));
  },
  run(problem, observer) {
    const { a, options } = problem;
    // Balancing would spoil the symmetry, and has nothing to gain.
    const form = isTridiagonal(a.structure)
      ? adoptBand(a)
      : condense(loadScaled(a, "complex"), (matrix) =>
          reduceComplexSymmetric(matrix, options, observer),
        );
    let values = complexQl(form.h, observer);
    if (options.refine) {
      observer.stage("newton-refinement");
      values = refine(form.h, values);
    }
    const found = { values: selected(problem, values, form.factor) };
    const answer = assessedAnswer(problem, { ...form, symmetric: true }, found, observer);
    return options.scaling === "bilinear" ? scaleBilinearly(answer) : answer;
  },
  verify: verifyWithinBounds,
};

/** Only the values that were asked for get vectors, so the time is linear in their number. */
function selected(problem: Problem, values: Required<Numbers>, factor: number): Required<Numbers> {
  const scaled = ({ re, im }: Numbers, by: number): Required<Numbers> => ({
    re: re.map((part) => part * by),
    im: re.map((_, i) => (im?.[i] ?? 0) * by),
  });
  const all = { values: scaled(values, 1 / factor) };
  const kept = keepSelected(problem, all, isHermitian(problem.a));
  return kept === all ? values : scaled(kept.values, factor);
}

/** The vector of a defective value has xᵀx = 0, and keeps its unit length. */
function scaleBilinearly(answer: Answer): Answer {
  if (!answer.factors) return answer;
  const v = toDense(answer.factors.V);
  for (let j = 0; j < v.cols; j++) {
    const square = dot(v.column(j).conjugate(), v.column(j));
    if (modulus(square) > Math.sqrt(EPSILON)) scale(v.column(j), divide(1, squareRoot(square)));
  }
  return { ...answer, factors: { V: toMatrix(v) } };
}
