import { bisection } from "../../../../engine/eigen/hermitian/bisection";
import {
  decomposeHermitian,
  type HermitianPlan,
} from "../../../../engine/eigen/hermitian/decompose";
import { choleskyQr } from "../../../../engine/factor/cholesky-qr";
import { makeBlockReflector } from "../../../../engine/kernels/reflectors";
import { entryBytes } from "../../../../engine/matrix/matrix";
import type { Observer } from "../../../../engine/observer";
import {
  tridiagonalizeInTwoStages,
  type TwoStagePlan,
} from "../../../../engine/reduce/two-stage-tridiagonalize";
import { EPSILON } from "../../../../engine/scalar";
import type { Answer, Bid, Family, Method, Problem } from "../../types";
import { eigAnswer } from "./answer";
import { verifyHermitianEig } from "./hermitian-checks";
import {
  hermitianWarnings,
  isHermitian,
  isTridiagonal,
  refuseNonHermitian,
  symmetryWord,
} from "../../common/hermitian-input";
import { floorOption, isFewValues, selectionOf } from "./selection";
import { eigTask } from "./task";

/** From these orders on, two stages measure faster than one when no vectors are wanted. */
const TWO_STAGE_ORDER = { real: 2700, complex: 1800 };
/** Columns of workspace: panels, and the blocks of a merge. */
const WORKING_COLUMNS = 600;

const shared = {
  task: "eig",
  accepts: "a real symmetric or complex Hermitian matrix",
  refuses: ({ a }: Problem) => refuseNonHermitian(a),
};

function bid({ a }: Problem, merit: Bid["merit"], why: string): Bid | undefined {
  if (!isHermitian(a)) return undefined;
  const shape = isTridiagonal(a.structure) && a.matrix.rows > 2 ? " and tridiagonal" : "";
  return { merit, reason: `The matrix is ${symmetryWord(a)}${shape}. ${why}` };
}

/** Bytes for the working copy, unless the matrix is tridiagonal, and for so many more columns. */
function memoryWith({ a: { structure } }: Problem, columns: number): number {
  const working = isTridiagonal(structure) ? 0 : structure.rows + WORKING_COLUMNS;
  return entryBytes(structure.field) * structure.rows * (working + columns);
}

/** The vectors, and the copy of them that a merge or the result takes. */
function divideConquerColumns({ a, vectors }: Problem): number {
  return WORKING_COLUMNS + (vectors ? 2 * a.matrix.rows : 0);
}

/** Only its vectors can confirm a subset, unless the matrix is tridiagonal and can be counted on. */
export function subsetNeedsVectors({ a, vectors, k = Infinity, options }: Problem): boolean {
  const partial = k < a.matrix.rows || options.interval !== undefined;
  return vectors || (partial && !isTridiagonal(a.structure));
}

/** How many values an interval holds is not known beforehand, so they count as one. */
function bisectionColumns(problem: Problem): number {
  const order = problem.a.matrix.rows;
  const wanted = Math.min(order, problem.k ?? (problem.options.interval ? 1 : order));
  return 12 + (subsetNeedsVectors(problem) ? 2 * wanted : 0);
}

function bisectionPlan(problem: Problem): HermitianPlan {
  return { vectors: subsetNeedsVectors(problem), solver: bisection(selectionOf(problem)) };
}

function runWith({ a }: Problem, plan: HermitianPlan, observer: Observer): Answer {
  const { matrix, structure } = a;
  const { values, vectors, radii } = decomposeHermitian(matrix, structure, plan, observer);
  const reduction = isTridiagonal(structure) ? 0 : matrix.rows * EPSILON * structure.frobenius;
  const errorBounds = radii?.map((radius) => radius + reduction);
  const pairs = { values, vectors, errorBounds, totalValues: matrix.rows };
  return { ...eigAnswer(pairs, false), warnings: hermitianWarnings(a) };
}

const divideConquer: Method = {
  ...shared,
  id: "divide-conquer",
  title: "Divide and conquer",
  when: "The fastest way to all the eigenvectors of a Hermitian matrix.",
  source: "Cuppen, 1981",
  suits: (problem) =>
    bid(problem, "general", "Divide and conquer finds the whole spectrum fastest."),
  memory: (problem) => memoryWith(problem, divideConquerColumns(problem)),
  run: (problem, observer) => runWith(problem, { vectors: problem.vectors }, observer),
};

const gramPanel: TwoStagePlan["factorPanel"] = (panel) =>
  makeBlockReflector(choleskyQr(panel, { largestBlock: 16, threshold: 1 }));

const twoStageBisects = (problem: Problem): boolean => problem.vectors && isFewValues(problem);

const twoStage: Method = {
  ...shared,
  id: "two-stage",
  title: "Two-stage tridiagonalization",
  when: "For a large dense Hermitian matrix, when few vectors or none are wanted.",
  source: "Auckenthaler, Huckle and Wittmann, 2014",
  options: [
    {
      name: "bandwidth",
      type: "integer",
      default: 32,
      minimum: 1,
      maximum: 256,
      description: "The half-bandwidth of the intermediate band.",
    },
    {
      name: "panel",
      type: "choice",
      default: "householder",
      choices: ["householder", "cholesky-qr"],
      description: "How the first stage factors each panel.",
    },
  ],
  suits(problem) {
    const { structure } = problem.a;
    const large = structure.rows >= TWO_STAGE_ORDER[structure.field];
    if (!large || problem.vectors || isTridiagonal(structure)) return undefined;
    return bid(problem, "faster", "At this size its values come fastest by way of a band.");
  },
  memory(problem) {
    const columns = twoStageBisects(problem) ? bisectionColumns : divideConquerColumns;
    return memoryWith(problem, columns(problem) + (problem.vectors ? problem.a.matrix.rows : 0));
  },
  run(problem, observer) {
    const { vectors, options } = problem;
    const factorPanel = options.panel === "cholesky-qr" ? gramPanel : undefined;
    const stages = { width: options.bandwidth as number, vectors, factorPanel };
    const plan: HermitianPlan = {
      ...(twoStageBisects(problem) ? bisectionPlan(problem) : { vectors }),
      reduce: (a) => tridiagonalizeInTwoStages(a, stages, observer),
    };
    return runWith(problem, plan, observer);
  },
};

const bisect: Method = {
  ...shared,
  id: "bisection",
  title: "Bisection and inverse iteration",
  when: "For some of a Hermitian matrix's values, each with an enclosure, at a cost per value.",
  source: "Givens, 1954; Rutishauser, 1990",
  options: [floorOption],
  advice: "Inverse iteration can fail within a large cluster: use divide-conquer.",
  suits(problem) {
    if (!isFewValues(problem)) {
      return bid(problem, "fallback", "Bisection takes little memory, whatever the clustering.");
    }
    const merit = isTridiagonal(problem.a.structure) ? "fastest" : "faster";
    return bid(problem, merit, "Bisection finds just the values that are wanted.");
  },
  memory: (problem) => memoryWith(problem, bisectionColumns(problem)),
  run: (problem, observer) => runWith(problem, bisectionPlan(problem), observer),
  // Its error on a tridiagonal matrix does not grow with the order.
  verify: (problem, answer) => verifyHermitianEig(problem, answer, 1),
};

export const hermitianFamily: Family = {
  tasks: [eigTask],
  methods: [divideConquer, twoStage, bisect],
  labels: {
    tridiagonalization: "Tridiagonalization",
    "band-reduction": "Reduction to a band",
    "bulge-chasing": "Bulge chasing",
    bisection: "Bisection",
    "inverse-iteration": "Inverse iteration",
    band: "Band",
    tridiagonal: "Tridiagonal",
  },
  series: {
    "outside-band": {
      title: "Reduction to a band",
      step: "Panel",
      value: "Norm outside the band, relative",
      scale: "log",
    },
    "outside-tridiagonal": {
      title: "Bulge chasing",
      step: "Batch of sweeps",
      value: "Norm outside the tridiagonal, relative",
      scale: "log",
    },
    "sturm-staircase": {
      title: "Sturm counts",
      step: "Point across Gershgorin's interval",
      value: "Eigenvalues below",
      scale: "linear",
    },
    "bisection-width": {
      title: "Bisection of the first value",
      step: "Halving",
      value: "Width, relative to Gershgorin's interval",
      scale: "log",
    },
  },
};
