/** Square systems, solved to full accuracy with any approximate inverse: dense, band or sparse. */
import { type Action, estimateOneNorm } from "../factor/norm-estimate";
import { largestModulus, modulusAt } from "../factor/pivoting";
import { scaleLines } from "../factor/scaling";
import { scoped } from "../kernels/heap";
import { Dense } from "../matrix/dense";
import { clone, randomize } from "../matrix/transfer";
import { type Observer, unobserved } from "../observer";
import { Random } from "../random";
import { EPSILON } from "../scalar";
import { absoluteSums, largestSum } from "../structure/sums";
import { type Correction, MOST_PASSES, refine, type Refinement } from "./refinement";
import type { Residual } from "./residual";
import type { ScaledSystem } from "./system";

export interface Norms {
  readonly oneNorm: number;
  /** The 1-norm of each row. */
  readonly rowNorms: Float64Array;
  /** The most nonzeros in a row. */
  readonly longestRow: number;
}

export interface SquareSolution extends Refinement {
  /** The solution of the scaled system. */
  readonly x: Dense;
  /** Componentwise. */
  readonly backwardError: number;
  /** An estimate of ‖A‖₁‖A⁻¹‖₁. */
  readonly condition: number;
  /** The inverse cannot resolve A: no digit of `x` is sure. */
  readonly singular: boolean;
}

export interface BackwardErrors {
  /** The least relative change in each row of [A b] that makes x exact. */
  readonly rowwise: number;
  /** The same for each entry (Oettli and Prager, 1964). */
  readonly componentwise: number;
}

/** From this condition number on, a small residual may hide a singular matrix. */
const SUSPECT_CONDITION = 1e-4 / EPSILON;
const HOPELESS_ERROR = 0.01;

export function normsOf({ matrix, factor }: ScaledSystem): Norms {
  const { rows, cols } = absoluteSums(matrix, factor);
  return {
    oneNorm: largestSum(cols),
    rowNorms: rows.others.map((sum, i) => sum + rows.diagonal[i]),
    longestRow: 1 + rows.terms.reduce((most, terms) => Math.max(most, terms), 0),
  };
}

/** Solves, refines and estimates the condition. `inverse` approximates that of the scaled matrix. */
export function solveSquare(
  system: ScaledSystem,
  inverse: Action,
  passes: number,
  observer: Observer,
): SquareSolution {
  const norms = normsOf(system);
  const solveFor = (b: Dense, passes: number, observer: Observer): Refinement & { x: Dense } => {
    const x = clone(b);
    scoped(() => inverse.apply(x));
    const correct = (): Correction => {
      const residual = system.residualOf(b, x);
      const backwardError = backwardErrors(norms, b, x, residual).componentwise;
      inverse.apply(residual.values);
      return { step: residual.values, backwardError };
    };
    return { x, ...refine(x, correct, { passes }, observer) };
  };
  observer.stage("refinement");
  const solution = solveFor(system.b, passes, observer);
  const backwardError = scoped(() => {
    const residual = system.residualOf(system.b, solution.x);
    return backwardErrors(norms, system.b, solution.x, residual).componentwise;
  });
  observer.stage("condition-estimate");
  const condition = inverse.order === 0 ? 1 : Math.max(1, norms.oneNorm * estimateOneNorm(inverse));
  // A singular matrix lets a consistent B converge, but not a random one.
  const probeError = (): number => {
    const probe = randomize(Dense.allocate(inverse.order, 1, inverse.field), new Random(1));
    scaleLines(probe, norms.rowNorms);
    return solveFor(probe, MOST_PASSES, unobserved).forwardError;
  };
  const unresolved = condition > SUSPECT_CONDITION && !(scoped(probeError) < HOPELESS_ERROR);
  const singular =
    unresolved || (passes >= MOST_PASSES && !(solution.forwardError < HOPELESS_ERROR));
  return {
    ...solution,
    backwardError,
    condition,
    singular,
    forwardError: singular ? Infinity : solution.forwardError,
  };
}

/** The worst over the rows and the right-hand sides. A NaN anywhere makes them NaN. */
export function backwardErrors(
  { rowNorms }: Norms,
  b: Dense,
  x: Dense,
  { values, sizes }: Residual,
): BackwardErrors {
  let [rowwise, componentwise] = [0, 0];
  for (let j = 0; j < b.cols; j++) {
    const largest = largestModulus(x.column(j));
    for (let i = 0; i < b.rows; i++) {
      const misfit = modulusAt(values, i, j);
      if (misfit === 0) continue;
      const side = modulusAt(b, i, j);
      const whole = rowNorms[i] * largest + side;
      const own = sizes.re(i, j) + side;
      // A row whose terms are all rounding noise is judged by its norm (Arioli, Demmel and Duff, 1989).
      const noise = own <= b.rows * EPSILON * whole && misfit > Math.sqrt(EPSILON) * own;
      rowwise = Math.max(rowwise, misfit / whole);
      componentwise = Math.max(componentwise, misfit / (noise ? whole : own));
    }
  }
  return { rowwise, componentwise };
}
