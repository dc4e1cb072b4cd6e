import { bandCholesky, bandCholeskyInverse } from "../../../../engine/band/factor";
import { type BandInverse, invertBand } from "../../../../engine/band/inverse";
import {
  actingInUserOrder,
  inBandOrder,
  orderForBand,
  widest,
} from "../../../../engine/band/ordering";
import { factorBySeparators, mostPartitions } from "../../../../engine/band/separator";
import { Unsuitable } from "../../../../engine/errors";
import { scoped } from "../../../../engine/kernels/heap";
import { availableThreads } from "../../../../engine/kernels/pool";
import { Band, bandBytes } from "../../../../engine/matrix/band";
import type { Matrix } from "../../../../engine/matrix/matrix";
import { bandSilhouette, type Observer } from "../../../../engine/observer";
import { EPSILON } from "../../../../engine/scalar";
import { solveSquare } from "../../../../engine/solve/square";
import { absoluteSums, type LineSums } from "../../../../engine/structure/sums";
import { Misfit } from "../../../failure";
import { plotPivots } from "../../tasks/factor/factors";
import { LEAST_SQUARES_ADVICE, refinedAnswer, refinementOptions } from "../../tasks/solve/refined";
import { sidesMemory } from "../../tasks/solve/sides";
import { scaledSystem } from "../../tasks/solve/task";
import type { Answer, Method, Operand, Problem } from "../../types";
import { bandFacts, halfBandwidth, narrowBid, userRow } from "./banding";

/** From this ratio of order to half-bandwidth on, band elimination measures faster than dense. */
const NARROWNESS = 10;

/** Factors the matrix in the band's order, times `factor`. */
type Factorization = (
  matrix: Matrix,
  factor: number,
) => BandInverse & Pick<Answer, "facts" | "warnings">;

function solveWith(problem: Problem, factorize: Factorization, observer: Observer): Answer {
  const ordering = orderForBand(problem.a);
  const system = scaledSystem(problem);
  const {
    inverse,
    pivots,
    facts = [],
    warnings = [],
  } = factorize(inBandOrder(problem.a.matrix, ordering), system.factor);
  const solution = solveSquare(
    system,
    actingInUserOrder(inverse, ordering),
    problem.options.passes as number,
    observer,
  );
  const answer = refinedAnswer(problem, system, solution, pivots);
  return {
    ...answer,
    facts: [...(answer.facts ?? []), ...facts, ...bandFacts(ordering)],
    warnings: [...warnings, ...(answer.warnings ?? [])],
  };
}

/** The inverse by Cholesky's method, if the matrix is positive definite. */
function definiteInverse(a: Operand, matrix: Matrix, factor: number): BandInverse | undefined {
  if (!a.structure.hermitian || !a.structure.positiveDiagonal) return undefined;
  const l = Band.from(matrix, orderForBand(a).widths[0].lower, 0, factor);
  if (bandCholesky(l) >= 0) return undefined;
  const pivots = new Float64Array(l.order).map((_, j) => l.entries.re(j, j) ** 2 / factor);
  return { inverse: bandCholeskyInverse(l), pivots };
}

function generalInverse(a: Operand, matrix: Matrix, factor: number): BandInverse {
  const ordering = orderForBand(a);
  try {
    return invertBand(matrix, ordering.widths[0], factor);
  } catch (error) {
    if (!(error instanceof Unsuitable)) throw error;
    throw new Misfit(
      `The matrix is singular: the pivot of column ${userRow(ordering, error.index)} is zero.`,
      LEAST_SQUARES_ADVICE,
    );
  }
}

export const solveBand: Method = {
  task: "solve",
  id: "band",
  title: "Band elimination",
  when: "For a narrow band, or a sparse matrix that can be reordered to one; time and memory grow as the order.",
  source: "Martin and Wilkinson, 1965 and 1967",
  accepts: "any nonsingular real or complex matrix",
  options: refinementOptions,
  suits: ({ a }) =>
    narrowBid(
      orderForBand(a),
      a.matrix.rows,
      NARROWNESS,
      "fastest",
      "elimination stays within the band",
    ),
  memory(problem) {
    const { rows, field, hermitian } = problem.a.structure;
    const [{ lower, upper }] = orderForBand(problem.a).widths;
    return bandBytes(rows, (hermitian ? 3 : 2) * lower + upper + 2, field) + sidesMemory(problem);
  },
  run(problem, observer) {
    const { a } = problem;
    const [{ lower, upper }] = orderForBand(a).widths;
    observer.form("band", bandSilhouette(a.matrix, lower, upper));
    observer.stage("elimination");
    const factorize: Factorization = (matrix, factor) => {
      const definite = definiteInverse(a, matrix, factor);
      const found = definite ?? generalInverse(a, matrix, factor);
      plotPivots(found.pivots, observer);
      const value = definite ? "Cholesky" : "LU with partial pivoting";
      return { ...found, facts: [{ name: "factorization", label: "Factorization", value }] };
    };
    return solveWith(problem, factorize, observer);
  },
};

function dominates({ diagonal, others, terms }: LineSums): boolean {
  return diagonal.every((size, i) => size >= others[i] * (1 - terms[i] * EPSILON));
}

function separate({ a, options }: Problem, observer: Observer): Factorization {
  const ordering = orderForBand(a);
  const width = widest(ordering.widths);
  const asked = Number(options.partitions ?? availableThreads());
  const count = Math.min(asked, mostPartitions(a.matrix.rows, width));
  return (matrix, factor) => {
    const warnings: string[] = [];
    if (count < asked && options.partitions !== undefined) {
      warnings.push(
        `The order and bandwidth leave room for only ${count} of the ${asked} partitions.`,
      );
    }
    const { rows, cols } = absoluteSums(matrix, factor);
    if (!dominates(rows) && !dominates(cols) && scoped(() => !definiteInverse(a, matrix, factor))) {
      warnings.push(
        "The matrix is neither diagonally dominant nor positive definite, so elimination without pivoting may be unstable. The method band pivots.",
      );
    }
    const rowNorms = rows.others.map((sum, i) => sum + rows.diagonal[i]);
    try {
      const found = factorBySeparators(matrix, factor, rowNorms, { width, count }, observer);
      plotPivots(found.pivots, observer);
      warnings.forEach(() => observer.event("guard"));
      return {
        ...found,
        warnings,
        facts: [{ name: "partitions", label: "Partitions", value: count }],
      };
    } catch (error) {
      if (!(error instanceof Unsuitable)) throw error;
      const where =
        error.defect === "singular" ? "a separator" : `row ${userRow(ordering, error.index)}`;
      throw new Misfit(
        `The pivot of ${where} is zero to working precision.`,
        "The method band pivots, and takes any nonsingular matrix.",
      );
    }
  };
}

export const solveSeparator: Method = {
  task: "solve",
  id: "separator",
  title: "Single-width separators",
  when: "Shares a long dominant or definite band among threads; beyond two partitions the work grows up to fourfold.",
  source: "Arbenz, 1996",
  accepts: "a real or complex band that is diagonally dominant or positive definite",
  options: [
    {
      name: "partitions",
      type: "integer",
      minimum: 1,
      maximum: 4096,
      description:
        "The number of interiors that are eliminated independently; by default, one for each thread.",
    },
    ...refinementOptions,
  ],
  memory(problem) {
    const { rows, field } = problem.a.structure;
    const spikes = Number(problem.options.partitions ?? availableThreads()) > 2 ? 8 : 0;
    return bandBytes(rows, (2 + spikes) * halfBandwidth(problem.a), field) + sidesMemory(problem);
  },
  run: (problem, observer) => solveWith(problem, separate(problem, observer), observer),
};
