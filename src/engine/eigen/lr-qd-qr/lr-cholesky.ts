/**
 * The Cholesky LR transformation with shifts (Rutishauser, 1990): A − dI = RᵀR, then A ← RRᵀ.
 * A shift must stay below the smallest value, so the values come out in ascending order.
 */
import type { Observer } from "../../observer";
import { EPSILON, hypot } from "../../scalar";
import { addShift } from "../../svd/dqds";
import type { Selection } from "../hermitian/bisection";
import { type FoundValues, type Piece, wholePiece } from "./driver";
import type { LrBand, LrSteps } from "./lr-band";

const MOST_HALVINGS = 2;
/** Without shifts the rate is the square root of a ratio of values, and may be close to 1. */
const STEPS_PER_ROW = { shifted: 30, plain: 3000 };

/** The band is overwritten. */
export function choleskyLrValues(
  band: LrBand,
  selection: Selection,
  shifts: boolean,
  observer: Observer,
): FoundValues {
  observer.stage("lr-cholesky");
  const iteration = new CholeskyLr(band, shifts, observer);
  return band.deflate(iteration, selection, observer);
}

export class CholeskyLr implements LrSteps {
  readonly stepsPerRow: number;
  private readonly definite: boolean;

  constructor(
    private readonly band: LrBand,
    private readonly shifts: boolean,
    private readonly observer: Observer,
  ) {
    this.stepsPerRow = shifts ? STEPS_PER_ROW.shifted : STEPS_PER_ROW.plain;
    this.definite = band.factor(wholePiece(band.order), 0) < 0;
  }

  step(piece: Piece): void {
    const { band, observer } = this;
    const mustLift = !this.definite && piece.floor === -Infinity;
    if (mustLift) observer.event("guard");
    const shift = this.factorBelow(piece, mustLift ? band.floor : this.proposeShift(piece));
    // R is the transpose of L with its rows scaled by the roots of the pivots.
    for (let i = piece.start; i <= piece.end; i++) band.scales[i] = Math.sqrt(band.pivot(i));
    band.multiply(piece);
    addShift(piece, shift);
    piece.floor = piece.shifted;
    observer.step("total-shift", piece.shifted);
    observer.step("lr-step", band.lastRowSize(piece));
  }

  /** Each diagonal entry, and the last 2 × 2 block's lower value, bound the smallest from above. */
  private proposeShift({ start, end }: Piece): number {
    if (!this.shifts) return 0;
    const { band } = this;
    const [before, last] = [band.at(end - 1, end - 1), band.at(end, end)];
    const larger = (before + last) / 2 + hypot((before - last) / 2, band.at(end, end - 1));
    let shift = larger > 0 ? (before * last - band.at(end, end - 1) ** 2) / larger : 0;
    for (let i = start; i <= end; i++) shift = Math.min(shift, band.at(i, i));
    return shift;
  }

  /** Lowers the shift until the factorization succeeds, and returns the one that did. */
  private factorBelow(piece: Piece, shift: number): number {
    const { band, observer } = this;
    const rounding = EPSILON * band.norm;
    let [corrections, halvings, retreat] = [0, 0, 2 * rounding];
    for (let failed; retreat < Infinity;) {
      observer.count("factorization", 1);
      if ((failed = band.factor(piece, shift)) < 0) break;
      observer.event(shift > 0 ? "rejection" : "guard");
      // A failure in the last row alone bounds the smallest value from below, usually sharply.
      const corrected = failed === piece.end ? shift + band.pivot(failed) : 0;
      if (corrected > 0 && corrections < 2) shift = corrected - rounding * corrections++;
      else if (shift > 0) [shift, corrections] = [halvings++ < MOST_HALVINGS ? shift / 2 : 0, 0];
      else shift -= retreat *= 2;
    }
    return shift;
  }
}
