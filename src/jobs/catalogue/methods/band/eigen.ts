import {
  bandEigen,
  type BandPencilEigen,
  type BandPlan,
  crawfordEigen,
} from "../../../../engine/band/eigen";
import { BandPencil } from "../../../../engine/band/pencil";
import { ILL_CONDITIONED } from "../../../../engine/eigen/pencil/decompose";
import { Unsuitable } from "../../../../engine/errors";
import { bandBytes } from "../../../../engine/matrix/band";
import { toMatrix } from "../../../../engine/matrix/transfer";
import type { Observer } from "../../../../engine/observer";
import { Misfit } from "../../../failure";
import { figure } from "../../../wording";
import { factValue } from "../../common/answers";
import {
  hermitianPairWarnings,
  hermitianWarnings,
  isHermitian,
  isTridiagonal,
  refuseNonHermitian,
  refuseNonHermitianPair,
} from "../../common/hermitian-input";
import { commonField, secondOperand } from "../../common/operands";
import { eigAnswer } from "../../tasks/eig/answer";
import { verifyHermitianEig } from "../../tasks/eig/hermitian-checks";
import { isFewValues, selectionOf } from "../../tasks/eig/selection";
import { CONDITION_FACT, verifyPencil } from "../../tasks/geig/checks";
import type { Bid, Method, Problem } from "../../types";
import {
  type BandCost,
  bandFacts,
  blockOption,
  halfBandwidth,
  spectrumBid,
  twistOf,
  twistOption,
  userRow,
} from "./banding";
import { completenessCheck } from "./completeness";

const BAND_COST: BandCost = { narrowness: 16, seconds: [1.2e-8, 5e-10] };
const CRAWFORD_COST: BandCost = { narrowness: 20, seconds: [2e-8, 1.5e-9] };
/** Past this n²·b, a chase takes minutes, and a few values come sooner by iteration. */
const LONGEST_CHASE = 5e10;
/** Columns for the tridiagonal solvers and the witnesses. */
const WORKING_COLUMNS = 40;

/** Only a small subset is found alone. A large one is picked from the whole spectrum. */
function planOf(problem: Problem): BandPlan {
  const selection = isFewValues(problem) ? selectionOf(problem) : undefined;
  return { vectors: problem.vectors, selection };
}

/** How many values an interval holds is not known beforehand, so they count as one. */
function memoryOf(problem: Problem, diagonals: number, squares: number): number {
  const order = problem.a.matrix.rows;
  const whole = problem.vectors ? squares * order : 0;
  const vectors = isFewValues(problem) ? 2 * (problem.k ?? 1) : whole;
  return bandBytes(order, diagonals + vectors + WORKING_COLUMNS, commonField(problem));
}

function meritOf(problem: Problem): Bid["merit"] {
  const width = halfBandwidth(problem.a, problem.b);
  const long = width > 1 && problem.a.matrix.rows ** 2 * width > LONGEST_CHASE;
  return long && isFewValues(problem) ? "general" : "fastest";
}

export const eigBand: Method = {
  task: "eig",
  id: "band",
  title: "Band reduction",
  when: "For a Hermitian matrix that is a narrow band or can be reordered to one; it stays in band storage.",
  source: "Lang, 1993",
  accepts: "a real symmetric or complex Hermitian matrix",
  refuses: ({ a }) => refuseNonHermitian(a),
  suits(problem) {
    const { a, vectors } = problem;
    if (!isHermitian(a) || isTridiagonal(a.structure)) return undefined;
    const merit = vectors && !isFewValues(problem) ? "fallback" : meritOf(problem);
    return spectrumBid(problem, BAND_COST, merit);
  },
  memory: (problem) => memoryOf(problem, 5 * halfBandwidth(problem.a), 3),
  run(problem, observer) {
    const pencil = new BandPencil(problem.a);
    const { values, vectors } = bandEigen(pencil, planOf(problem), observer);
    return {
      ...eigAnswer({ values, vectors, totalValues: pencil.order }, false),
      facts: bandFacts(pencil.ordering),
      warnings: hermitianWarnings(problem.a),
    };
  },
  verify(problem, answer) {
    const checks = verifyHermitianEig(problem, answer);
    if (answer.totalValues === undefined) return checks;
    return [...checks, completenessCheck(problem, answer, new BandPencil(problem.a))];
  },
};

function solvePencil(problem: Problem, pencil: BandPencil, observer: Observer): BandPencilEigen {
  const block = Math.min(Number(problem.options.block ?? pencil.width), Math.max(1, pencil.order));
  try {
    return crawfordEigen(pencil, { ...planOf(problem), twist: twistOf(problem), block }, observer);
  } catch (error) {
    if (!(error instanceof Unsuitable) || error.defect !== "not-definite") throw error;
    throw new Misfit(
      `B is not positive definite: the pivot of row ${userRow(pencil.ordering, error.index)} is not positive.`,
      "The method cholesky takes a semidefinite B, or any B with a definite A.",
    );
  }
}

export const geigCrawford: Method = {
  task: "geig",
  id: "crawford",
  title: "Twisted Crawford reduction",
  when: "For banded stiffness and mass matrices, which it keeps in band storage.",
  source: "Crawford, 1973; Rippl, 2020",
  accepts: "two Hermitian matrices, with B positive definite",
  options: [twistOption, blockOption],
  refuses: refuseNonHermitianPair,
  suits(problem) {
    const { b, vectors } = problem;
    if (!b?.structure.positiveDiagonal) return undefined;
    // The dense methods keep the small values' digits where B is ill-conditioned.
    const graded = 10 ** b.structure.rowGrading >= ILL_CONDITIONED;
    const merit = graded || (vectors && !isFewValues(problem)) ? "fallback" : meritOf(problem);
    return spectrumBid(problem, CRAWFORD_COST, merit);
  },
  memory(problem) {
    const block = Number(problem.options.block ?? 0);
    return memoryOf(problem, 12 * halfBandwidth(problem.a, problem.b) + 2 * block, 4);
  },
  run(problem, observer) {
    const [a, b] = [problem.a, secondOperand(problem)];
    const pencil = new BandPencil(a, b);
    const { values, vectors, radii, witnesses, inverseSize } = solvePencil(
      problem,
      pencil,
      observer,
    );
    const condition = Math.max(1, inverseSize * (pencil.b?.size ?? 1));
    const warnings = hermitianPairWarnings(problem);
    if (condition >= ILL_CONDITIONED) {
      warnings.push(
        `B has a condition number of about ${figure(condition)}, which may cost the small values as many digits. ` +
          "If A is definite too, gsvd with input=pencil loses half as many.",
      );
    }
    return {
      ...eigAnswer({ values, vectors, errorBounds: radii, totalValues: pencil.order }, false),
      witnesses: witnesses && toMatrix(witnesses),
      facts: [
        { name: CONDITION_FACT, label: "Condition estimate of B", value: condition },
        ...bandFacts(pencil.ordering),
      ],
      warnings,
    };
  },
  verify(problem, answer) {
    const checks = verifyPencil(problem, answer);
    if (answer.totalValues === undefined) return checks;
    const pencil = new BandPencil(problem.a, problem.b);
    const inverseSize = Number(factValue(answer, CONDITION_FACT)) / (pencil.b?.size ?? 1);
    return [...checks, completenessCheck(problem, answer, pencil, inverseSize)];
  },
};
