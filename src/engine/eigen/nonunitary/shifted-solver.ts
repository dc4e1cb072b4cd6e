import type { Dense } from "../../matrix/dense";
import { type Complex, EPSILON, SMALLEST_NORMAL } from "../../scalar";
import { type HessenbergRows, rowNorm, zeroRows } from "./hessenberg-rows";

const LARGEST_ENTRY = 1e100;

/** Solves with H − λI by elimination with row exchanges, in O(n·band) time and memory. */
export class ShiftedSolver {
  /** U, with the reciprocal of each pivot on the diagonal and the row's multiplier before it. */
  private readonly factors: HessenbergRows;
  private readonly exchanged: Uint8Array;
  /** The row that waits for a pivot. */
  private readonly heldRe: Float64Array;
  private readonly heldIm: Float64Array;
  private readonly smallestPivot: number;

  constructor(private readonly h: HessenbergRows) {
    let reach = h.ends[0];
    const ends = h.ends.map((_, i) => (reach = Math.max(reach, h.ends[i + 1] ?? 0)));
    this.factors = zeroRows(ends, true);
    this.exchanged = new Uint8Array(h.order);
    this.heldRe = new Float64Array(h.order);
    this.heldIm = new Float64Array(h.order);
    this.smallestPivot = Math.max(EPSILON * rowNorm(h), Math.sqrt(SMALLEST_NORMAL));
  }

  factor(value: Complex): void {
    const { h, heldRe, heldIm, exchanged } = this;
    const { ends, origins, re, im } = this.factors;
    heldRe.fill(0).set(h.re.subarray(h.origins[0], h.origins[0] + h.ends[0] + 1));
    heldIm.fill(0).set(h.im.subarray(h.origins[0], h.origins[0] + h.ends[0] + 1));
    heldRe[0] -= value.re;
    heldIm[0] -= value.im;
    for (let i = 0; i < h.order; i++) {
      const row = origins[i];
      const next = h.origins[i + 1] ?? 0;
      const nextEnd = h.ends[i + 1] ?? -1;
      const below = nextEnd < 0 ? 0 : Math.abs(h.re[next + i]) + Math.abs(h.im[next + i]);
      const exchange = below > Math.abs(heldRe[i]) + Math.abs(heldIm[i]);
      exchanged[i] = Number(exchange);
      for (let j = i; j <= ends[i]; j++) {
        const newRe = j > nextEnd ? 0 : h.re[next + j] - (j === i + 1 ? value.re : 0);
        const newIm = j > nextEnd ? 0 : h.im[next + j] - (j === i + 1 ? value.im : 0);
        re[row + j] = exchange ? newRe : heldRe[j];
        im[row + j] = exchange ? newIm : heldIm[j];
        if (exchange) continue;
        heldRe[j] = newRe;
        heldIm[j] = newIm;
      }
      this.eliminate(i);
    }
  }

  /**
   * Overwrites the complex vector b with the x of (H − λI)·x = s·b, and returns the s that kept
   * it from overflow.
   */
  solve({ data, offset: real, imaginaryOffset }: Dense): number {
    const { order, ends, origins, re, im } = this.factors;
    const imaginary = real + imaginaryOffset;
    for (let i = 0; i + 1 < order; i++) {
      const pivot = i + this.exchanged[i];
      const other = i + 1 - this.exchanged[i];
      const at = origins[i] + i - 1;
      const pivotRe = data[real + pivot];
      const pivotIm = data[imaginary + pivot];
      data[real + i + 1] = data[real + other] - (re[at] * pivotRe - im[at] * pivotIm);
      data[imaginary + i + 1] = data[imaginary + other] - (re[at] * pivotIm + im[at] * pivotRe);
      data[real + i] = pivotRe;
      data[imaginary + i] = pivotIm;
    }
    let shrinkage = 1;
    for (let i = order - 1; i >= 0; i--) {
      const row = origins[i];
      let sumRe = data[real + i];
      let sumIm = data[imaginary + i];
      for (let j = i + 1; j <= ends[i]; j++) {
        sumRe -= re[row + j] * data[real + j] - im[row + j] * data[imaginary + j];
        sumIm -= re[row + j] * data[imaginary + j] + im[row + j] * data[real + j];
      }
      data[real + i] = sumRe * re[row + i] - sumIm * im[row + i];
      data[imaginary + i] = sumRe * im[row + i] + sumIm * re[row + i];
      if (!(Math.abs(data[real + i]) + Math.abs(data[imaginary + i]) > LARGEST_ENTRY)) continue;
      shrinkage /= LARGEST_ENTRY;
      for (let j = 0; j < order; j++) {
        data[real + j] /= LARGEST_ENTRY;
        data[imaginary + j] /= LARGEST_ENTRY;
      }
    }
    return shrinkage;
  }

  /** Clears column i of the held row by row i of U. */
  private eliminate(i: number): void {
    const { heldRe, heldIm } = this;
    const { ends, origins, re, im } = this.factors;
    const row = origins[i];
    const tiny = Math.abs(re[row + i]) + Math.abs(im[row + i]) < this.smallestPivot;
    const pivotRe = tiny ? this.smallestPivot : re[row + i];
    const pivotIm = im[row + i];
    const square = pivotRe * pivotRe + pivotIm * pivotIm;
    const inverseRe = (re[row + i] = pivotRe / square);
    const inverseIm = (im[row + i] = -pivotIm / square);
    const weightRe = (re[row + i - 1] = heldRe[i] * inverseRe - heldIm[i] * inverseIm);
    const weightIm = (im[row + i - 1] = heldRe[i] * inverseIm + heldIm[i] * inverseRe);
    for (let j = i + 1; j <= ends[i]; j++) {
      heldRe[j] -= weightRe * re[row + j] - weightIm * im[row + j];
      heldIm[j] -= weightRe * im[row + j] + weightIm * re[row + j];
    }
  }
}
