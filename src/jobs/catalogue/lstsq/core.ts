import { productOf } from "../../../engine/kernels/product";
import { toDense } from "../../../engine/matrix/transfer";
import { EPSILON } from "../../../engine/scalar";
import { orthonormalize } from "../../../engine/solve/gram-schmidt";
import {
  adjointForm,
  formByGramSchmidt,
  formByQr,
  formBySvd,
} from "../../../engine/solve/orthogonal";
import type { SingularVectors } from "../../../engine/svd/bidiagonal-solver";
import { decomposeDense, loadTall } from "../../../engine/svd/decompose";
import { Misfit } from "../../failure";
import { GRADED_DECADES } from "../../wording";
import { shrinkageOption, STRICTER_WARNING } from "../factor/qr";
import { denseMemory, isGraded, plotPivots } from "../factor/shared";
import { passesOption, sidesMemory } from "../solve/sides";
import type { Family, Method, Option, Problem } from "../types";
import { leastSquaresAnswer } from "./answer";
import { dampingOf, dampingOption, leastSquaresSystem } from "./system";
import { leastSquaresTask } from "./task";

const toleranceOption: Option = {
  name: "tolerance",
  type: "number",
  minimum: 0,
  maximum: 1,
  description:
    "Pivots or singular values up to this share of the largest count as zero: by default max(m, n)·ε.",
};

function toleranceOf({ a: { matrix }, options }: Problem): number {
  return (options.tolerance as number | undefined) ?? Math.max(matrix.rows, matrix.cols) * EPSILON;
}

/** Refinement keeps A and its adjoint beside the factors, and damping adds n rows to each. */
function memoryFor(copies: number): Method["memory"] {
  return (problem) => {
    const { rows, cols } = problem.a.matrix;
    const height = dampingOf(problem) > 0 ? 1 + cols / Math.max(1, rows) : 1;
    return height * (denseMemory(problem.a, copies + 2) + sidesMemory(problem));
  };
}

const qr: Method = {
  task: "lstsq",
  id: "qr",
  title: "Householder QR",
  when: "The standard choice; it turns to column pivoting when the matrix is rank deficient.",
  source: "Golub, 1965",
  accepts: "any real or complex matrix",
  options: [toleranceOption, dampingOption, passesOption],
  suits({ a: { structure }, options }) {
    if (options.rank !== undefined) return undefined;
    const wide = structure.rows < structure.cols;
    const shape = wide
      ? "The matrix is wide, and QR of its adjoint gives the shortest solution."
      : "QR is the fastest stable method, and pivots if the columns prove dependent.";
    const graded = !wide && structure.columnGrading >= GRADED_DECADES;
    const scaling = graded ? " The columns are graded, so each is judged at its own scale." : "";
    return { merit: "general", reason: shape + scaling };
  },
  memory: memoryFor(3),
  run(problem, observer) {
    const system = leastSquaresSystem(problem);
    const { tall, flipped } = loadTall(system.matrix, 1 / system.factor);
    const scaleFree = problem.options.tolerance === undefined && isGraded(problem.a.structure);
    const form = formByQr(tall, { tolerance: toleranceOf(problem), scaleFree }, observer);
    plotPivots(
      form.pivots.map((pivot) => pivot / system.factor),
      observer,
    );
    return leastSquaresAnswer(problem, system, flipped ? adjointForm(form) : form, observer);
  },
};

const svd: Method = {
  task: "lstsq",
  id: "svd",
  title: "Truncated SVD",
  when: "The surest judge of the rank, and the way to regularize by truncation.",
  source: "Golub and Reinsch, 1970",
  accepts: "any real or complex matrix",
  options: [
    toleranceOption,
    {
      name: "rank",
      type: "integer",
      minimum: 0,
      description: "Keep at most this many singular values.",
    },
    dampingOption,
    passesOption,
  ],
  suits: ({ options }) =>
    options.rank === undefined
      ? { merit: "fallback", reason: "The SVD is the surest judge of the rank." }
      : { merit: "exact", reason: "A rank is given, and the SVD truncates best." },
  memory: memoryFor(6),
  run(problem, observer) {
    const system = leastSquaresSystem(problem);
    const { values, vectors } = decomposeDense(
      toDense(system.matrix, system.factor),
      { vectors: true },
      observer,
    );
    const threshold = toleranceOf(problem) * (values[0] ?? 0);
    const most = (problem.options.rank as number | undefined) ?? Infinity;
    const rank = Math.min(most, values.filter((value) => value > threshold).length);
    const bases = vectors as SingularVectors;
    const weights = productOf(bases.left.adjoint(), system.b);
    values.forEach((value, i) => {
      const [size, weight] = [value / system.factor, system.unscaledNorm(weights.row(i))];
      observer.step("picard", [size, weight, weight / size]);
    });
    return leastSquaresAnswer(problem, system, formBySvd(values, bases, rank), observer);
  },
};

const gramSchmidt: Method = {
  task: "lstsq",
  id: "gram-schmidt",
  title: "Modified Gram-Schmidt",
  when: "Shows how nearly each column depends on those before it, and names the first that does.",
  source: "Rutishauser, 1990",
  accepts: "a real or complex matrix with independent columns, or any matrix with damping",
  options: [shrinkageOption, dampingOption, passesOption],
  refuses(problem) {
    const { rows, cols } = problem.a.matrix;
    return rows < cols && dampingOf(problem) === 0
      ? "the matrix is wide, so its columns are dependent"
      : undefined;
  },
  memory: memoryFor(3),
  run(problem, observer) {
    const system = leastSquaresSystem(problem);
    observer.stage("orthogonalization");
    const shrinkage = problem.options.shrinkage as number | undefined;
    const factors = orthonormalize(system.matrix, system.factor, shrinkage, observer);
    if (factors.dependent.length > 0) {
      throw new Misfit(
        `The matrix is rank deficient: column ${factors.dependent[0] + 1} depends on those before it.`,
        "The methods qr and svd give the solution of least norm, and the option damping regularizes.",
      );
    }
    const answer = leastSquaresAnswer(problem, system, formByGramSchmidt(factors), observer);
    return factors.repeated ? { ...answer, warnings: [STRICTER_WARNING] } : answer;
  },
};

export const leastSquaresCore: Family = {
  tasks: [leastSquaresTask],
  methods: [qr, svd, gramSchmidt],
  series: {
    picard: {
      title: "Picard plot",
      step: "Singular value",
      value: "Size",
      scale: "log",
      legend: ["σ", "|uᴴb|", "|uᴴb| / σ"],
    },
  },
};
