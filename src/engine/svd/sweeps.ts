/** The QR sweeps on a bidiagonal block, and the tests for splitting it (Demmel and Kahan, 1990). */
import { Rotation, type RotationSequence } from "../kernels/rotations";
import type { Bidiagonal } from "../reduce/bidiagonal";
import { twoByTwoValues } from "./bidiagonal-solver";

/**
 * An unreduced block, always swept from its first entry to its last. To sweep upward, `reverse`
 * it: that is a transpose, so left and right rotations change places.
 */
export class Block implements Bidiagonal {
  readonly diagonal: Float64Array;
  readonly offDiagonal: Float64Array;
  private direction = 1;
  private readonly fromRight = new Rotation();
  private readonly fromLeft = new Rotation();

  /** Rows `start` to `end`, inclusive, sharing the matrix's entries. */
  constructor(
    matrix: Bidiagonal,
    private start: number,
    end: number,
    private left: RotationSequence,
    private right: RotationSequence,
  ) {
    this.diagonal = matrix.diagonal.subarray(start, end + 1);
    this.offDiagonal = matrix.offDiagonal.subarray(start, end);
  }

  reverse(): void {
    this.diagonal.reverse();
    this.offDiagonal.reverse();
    this.start += this.direction * this.offDiagonal.length;
    this.direction = -this.direction;
    [this.left, this.right] = [this.right, this.left];
  }

  /** How far the end is from converging: the last off-diagonal over its neighbour. */
  endRatio(): number {
    const last = this.offDiagonal.length;
    return Math.abs(this.offDiagonal[last - 1] / this.diagonal[last]);
  }

  /** Zeroes one off-diagonal that no singular value would miss, if there is one. */
  split(tolerance: number): boolean {
    const { diagonal: d, offDiagonal: e } = this;
    let found = this.endRatio() <= tolerance ? e.length - 1 : -1;
    let mu = Math.abs(d[0]);
    for (let j = 0; j < e.length && found < 0; j++) {
      if (Math.abs(e[j]) <= tolerance * mu) found = j;
      mu = Math.abs(d[j + 1]) * (mu / (mu + Math.abs(e[j])));
    }
    if (found >= 0) e[found] = 0;
    return found >= 0;
  }

  /** With no shift, one entry of each step is zero by construction and nothing is subtracted. */
  zeroShiftSweep(): void {
    const { diagonal: d, offDiagonal: e, fromRight, fromLeft } = this;
    fromRight.cosine = fromLeft.cosine = 1;
    for (let i = 0; i < e.length; i++) {
      const r = fromRight.eliminate(fromRight.cosine * d[i], e[i]);
      if (i > 0) e[i - 1] = fromLeft.sine * r;
      d[i] = fromLeft.eliminate(fromLeft.cosine * r, fromRight.sine * d[i + 1]);
      this.record(i);
    }
    const h = fromRight.cosine * d[e.length];
    d[e.length] = fromLeft.cosine * h;
    e[e.length - 1] = fromLeft.sine * h;
  }

  /** One implicit QR step on BᵀB − shift²·I, chasing a bulge down the block. */
  shiftedSweep(shift: number): void {
    const { diagonal: d, offDiagonal: e, fromRight, fromLeft } = this;
    let f = (Math.abs(d[0]) - shift) * (Math.sign(d[0]) + shift / d[0]);
    let bulge = e[0];
    for (let i = 0; i < e.length; i++) {
      const r = fromRight.eliminate(f, bulge);
      if (i > 0) e[i - 1] = r;
      const { cosine, sine } = fromRight;
      const above = cosine * e[i] - sine * d[i];
      const next = cosine * d[i + 1];
      d[i] = fromLeft.eliminate(cosine * d[i] + sine * e[i], sine * d[i + 1]);
      f = fromLeft.cosine * above + fromLeft.sine * next;
      d[i + 1] = fromLeft.cosine * next - fromLeft.sine * above;
      if (i + 1 < e.length) {
        bulge = fromLeft.sine * e[i + 1];
        e[i + 1] *= fromLeft.cosine;
      }
      this.record(i);
    }
    e[e.length - 1] = f;
  }

  /** Diagonalizes a block [f g; 0 h] in closed form. */
  solveOrderTwo(): void {
    const { diagonal: d, offDiagonal: e, fromRight, fromLeft } = this;
    const reversed = Math.abs(d[0]) < Math.abs(d[1]);
    if (reversed) this.reverse();
    const [f, g, h] = [d[0], e[0], d[1]];
    const [larger] = twoByTwoValues(f, g, h);
    // The right vector's slope is (σ² − f²)/(fg), with σ − |f| rewritten as a sum.
    const excess = (side: number): number => g / (Math.hypot(side, g) + side) / 2;
    const rise = excess(Math.abs(f) + Math.abs(h)) + excess(Math.abs(f) - Math.abs(h));
    fromRight.eliminate(f, (larger + Math.abs(f)) * rise);
    const { cosine, sine } = fromRight;
    const sign = Math.sign(fromLeft.eliminate(f * cosine + g * sine, h * sine));
    this.record(0);
    d[0] = sign * larger;
    d[1] = (f / d[0]) * h;
    e[0] = 0;
    if (reversed) this.reverse();
  }

  private record(i: number): void {
    const { fromRight, fromLeft, direction } = this;
    const column = this.start + direction * i;
    this.right.add(column, column + direction, fromRight.cosine, fromRight.sine);
    this.left.add(column, column + direction, fromLeft.cosine, fromLeft.sine);
  }
}
