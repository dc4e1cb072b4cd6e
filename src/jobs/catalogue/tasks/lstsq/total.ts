/** Total least squares, which lets A be in error as well as B: an option of the SVD method. */
import { householderQr } from "../../../../engine/factor/qr";
import { addScaled, copy, norm, scale } from "../../../../engine/kernels/entrywise";
import { productOf } from "../../../../engine/kernels/product";
import { formReflectors } from "../../../../engine/kernels/reflectors";
import { Dense } from "../../../../engine/matrix/dense";
import { load, toDense, toMatrix } from "../../../../engine/matrix/transfer";
import type { Observer } from "../../../../engine/observer";
import { hypot, scaleToward } from "../../../../engine/scalar";
import { partOutside } from "../../../../engine/svd/angles";
import { singularValuesOf } from "../../../../engine/svd/subspaces";
import { totalLeastSquares } from "../../../../engine/svd/total-least-squares";
import { check, ratio, roundingUnit } from "../../../checks";
import { Refusal } from "../../../failure";
import { parseNumberList } from "../../../options";
import type { Check } from "../../../result";
import { factNumber } from "../../common/answers";
import { entriesMemory } from "../../common/memory";
import { commonField, secondOperand } from "../../common/operands";
import type { Answer, Option, Problem } from "../../types";
import { rightHandSide, solutionAnswer, solutionOf } from "../solve/sides";

export const totalOptions: readonly Option[] = [
  {
    name: "total",
    decisive: true,
    type: "boolean",
    default: false,
    description: "Total least squares: finds the least change to both A and B that makes AX = B.",
  },
  {
    name: "row-weights",
    decisive: true,
    type: "text",
    description: "With total, a positive weight for each row of [A B], with commas between.",
  },
  {
    name: "column-weights",
    decisive: true,
    type: "text",
    description: "With total, a positive weight for each column of [A B], with commas between.",
  },
];

export function refuseTotal({ options }: Problem): string | undefined {
  if (!options.total) {
    const weighted = (options["row-weights"] ?? options["column-weights"]) !== undefined;
    return weighted ? "weights apply only with the option total" : undefined;
  }
  const regularized =
    options.damping || (options.rank ?? options.tolerance ?? options.noise) !== undefined;
  return regularized
    ? "the option total does not combine with damping, rank, noise or tolerance"
    : undefined;
}

/** Bytes for [A B] and its SVD, and for all of its right singular vectors. */
export function totalMemory(problem: Problem): number {
  const { rows, cols } = problem.a.matrix;
  const width = cols + rightHandSide(problem).cols;
  return entriesMemory(problem, 5 * rows * width + 6 * width ** 2);
}

export function runTotal(problem: Problem, observer: Observer): Answer {
  const { c, columnWeights, factor } = weightedData(problem);
  const unknowns = problem.a.matrix.cols;
  const fit = totalLeastSquares(c, unknowns, observer);
  if (!fit) {
    throw new Refusal(
      "Total least squares has no solution here: the least change to [A B] makes the columns of A dependent, and leaves B outside their span.",
    );
  }
  reweigh(fit.solution, columnWeights);
  return {
    ...solutionAnswer(toMatrix(fit.solution)),
    facts: [
      { name: "correction-norm", label: "Least change to [A B]", value: fit.correction / factor },
    ],
    warnings: fit.unique ? [] : ["Many solutions need as small a change; this is the shortest."],
  };
}

/**
 * With Z an orthonormal basis of the span of [X; −I], the least change that X needs is ‖CZ‖. It
 * must be that of the smallest singular values of C, and the span must be invariant under CᴴC.
 */
export function verifyTotal(problem: Problem, answer: Answer): Check[] {
  const { c, columnWeights, factor } = weightedData(problem);
  const x = toDense(solutionOf(problem, answer));
  reweigh(
    x,
    columnWeights.map((weight) => 1 / weight),
  );
  const stacked = Dense.zeros(c.cols, x.cols, c.field);
  copy(stacked.rowRange(0, x.rows), x);
  addScaled(stacked.block(x.rows, 0), Dense.identity(x.cols), -1);
  const z = formReflectors(householderQr(stacked));
  const image = productOf(c, z);
  const least = singularValuesOf(c).subarray(x.rows).reduce(hypot, 0);
  const stated = factNumber(answer, "correction-norm") * factor;
  const excess = Math.max(Math.abs(norm(image) - least), Math.abs(stated - least));
  const tilt = norm(partOutside(z, productOf(c.adjoint(), image)));
  const unit = roundingUnit(c, norm(c), factor);
  return [
    check(
      "least-correction",
      "|change that X needs − least possible| / (‖C‖ max(m, n) ε), for C = [A B]",
      ratio(excess, unit),
    ),
    check(
      "stationarity",
      "‖(I − ZZᴴ)CᴴCZ‖ / (‖C‖² max(m, n) ε), for Z spanning [X; −I]",
      ratio(tilt, unit * norm(c)),
    ),
  ];
}

/** factor·D[A B]T */
function weightedData(problem: Problem): { c: Dense; columnWeights: number[]; factor: number } {
  const { matrix, structure } = problem.a;
  const sides = rightHandSide(problem);
  const c = Dense.allocate(matrix.rows, matrix.cols + sides.cols, commonField(problem));
  const factor = scaleToward(Math.max(structure.largest, secondOperand(problem).structure.largest));
  load(c.columnRange(0, matrix.cols), matrix, factor);
  load(c.block(0, matrix.cols), sides, factor);
  const columnWeights = weightsOf(problem, "column-weights", c.cols);
  weightsOf(problem, "row-weights", c.rows).forEach((weight, i) => scale(c.row(i), weight));
  columnWeights.forEach((weight, j) => scale(c.column(j), weight));
  const again = scaleToward(norm(c));
  scale(c, again);
  return { c, columnWeights, factor: factor * again };
}

function weightsOf({ options }: Problem, name: string, count: number): number[] {
  if (options[name] === undefined) return new Array<number>(count).fill(1);
  const weights = parseNumberList(name, String(options[name]));
  if (weights.length === count && weights.every((weight) => weight > 0)) return weights;
  throw new Refusal(`The option ${name} must be ${count} positive numbers.`);
}

/** X ← T₁·X·T₂⁻¹, where T₁ and T₂ weigh the columns of A and of B. */
function reweigh(x: Dense, weights: readonly number[]): void {
  for (let i = 0; i < x.rows; i++) scale(x.row(i), weights[i]);
  for (let j = 0; j < x.cols; j++) scale(x.column(j), 1 / weights[x.rows + j]);
}
