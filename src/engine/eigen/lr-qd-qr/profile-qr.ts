/**
 * QR on a convex profile, with no reduction (Ruess and Pahl, 2009). A QR step keeps such a profile,
 * and as entries at its edge die away it shrinks. A cycle costs 8b²n multiplications.
 */
import { ProfileRotations } from "./profile-rotations";
import type { Skyline } from "../../matrix/skyline";
import type { Observer } from "../../observer";
import { EPSILON } from "../../scalar";
import type { Selection } from "../hermitian/bisection";
import { wilkinsonShift } from "../hermitian/tridiagonal-qr";
import { type QrIterate, solveByQr } from "./aim";
import type { FoundValues, Piece } from "./driver";
import { correctLastRow, precondition } from "./profile-extensions";

export interface ProfilePlan {
  readonly precondition: boolean;
  readonly correction: boolean;
}

/** Cycles without a deflation after which the last diagonal entry is given up as the shift. */
const STALL = 4;
/** The paper lets a row deflate at c·ε‖A‖ in cycle c. Unbounded, that would cost long runs digits. */
const MOST_SLACK = 64;
/** The profile is shown when each further quarter of the rows has deflated. */
const QUARTERS = ["profile", "profile-quarter", "profile-half", "profile-three-quarters"];

/** For a matrix of norm near 1, which is overwritten. */
export function profileQrValues(
  matrix: Skyline,
  selection: Selection,
  plan: ProfilePlan,
  observer: Observer,
): FoundValues {
  observer.stage("profile-qr");
  observer.form(QUARTERS[0], matrix);
  const found = solveByQr(new ProfileQr(matrix, plan, observer), selection, observer);
  if (found.values.length < matrix.rows) observer.form("profile-final", matrix);
  return found;
}

export class ProfileQr implements QrIterate {
  readonly aimedSteps = 4;
  readonly order: number;
  readonly norm: number;
  private readonly rotations: ProfileRotations;
  private cycles = 0;
  private deflated = 0;
  private quarter = 0;
  private stall = { row: -1, cycles: 0 };

  constructor(
    private readonly matrix: Skyline,
    private readonly plan: ProfilePlan,
    private readonly observer: Observer,
  ) {
    this.order = matrix.rows;
    this.norm = matrix.infinityNorm();
    this.rotations = new ProfileRotations(matrix);
  }

  lastBlock({ start, end }: Piece): number {
    const { matrix } = this;
    const slack = Math.max(1, Math.min(this.cycles, MOST_SLACK));
    if (this.largestInRow(end).size <= slack * EPSILON * this.norm) {
      matrix.detachLastRow(end);
      this.deflated++;
      return end;
    }
    let first = end;
    while (first > start && matrix.first[first] < first) first--;
    return first;
  }

  lastValue({ end }: Piece): number {
    return this.matrix.at(end, end);
  }

  countBelow(piece: Piece, x: number): number {
    return this.rotations.countBelow(x, piece);
  }

  step(piece: Piece, shift = this.ownShift(piece)): void {
    const { matrix, observer, plan, norm } = this;
    const { start, end } = piece;
    this.showProfile();
    this.rotations.qrStep(shift, piece);
    observer.count("profile-work", matrix.work(start, end));
    matrix.trim(start, end, EPSILON * norm);
    if (plan.precondition) precondition(matrix, piece, shift, EPSILON * norm);
    if (plan.correction) correctLastRow(matrix, end);
    this.cycles++;
    observer.step("profile-size", matrix.size());
    observer.step("profile-last-row", this.largestInRow(end).size / norm);
    observer.step("profile-cycle", this.deflated);
  }

  /** The last diagonal entry can stall midway between two values. */
  private ownShift({ end }: Piece): number {
    const { matrix } = this;
    if (this.stall.row !== end) this.stall = { row: end, cycles: 0 };
    if (this.stall.cycles++ < STALL) return matrix.at(end, end);
    this.observer.event("guard");
    const { col } = this.largestInRow(end);
    return wilkinsonShift(matrix.at(col, col), matrix.at(end, col), matrix.at(end, end));
  }

  /** Left of the diagonal. */
  private largestInRow(row: number): { col: number; size: number } {
    const largest = { col: row, size: 0 };
    for (let col = this.matrix.first[row]; col < row; col++) {
      const size = Math.abs(this.matrix.at(row, col));
      if (!(size <= largest.size)) [largest.col, largest.size] = [col, size];
    }
    return largest;
  }

  private showProfile(): void {
    const quarter = Math.floor((QUARTERS.length * this.deflated) / this.order);
    if (quarter > this.quarter) this.observer.form(QUARTERS[(this.quarter = quarter)], this.matrix);
  }
}
