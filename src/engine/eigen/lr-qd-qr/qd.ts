/**
 * Rutishauser's qd algorithm (1990, appendix) on a positive row {q₁, e₁, …, qₙ}, whose eigenvalues
 * are those of the tridiagonal matrix with diagonal qₖ + eₖ₋₁ and off-diagonal products qₖeₖ.
 * A stationary step takes a shift off, and a differential step without one drives each e to 0.
 * Neither subtracts anything but the shift, so every value keeps its digits.
 */
import type { Observer } from "../../observer";
import { type Tridiagonal, tridiagonalNorm } from "../../reduce/tridiagonal";
import { EPSILON, ROUNDOFF } from "../../scalar";
import { accept, NEGLIGIBLE, type QdArrays, transform } from "../../svd/dqds";
import { gershgorinInterval, type Selection } from "../hermitian/bisection";
import { deflateAll, type FoundValues, type Iteration, type Piece } from "./driver";
import { Harvest } from "./harvest";

export const QD_SHIFTS = ["inf", "safe", "halving"] as const;
export const QD_STEPS = ["stationary", "progressive"] as const;

export interface QdPlan {
  readonly shift?: (typeof QD_SHIFTS)[number];
  readonly step?: (typeof QD_STEPS)[number];
}

export interface QdRow {
  readonly q: Float64Array;
  /** n − 1 entries. */
  readonly e: Float64Array;
  /** What must be added to the row's eigenvalues to give those that it stands for. */
  readonly origin?: number;
}

export type Pair = readonly [below: Float64Array, above: Float64Array];

/** Rutishauser proves that this share of sup/n never fails in rounded arithmetic. */
const SAFE_SHARE = 0.88;

/**
 * The row of a tridiagonal matrix of norm near 1. One that is not definite is first shifted by
 * its Gershgorin bound, after which its values are accurate only relative to the norm.
 * @param pair the two off-diagonals of a matrix that is only similar to this symmetric one.
 */
export function rowOfTridiagonal(
  matrix: Tridiagonal,
  pair: Pair = [matrix.offDiagonal, matrix.offDiagonal],
): QdRow {
  const margin = 16 * EPSILON * (tridiagonalNorm(matrix) || 1);
  const row = eliminate(matrix.diagonal, pair, 0);
  if (row.q.every((pivot) => pivot > 0)) return row;
  return eliminate(matrix.diagonal, pair, gershgorinInterval(matrix, margin)[0]);
}

function eliminate(diagonal: Float64Array, [below, above]: Pair, origin: number): QdRow {
  const q = diagonal.map((entry) => entry - origin);
  const e = below.map((entry, k) => {
    const removed = (entry / q[k]) * above[k];
    q[k + 1] -= removed;
    return removed;
  });
  return { q, e, origin };
}

/** For a row whose largest entry is near 1, which is left as it is. */
export function qdValues(
  row: QdRow,
  selection: Selection,
  plan: QdPlan,
  observer: Observer,
): FoundValues {
  observer.stage("qd");
  if (row.origin) observer.event("guard");
  return deflateAll(new Qd(row, plan, observer), new Harvest(selection, row.q.length), observer);
}

/** LR − vI = L*R*, in differential form. Says whether the new row is positive. */
export function stationaryStep(
  { q, e, nextQ, nextE }: QdArrays,
  start: number,
  end: number,
  shift: number,
): boolean {
  let taken = shift;
  for (let k = start; k < end; k++) {
    const pivot = (nextQ[k] = q[k] - taken);
    if (!(pivot > 0)) return false;
    const share = e[k] / pivot;
    nextE[k] = share * q[k];
    taken = shift + share * taken;
  }
  return (nextQ[end] = q[end] - taken) >= 0;
}

/** RL − vI = L′R′ by the rhombus rules, whose differences cost small values their digits. */
function progressiveStep(
  { q, e, nextQ, nextE }: QdArrays,
  start: number,
  end: number,
  shift: number,
): boolean {
  let rest = q[start] - shift;
  for (let k = start; k < end; k++) {
    const pivot = (nextQ[k] = rest + e[k]);
    if (!(pivot > 0)) return false;
    nextE[k] = (e[k] / pivot) * q[k + 1];
    rest = q[k + 1] - nextE[k] - shift;
  }
  return (nextQ[end] = rest) >= 0;
}

class Qd implements Iteration, QdArrays {
  /** Within a cluster of m values, a shift of inf gains only a factor of e in m steps. */
  readonly stepsPerRow = 200;
  readonly q: Float64Array;
  readonly e: Float64Array;
  readonly nextQ: Float64Array;
  readonly nextE: Float64Array;
  readonly nextD: Float64Array;
  private readonly origin: number;
  /** The rows of the latest step, whose least eigenvalue lies between `inf` and `sup`. */
  private rows = { start: -1, end: -1 };
  private inf = 0;
  private sup = 0;
  private halved = 0;

  constructor(
    { q, e, origin = 0 }: QdRow,
    private readonly plan: QdPlan,
    private readonly observer: Observer,
  ) {
    [this.q, this.e, this.origin] = [q.slice(), e.slice(), origin];
    [this.nextQ, this.nextE, this.nextD] = [q.slice(), q.slice(), q.slice()];
  }

  lastBlock({ start, end, shifted }: Piece): number {
    const { q, e } = this;
    if (end === start || e[end - 1] <= NEGLIGIBLE * (shifted + q[end])) return end;
    let first = end - 1;
    while (first > start && e[first - 1] > NEGLIGIBLE * shifted) first--;
    return first;
  }

  lastValue({ end, shifted, lost }: Piece): number {
    return this.origin + (shifted + (this.q[end] + lost));
  }

  mayHoldWanted({ start, end, shifted, lost }: Piece, harvest: Harvest): boolean {
    const reach = harvest.window()[1] - this.origin - shifted - lost;
    return reach >= 0 && !(stationaryStep(this, start, end, reach) && this.nextQ[end] > 0);
  }

  step(piece: Piece): void {
    const { start, end } = piece;
    const { observer, e } = this;
    if (start !== this.rows.start || end !== this.rows.end) {
      this.rows = { start, end };
      this.halved = 0;
      this.measure();
    }
    const progressive = this.plan.step === "progressive";
    const attempt = progressive ? progressiveStep : stationaryStep;
    let shift = this.nextShift(piece);
    while (shift > 0 && !attempt(this, start, end, shift)) {
      observer.event("rejection");
      shift = this.halved = shift > ROUNDOFF * this.sup ? shift / 2 : 0;
    }
    if (shift > 0) accept(this, piece, shift);
    this.measure();
    if (!progressive || shift === 0) accept(this, piece, 0);
    observer.count("qd-pass", shift > 0 && !progressive ? 2 : 1);
    observer.step("total-shift", this.origin + piece.shifted);
    observer.step("qd-step", [e[end - 1], this.sup]);
  }

  /** Prepares a differential step without a shift, whose auxiliary d's give the bounds. */
  private measure(): void {
    const { start, end } = this.rows;
    transform(this, start, end, 0);
    let [sum, least] = [0, Infinity];
    for (let k = start; k <= end; k++) {
      const d = this.nextD[k];
      sum += 1 / d;
      if (d < least) least = d;
    }
    [this.inf, this.sup] = [1 / sum, least];
  }

  private nextShift({ start, end, shifted }: Piece): number {
    const length = end - start + 1;
    if (this.sup <= (ROUNDOFF * shifted) / length) return 0;
    if (this.plan.shift === "halving") return this.halve(start, end);
    if (this.plan.shift === "safe") return (SAFE_SHARE * this.sup) / length;
    return (1 - 4 * length * ROUNDOFF) * this.inf;
  }

  /** It starts again from the least q once the halves that remain could not add up to `inf`. */
  private halve(start: number, end: number): number {
    if (this.halved <= this.inf) {
      this.halved = this.q.subarray(start, end + 1).reduce((least, q) => Math.min(least, q));
    }
    return (this.halved /= 2);
  }
}
