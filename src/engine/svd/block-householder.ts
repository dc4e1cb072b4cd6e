/** The largest singular triplets, and least squares, from a growing part of Howell's (2009) band. */
import { copy, norm, scale } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { multiplyAdd, productOf } from "../kernels/product";
import { selectColumns } from "../krylov/ritz";
import { Dense } from "../matrix/dense";
import { clone } from "../matrix/transfer";
import type { Observer } from "../observer";
import type { SparseBandReduction } from "../reduce/sparse-band";
import { EPSILON } from "../scalar";
import type { SingularVectors } from "./bidiagonal-solver";
import { decomposeDense } from "./decompose";

/** The band grows by this factor between two of its decompositions, which cost N³. */
const GROWTH = 1.15;

export interface TripletGoal {
  readonly count: number;
  /** The residual at which a triplet is accepted. */
  readonly residual: number;
  /** ‖A‖_F and the factor that A was scaled by, for the plots. */
  readonly frobenius: number;
  readonly factor: number;
}

export interface Triplets {
  /** Descending: those of the wanted values that have converged. */
  readonly values: Float64Array;
  readonly vectors: SingularVectors;
  /** ‖A − Q·B̂·Pᴴ‖_F, which cancellation blurs below √ε‖A‖_F. */
  readonly approximationError: number;
}

/** Grows the band to `least` rows, and on until `settled` says so or it can grow no more. */
function grow(
  reduction: SparseBandReduction,
  least: number,
  settled: () => boolean,
  observer: Observer,
): void {
  for (let next = least; ; next = GROWTH * reduction.size) {
    do if (!reduction.exhausted) reduction.advance();
    while (reduction.size < next && !reduction.exhausted && !observer.stopRequested());
    if (scoped(settled) || reduction.exhausted || observer.stopRequested()) return;
  }
}

/** A triplet (σ, x, y) of B̂ gives Aᴴu = σv exactly, and ‖Av − σu‖ is the remainder times y. */
export function largestTriplets(
  reduction: SparseBandReduction,
  goal: TripletGoal,
  observer: Observer,
): Triplets {
  const { count, frobenius, factor } = goal;
  const examine = (): { values: Float64Array; residuals: Float64Array } & SingularVectors => {
    const svd = decomposeDense(reduction.rows, { vectors: true });
    const { left, right } = svd.vectors as SingularVectors;
    const values = svd.values.slice(0, count);
    const misfits = productOf(reduction.remainder, right.columnRange(0, values.length));
    return { values, left, right, residuals: values.map((_, j) => norm(misfits.column(j))) };
  };
  const errorLeft = (): number =>
    reduction.complete ? 0 : Math.sqrt(Math.max(0, frobenius ** 2 - norm(reduction.rows) ** 2));
  const settled = (): boolean => {
    const { values, residuals } = examine();
    const unscale = (value: number): number => value / factor;
    observer.step("band-error", unscale(errorLeft()), reduction.size);
    observer.step("band-values", values.map(unscale), reduction.size);
    observer.step("band-residuals", residuals.map(unscale), reduction.size);
    const accepted = residuals.filter((residual) => residual <= goal.residual).length;
    observer.progress(accepted / count);
    return accepted === count;
  };
  grow(reduction, count, settled, observer);
  const { values, residuals, left, right } = examine();
  const kept = [...values.keys()].filter((j) => residuals[j] <= goal.residual);
  return {
    values: Float64Array.from(kept, (j) => values[j]),
    vectors: {
      left: reduction.expand("left", selectColumns(left, kept)),
      right: reduction.expand("right", selectColumns(right, kept)),
    },
    approximationError: errorLeft(),
  };
}

/** The most copies of one value, but for the last: more of that would change no value that is shown. */
export function mostCopies(values: Float64Array, gap: number): number {
  let most = 0;
  for (let first = 0, j = 1; j < values.length; j++) {
    if (values[j - 1] - values[j] <= gap) continue;
    most = Math.max(most, j - first);
    first = j;
  }
  return most;
}

/**
 * Minimizes ‖b − Ax‖, from the reduction of [b A]. That turns b into the band's first column f
 * and A into the rest, H. With t = f − Hy, ‖b − Ax‖ = ‖t‖ and ‖Aᴴ(b − Ax)‖ = ‖Hᴴt‖.
 * Returns whether either met the tolerance, relative to ‖b‖ or to ‖A‖_F‖t‖.
 */
export function minimizeResidual(
  reduction: SparseBandReduction,
  x: Dense,
  { tolerance, frobenius }: { tolerance: number; frobenius: number },
  observer: Observer,
): boolean {
  const y = Dense.zeros(x.rows + 1, 1, x.field);
  let converged = false;
  const settled = (): boolean => {
    const { rows, size, complete } = reduction;
    // Until the end, the last columns still have entries below the finished rows.
    const end = complete ? rows.cols : size;
    const t = clone(rows.column(0));
    const side = norm(t);
    if (end > 1) {
      copy(y.rowRange(1, end), shortestMinimizer(rows.columnRange(1, end), t));
      multiplyAdd(t, rows.columnRange(1, end), y.rowRange(1, end), -1);
    }
    const gradient = norm(productOf(rows.columnRange(1, rows.cols).adjoint(), t));
    const measures = [norm(t) / side, gradient === 0 ? 0 : gradient / (frobenius * norm(t))];
    observer.step("band-least-squares", measures, size);
    observer.progress(
      Math.max(0, Math.min(1, Math.log(Math.min(...measures)) / Math.log(tolerance))),
    );
    return (converged = complete || Math.min(...measures) <= tolerance);
  };
  grow(reduction, 1, settled, observer);
  copy(x, reduction.expand("right", y).block(1, 0));
  return converged;
}

/** H⁺f, with the singular values at rounding level taken for zero. */
function shortestMinimizer(h: Dense, f: Dense): Dense {
  const { values, vectors } = decomposeDense(h, { vectors: true });
  const { left, right } = vectors as SingularVectors;
  const weights = productOf(left.adjoint(), f);
  const noise = 4 * Math.sqrt(h.rows) * EPSILON * values[0];
  values.forEach((value, j) => scale(weights.row(j), value > noise ? 1 / value : 0));
  return productOf(right, weights);
}
