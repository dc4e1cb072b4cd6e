/**
 * Rutishauser's modified LR (Soriano, 1982): S − sD⁻¹ = L·D′·Lᵀ, then S ← Lᵀ·D·L and D ← D′.
 * It takes no square roots, so a shift may overshoot and leave a negative pivot. As published it
 * can lose every digit that way, so a step counts only if it passes a guard on signs and growth.
 */
import { Unsuitable } from "../../errors";
import { scoped } from "../../kernels/heap";
import { Dense } from "../../matrix/dense";
import type { Observer } from "../../observer";
import { EPSILON } from "../../scalar";
import { addShift } from "../../svd/dqds";
import type { Selection } from "../hermitian/bisection";
import { eigensystem } from "../schur/eigensystem";
import type { FoundValues, Piece } from "./driver";
import type { LrBand, LrSteps } from "./lr-band";

const LARGEST_GROWTH = 100;
/** After the proposed shift, those that leave these shares of its distance from the lower bound. */
const APPROACHES = [1, 1 / 2, 1 / 4, 1 / 8, 0];
/** Then those that lie these shares of the norm below that bound. */
const RETREATS = [6, 5, 4, 3, 2, 1, 0].map((power) => 4 ** -power);
const VALUES_ONLY = { vectors: false, sensitivity: false, witnesses: false, scaling: false };

/**
 * The band is overwritten.
 * @param corner the order of the trailing block that gives the shift.
 */
export function modifiedLrValues(
  band: LrBand,
  selection: Selection,
  corner: number,
  observer: Observer,
): FoundValues {
  observer.stage("lr");
  const iteration = new ModifiedLr(band, corner, observer);
  return band.deflate(iteration, selection, observer);
}

export class ModifiedLr implements LrSteps {
  readonly stepsPerRow = 30;
  private readonly rowSums: Float64Array;
  private steps = 0;

  constructor(
    private readonly band: LrBand,
    private readonly corner: number,
    private readonly observer: Observer,
  ) {
    this.rowSums = new Float64Array(band.order);
  }

  step(piece: Piece, proposed = this.proposeShift(piece)): void {
    const { band, observer } = this;
    const { end } = piece;
    const lowest = Math.max(piece.floor, band.floor) - piece.shifted;
    const trials = [
      ...APPROACHES.map((share) => (share === 1 ? proposed : lowest + share * (proposed - lowest))),
      ...RETREATS.map((share) => lowest - share * band.norm),
    ];
    const passed = trials.find((shift) => {
      const growth = this.growthAt(piece, shift, end);
      if (!(growth <= LARGEST_GROWTH)) observer.event("guard", growth);
      return growth <= LARGEST_GROWTH;
    });
    addShift(piece, passed ?? this.leastHarmful(piece, trials));
    if (band.pivot(end) * band.weights[end] < 0) observer.count("negative-pivot", 1);
    else if (passed !== undefined) piece.floor = Math.max(piece.floor, piece.shifted);
    this.recombine(piece);
    this.steps++;
    observer.step("total-shift", piece.shifted);
    observer.step("lr-step", band.lastRowSize(piece));
  }

  /** The least real part among the values of the trailing block of D·S. */
  private proposeShift({ start, end }: Piece): number {
    const { band } = this;
    const first = Math.max(start, end + 1 - this.corner);
    return scoped(() => {
      const block = Dense.zeros(end + 1 - first, end + 1 - first);
      for (let row = first; row <= end; row++) {
        for (let col = Math.max(first, row - band.width); col <= row; col++) {
          block.set(row - first, col - first, band.weights[row] * band.at(row, col));
          block.set(col - first, row - first, band.weights[col] * band.at(row, col));
        }
      }
      return Math.min(...eigensystem(block, VALUES_ONLY).values.re);
    });
  }

  /** Factors with the shift of least growth, whatever the signs, and returns it. */
  private leastHarmful(piece: Piece, trials: readonly number[]): number {
    const growths = trials.map((shift) => this.growthAt(piece, shift, piece.start) || Infinity);
    const least = Math.min(...growths);
    if (least === Infinity) throw new Unsuitable("breakdown", this.steps);
    const shift = trials[growths.indexOf(least)];
    this.growthAt(piece, shift, piece.start);
    this.observer.event("breakdown", least);
    return shift;
  }

  /**
   * Factors, and returns the largest diagonal entry that the factors' product would have either way
   * round if nothing cancelled, over the norm. A change of sign before row `checked` is infinite.
   */
  private growthAt(piece: Piece, shift: number, checked: number): number {
    const { band, rowSums } = this;
    const { factors, weights, width, norm } = band;
    const { start, end } = piece;
    this.observer.count("factorization", 1);
    if (band.factor(piece, shift, checked) >= 0) return Infinity;
    // An exact shift leaves a zero pivot, which could not serve as a weight.
    if (Math.abs(band.pivot(end) * weights[end]) < EPSILON ** 2 * norm) {
      factors[end * (width + 1)] = (EPSILON ** 2 * norm) / weights[end];
    }
    rowSums.fill(0, start, end + 1);
    let largest = 0;
    for (let j = start; j <= end; j++) {
      const pivot = Math.abs(band.pivot(j));
      let columnSum = Math.abs(weights[j]);
      for (let i = j + 1; i <= Math.min(end, j + width); i++) {
        const multiplier = factors[i + j * width];
        rowSums[i] += multiplier * multiplier * pivot;
        columnSum += multiplier * multiplier * Math.abs(weights[i]);
      }
      largest = Math.max(largest, Math.abs(weights[j]) * (rowSums[j] + pivot), pivot * columnSum);
    }
    return largest / norm;
  }

  /** Only the product of successive D's converges, so powers of two bring each weight near 1. */
  private recombine(piece: Piece): void {
    const { band } = this;
    const { scales, weights } = band;
    for (let i = piece.start; i <= piece.end; i++) {
      const size = Math.abs(band.pivot(i));
      let scale = 1;
      while (size > 2 * scale * scale) scale *= 2;
      while (2 * size < scale * scale) scale /= 2;
      scales[i] = scale;
    }
    band.multiply(piece);
    for (let i = piece.start; i <= piece.end; i++)
      weights[i] = band.pivot(i) / scales[i] / scales[i];
  }
}
