import { norm } from "../../../../engine/kernels/entrywise";
import { scoped } from "../../../../engine/kernels/heap";
import { Dense } from "../../../../engine/matrix/dense";
import { entryBytes, forEachNonzero, type SparseMatrix } from "../../../../engine/matrix/matrix";
import { operatorBytes, toOperator } from "../../../../engine/matrix/operator";
import { Triplets } from "../../../../engine/matrix/sparse";
import { bandSilhouette, type Observer } from "../../../../engine/observer";
import { Random } from "../../../../engine/random";
import {
  type BandPlan,
  sparseBandBytes,
  SparseBandReduction,
} from "../../../../engine/reduce/sparse-band";
import type { ScaledSystem } from "../../../../engine/solve/system";
import { frobeniusNorm } from "../../../../engine/structure/analyse";
import {
  largestTriplets,
  minimizeResidual,
  mostCopies,
} from "../../../../engine/svd/block-householder";
import { adjointImageOf } from "../../../../engine/verify/norms";
import { check, ratio } from "../../../checks";
import type { Check } from "../../../result";
import { leastSquaresSystem, worstColumn } from "../../tasks/lstsq/system";
import { sidesMemory, solutionAnswer, solutionOf } from "../../tasks/solve/sides";
import { partialSvdAnswer } from "../few-values/answers";
import { verifyPartialSvd } from "../few-values/checks";
import {
  residualBound,
  scaledOperator,
  seedOption,
  toleranceOf,
  toleranceOption,
  totalCount,
  wantedCount,
} from "../few-values/problem";
import type { Answer, Method, Option, Problem } from "../../types";

/** Howell's bounds on the basis. */
const MOST_ROWS = 1500;
const STORE_BYTES = 1.6e9;
const SVD_BLOCK = 4;
/** Values this many tolerances apart may be copies of one. */
const COPY_GAP = 10;
/** Leaves the checks room for the rounding in the residuals that the band predicts. */
const MARGIN = 0.5;

const basisOption: Option = {
  name: "basis",
  type: "integer",
  minimum: 1,
  description: "The most rows N to reduce: by default 1500, or what fits in 1.6 GB.",
};

const shared = {
  id: "block-householder",
  title: "Sparse block Householder reduction",
  source: "Howell, 2009",
  accepts: "any real or complex matrix, best a sparse one",
  stoppable: true,
};

export const svdBlockHouseholder: Method = {
  ...shared,
  task: "svd",
  when: "The largest values of a sparse matrix, with bases that stay orthogonal by themselves; it never restarts, so it needs more memory than lanczos.",
  options: [
    toleranceOption,
    {
      name: "block",
      type: "integer",
      minimum: 1,
      maximum: 256,
      description:
        "The band's width K, and the most copies of a value that are sure to be found. By default 4, doubled while a value has that many.",
    },
    basisOption,
    {
      name: "start",
      type: "choice",
      default: "random",
      choices: ["random", "columns"],
      description:
        "Starting from A's first columns can miss the largest values of a reducible matrix.",
    },
    seedOption,
  ],
  refuses(problem) {
    const elsewhere = problem.which === "smallest" || problem.near !== undefined;
    return elsewhere && wantedCount(problem) < totalCount(problem)
      ? "it finds only the largest values"
      : undefined;
  },
  memory: (problem) => memoryOf(problem, SVD_BLOCK, 3 * wantedCount(problem)),
  run: findTriplets,
  verify: verifyPartialSvd,
};

export const lstsqBlockHouseholder: Method = {
  ...shared,
  task: "lstsq",
  when: "For a sparse matrix too large for QR, if it is well conditioned: A is only multiplied by.",
  options: [
    {
      ...toleranceOption,
      description: "It stops when ‖r‖ / ‖b‖ or ‖Aᴴr‖ / (‖A‖ ‖r‖) is this small.",
    },
    {
      name: "block",
      type: "integer",
      default: 1,
      minimum: 1,
      maximum: 256,
      description:
        "The band's width K. With 1 the iterates are those of LSQR, and the solution is the shortest.",
    },
    basisOption,
  ],
  memory: (problem) => memoryOf(problem, 1, 0) + sidesMemory(problem),
  run: solveLeastSquares,
  verify: verifyStoppingRule,
};

function planOf({ a: { structure }, options }: Problem, block: number): BandPlan {
  const { rows, cols, field } = structure;
  const affordable = Math.floor(STORE_BYTES / (2 * entryBytes(field) * (rows + cols + 1)));
  const limit = Number(options.basis ?? Math.min(MOST_ROWS, Math.max(block, affordable)));
  return { block, limit: Math.min(limit, rows, cols + 1) };
}

function memoryOf(problem: Problem, block: number, vectors: number): number {
  const { matrix, structure } = problem.a;
  const plan = planOf(problem, Number(problem.options.block ?? block));
  const results = entryBytes(structure.field) * vectors * (matrix.rows + matrix.cols);
  return sparseBandBytes(matrix, structure.field, plan) + 3 * operatorBytes(matrix) + results;
}

function basisWarning({ limit }: BandPlan, observer: Observer): string[] {
  if (observer.stopRequested()) return [];
  return [
    `The basis reached its limit of ${limit} rows. Raise the option basis, or the tolerance.`,
  ];
}

function findTriplets(problem: Problem, observer: Observer): Answer {
  const { a, options } = problem;
  const scaled = scaledOperator(a);
  const { factor, operator } = scaled;
  const residual = MARGIN * toleranceOf(problem) * scaled.norm;
  const goal = {
    count: wantedCount(problem),
    residual,
    factor,
    frobenius: frobeniusNorm(a.matrix, factor),
  };
  const attempt = (plan: BandPlan): Answer | undefined => {
    const random = options.start === "random" ? new Random(Number(options.seed)) : undefined;
    const reduction = new SparseBandReduction(a.matrix, factor, operator, plan, random);
    const found = largestTriplets(reduction, goal, observer);
    const converged = found.values.length === goal.count;
    const crowded =
      !reduction.complete && mostCopies(found.values, COPY_GAP * residual) >= plan.block;
    if (crowded && converged && options.block === undefined) return undefined;
    observer.form("sparse-band", bandSilhouette(reduction.rows, 0, plan.block));
    const answer = partialSvdAnswer(problem, scaled, { ...found, converged });
    const missed = `Blocks of ${plan.block} may have missed further copies of a repeated value.`;
    return {
      ...answer,
      facts: [
        { name: "basis", label: "Rows reduced, N", value: reduction.size },
        { name: "block", label: "Width of the band, K", value: plan.block },
        {
          name: "approximation-error",
          label: "Frobenius error at rank N",
          value: found.approximationError / factor,
        },
      ],
      warnings: [
        ...(answer.warnings ?? []),
        ...(converged ? [] : basisWarning(plan, observer)),
        ...(crowded ? [missed] : []),
      ],
    };
  };
  observer.stage("sparse-band");
  for (let block = Number(options.block ?? SVD_BLOCK); ; block *= 2) {
    const answer = scoped(() => attempt(planOf(problem, block)));
    if (answer) return answer;
    observer.event("restart", 2 * block);
  }
}

function solveLeastSquares(problem: Problem, observer: Observer): Answer {
  const system = leastSquaresSystem(problem, 0);
  const plan = planOf(problem, Number(problem.options.block));
  const goal = {
    tolerance: MARGIN * toleranceOf(problem),
    frobenius: frobeniusNorm(system.matrix, system.factor),
  };
  const x = Dense.zeros(system.matrix.cols, system.b.cols, system.b.field);
  let [converged, complete, basis] = [true, true, 0];
  observer.stage("sparse-band");
  for (let j = 0; j < x.cols && x.rows > 0; j++) {
    if (norm(system.b.column(j)) === 0) continue;
    scoped(() => {
      const bordered = withSideFirst(system, j);
      const reduction = new SparseBandReduction(bordered, 1, toOperator(bordered), plan);
      converged = minimizeResidual(reduction, x.column(j), goal, observer) && converged;
      complete &&= reduction.complete;
      basis = Math.max(basis, reduction.size);
    });
  }
  const warnings = converged ? [] : basisWarning(plan, observer);
  if (plan.block > 1 && !complete) {
    warnings.push(
      "If the columns are dependent, this need not be the shortest solution; block=1 finds that.",
    );
  }
  const facts = [{ name: "basis", label: "Rows reduced, N", value: basis }];
  return { ...solutionAnswer(system.toSolution(x)), converged, facts, warnings };
}

/** [b A] for one right-hand side, as scaled. */
function withSideFirst({ matrix, factor, b }: ScaledSystem, side: number): SparseMatrix {
  const triplets = new Triplets(matrix.rows, matrix.cols + 1, b.field);
  for (let i = 0; i < b.rows; i++) triplets.add(i, 0, b.re(i, side), b.im(i, side));
  forEachNonzero(matrix, (row, col, re, im) =>
    triplets.add(row, col + 1, factor * re, factor * im),
  );
  return triplets.toSparse();
}

/** Either measure being small makes x the exact minimizer for data that much changed (Paige and Saunders, 1982). */
function verifyStoppingRule(problem: Problem, answer: Answer): Check[] {
  const system = leastSquaresSystem(problem, 0);
  const { matrix, factor, b } = system;
  const size = frobeniusNorm(matrix, factor);
  const x = system.fromSolution(solutionOf(problem, answer));
  const r = system.residualOf(b, x).values;
  const gradient = adjointImageOf(toOperator(matrix, factor), r);
  const tolerance = toleranceOf(problem);
  const rounding = residualBound(problem) - tolerance;
  const worst = worstColumn(x, (j) => {
    const [side, solution, residual, slope] = [b, x, r, gradient].map((m) => norm(m.column(j)));
    const noise = rounding * (size * solution + side);
    return Math.min(
      ratio(residual, tolerance * side + noise),
      ratio(slope, size * (tolerance * residual + noise)),
    );
  });
  const measures = "the lesser of ‖r‖ / ‖b‖ and ‖Aᴴr‖ / (‖A‖ ‖r‖), over the tolerance and rounding";
  return [check("stopping-rule", measures, worst, 1)];
}
