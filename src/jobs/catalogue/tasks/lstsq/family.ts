import { formByBarlow } from "../../../../engine/solve/barlow";
import { orthonormalize } from "../../../../engine/solve/gram-schmidt";
import { adjointForm, formByGramSchmidt, formByQr } from "../../../../engine/solve/orthogonal";
import { loadTall } from "../../../../engine/svd/decompose";
import { Misfit } from "../../../failure";
import { GRADED_DECADES } from "../../../wording";
import { isGraded } from "../../common/operands";
import type { Family, Method } from "../../types";
import { plotPivots } from "../factor/factors";
import { shrinkageOption, STRICTER_WARNING } from "../factor/qr";
import { passesOption } from "../solve/sides";
import { leastSquaresAnswer } from "./answer";
import {
  constraintsOf,
  constraintsOption,
  refuseConstraints,
  runConstrained,
  verifyConstrained,
} from "./constraints";
import { leastSquaresSvd } from "./svd";
import {
  dampingOf,
  dampingOption,
  leastSquaresSystem,
  memoryFor,
  toleranceOf,
  toleranceOption,
} from "./system";
import { leastSquaresTask, verifyLeastSquares } from "./task";

const qr: Method = {
  task: "lstsq",
  id: "qr",
  title: "Householder QR",
  when: "The standard choice; it turns to column pivoting when the matrix is rank deficient.",
  source: "Golub, 1965",
  accepts: "any real or complex matrix",
  options: [toleranceOption, dampingOption, passesOption],
  suits({ a: { structure } }) {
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

const barlow: Method = {
  task: "lstsq",
  id: "barlow",
  title: "Barlow's one-sided bidiagonalization",
  when: "The answer of svd, without forming the left singular vectors.",
  source: "Bosner, 2006",
  accepts: "any real or complex matrix",
  options: [toleranceOption, dampingOption, passesOption],
  memory: memoryFor(6),
  run(problem, observer) {
    const system = leastSquaresSystem(problem);
    const { tall, flipped } = loadTall(system.matrix, 1 / system.factor);
    const form = formByBarlow(tall, toleranceOf(problem), observer);
    return leastSquaresAnswer(problem, system, flipped ? adjointForm(form) : form, observer);
  },
};

const gramSchmidt: Method = {
  task: "lstsq",
  id: "gram-schmidt",
  title: "Modified Gram-Schmidt",
  when: "Shows how nearly each column depends on those before it, and names the first that does.",
  source: "Rutishauser, 1990",
  accepts: "a real or complex matrix with independent columns, or any matrix with damping",
  options: [shrinkageOption, dampingOption, constraintsOption, passesOption],
  suits: (problem) =>
    constraintsOf(problem) > 0
      ? { merit: "exact", reason: "Gram-Schmidt is the method that takes constraints." }
      : undefined,
  refuses(problem) {
    if (constraintsOf(problem) > 0) return refuseConstraints(problem);
    const { rows, cols } = problem.a.matrix;
    return rows < cols && dampingOf(problem) === 0
      ? "the matrix is wide, so its columns are dependent"
      : undefined;
  },
  memory: memoryFor(3),
  run(problem, observer) {
    observer.stage("orthogonalization");
    if (constraintsOf(problem) > 0) return runConstrained(problem, observer);
    const system = leastSquaresSystem(problem);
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
  verify: (problem, answer) =>
    (constraintsOf(problem) > 0 ? verifyConstrained : verifyLeastSquares)(problem, answer),
};

export const lstsqFamily: Family = {
  tasks: [leastSquaresTask],
  methods: [qr, leastSquaresSvd, barlow, gramSchmidt],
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
