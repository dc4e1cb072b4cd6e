import { modifiedLrValues } from "../../../../engine/eigen/lr-qd-qr/lr";
import { LrBand } from "../../../../engine/eigen/lr-qd-qr/lr-band";
import { choleskyLrValues } from "../../../../engine/eigen/lr-qd-qr/lr-cholesky";
import { parallelQrValues } from "../../../../engine/eigen/lr-qd-qr/parallel-qr";
import { profileQrValues } from "../../../../engine/eigen/lr-qd-qr/profile-qr";
import { Band } from "../../../../engine/matrix/band";
import type { Matrix } from "../../../../engine/matrix/matrix";
import { Skyline } from "../../../../engine/matrix/skyline";
import { bandSilhouette, type Observer } from "../../../../engine/observer";
import { convexProfile } from "../../../../engine/structure/outline";
import { refuseNonHermitian } from "../../common/hermitian-input";
import { flag } from "../../common/options";
import type { Method, Problem } from "../../types";
import { arrangementOf } from "./arrangement";
import { verifyByCounts, verifyReduced } from "./checks";
import {
  inPlaceMemory,
  type MatrixIteration,
  solveInPlace,
  solveTridiagonally,
  startsFromTop,
  type TridiagonalIteration,
  tridiagonalMemory,
} from "./routes";

/** k values by LR cost some 20·k·n·b² flops, and a reduction of the band 6n²b at a better rate. */
const LEAST_ROWS_PER_VALUE_AND_DIAGONAL = 16;
const LR_BID = { leastOrder: 1000, widest: 32 };

const realSymmetric = {
  task: "eig",
  accepts: "a real symmetric matrix, best one that can be ordered into a narrow band",
  stoppable: true,
  refuses: ({ a }: Problem) =>
    refuseNonHermitian(a) ?? (a.structure.field === "real" ? undefined : "the matrix is complex"),
  verify: verifyByCounts,
};

/** The input's band, the iterate and its factors. */
function lrMemory(problem: Problem): number {
  const { a } = problem;
  return inPlaceMemory(problem, "band", 3 * a.matrix.rows * (arrangementOf(a, "band").width + 1));
}

function loadBand(
  { a, options }: Problem,
  matrix: Matrix,
  factor: number,
  observer: Observer,
): LrBand {
  const { width } = arrangementOf(a, "band");
  observer.form("band", bandSilhouette(matrix, width, width));
  return new LrBand(Band.from(matrix, width, 0, factor), options.reverse === true);
}

export const lr: Method = {
  ...realSymmetric,
  id: "lr",
  title: "Modified LR",
  when: "A few values at one end of a symmetric band matrix's spectrum, definite or not, without square roots.",
  source: "Soriano, 1982",
  options: [
    {
      name: "corner",
      type: "integer",
      default: 3,
      minimum: 2,
      maximum: 3,
      description: "The order of the trailing block whose smallest value is the shift.",
    },
    flag("reverse", "Work on the matrix with its rows and columns in reverse order."),
  ],
  memory: lrMemory,
  run(problem, observer) {
    const {
      a: { factored },
      options,
    } = problem;
    const iterate: MatrixIteration = (matrix, factor, wanted) => {
      const band = loadBand(problem, matrix, factor, observer);
      const weights = factored?.diagonal.map((entry) => entry * factor);
      if (factored && !options.reverse && weights?.every((weight) => weight > 0)) {
        band.adoptFactors(factored.lower, weights);
      }
      return modifiedLrValues(band, wanted, options.corner as number, observer);
    };
    return solveInPlace(problem, "band", startsFromTop(problem) ? -1 : 1, iterate, observer);
  },
};

export const lrCholesky: Method = {
  ...realSymmetric,
  id: "lr-cholesky",
  title: "Cholesky LR",
  when: "The lowest modes of a long, slender structure, in time and memory linear in its order.",
  source: "Rutishauser, 1990",
  options: [flag("shifts", "Without shifts, the plot shows the plain linear convergence.", true)],
  advice: "Without shifts, close values converge too slowly.",
  suits({ a, k, which, options }) {
    const { rows, positiveDiagonal } = a.structure;
    const lowest = k !== undefined && which === "smallest" && options.interval === undefined;
    if (!lowest || !positiveDiagonal || rows < LR_BID.leastOrder) return undefined;
    const { width } = arrangementOf(a, "band");
    if (width < 2 || width > LR_BID.widest || LEAST_ROWS_PER_VALUE_AND_DIAGONAL * k * width > rows)
      return undefined;
    const reason =
      `The matrix is symmetric and fits a band of half-width ${width}. ` +
      "Cholesky LR finds its lowest values without reducing it.";
    return { merit: "fastest", reason };
  },
  memory: lrMemory,
  run(problem, observer) {
    const shifts = problem.options.shifts === true;
    const iterate: MatrixIteration = (matrix, factor, wanted) =>
      choleskyLrValues(loadBand(problem, matrix, factor, observer), wanted, shifts, observer);
    return solveInPlace(problem, "band", startsFromTop(problem) ? -1 : 1, iterate, observer);
  },
};

export const profileQr: Method = {
  ...realSymmetric,
  id: "profile-qr",
  title: "Extended QR on the profile",
  when: "Many modes of a finite element matrix, or those in an interval, within its own profile.",
  source: "Ruess and Pahl, 2009",
  options: [
    flag(
      "precondition",
      "Diagonalize the blocks of rows that share a profile, in each cycle.",
      true,
    ),
    flag("correction", "Remove entries of the last row by Jacobi rotations, in each cycle.", true),
  ],
  memory: (problem) =>
    inPlaceMemory(problem, "profile", 2 * arrangementOf(problem.a, "profile").size),
  run(problem, observer) {
    const { precondition, correction } = problem.options;
    const plan = { precondition: precondition === true, correction: correction === true };
    const iterate: MatrixIteration = (matrix, factor, wanted) =>
      profileQrValues(new Skyline(matrix, convexProfile(matrix), factor), wanted, plan, observer);
    return solveInPlace(problem, "profile", 1, iterate, observer);
  },
};

export const parallelQr: Method = {
  task: "eig",
  id: "parallel-qr",
  title: "Parallel tridiagonal QR",
  when: "A few values of a very long tridiagonal matrix, with each sweep shared among threads.",
  source: "Bar-On and Codenotti, 1995",
  accepts: "a real symmetric or complex Hermitian matrix, best a tridiagonal one",
  stoppable: true,
  options: [
    {
      name: "blocks",
      type: "integer",
      minimum: 1,
      maximum: 1024,
      description:
        "The blocks of a sweep. By default a long matrix gets one more than there are threads.",
    },
  ],
  refuses: ({ a }) => refuseNonHermitian(a),
  memory: tridiagonalMemory,
  run(problem, observer) {
    const blocks = problem.options.blocks as number | undefined;
    const iterate: TridiagonalIteration = (t, _, wanted) =>
      parallelQrValues(t, wanted, blocks, observer);
    return solveTridiagonally(problem, 1, iterate, observer);
  },
  verify: verifyReduced,
};
