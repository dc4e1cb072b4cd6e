import { Unsuitable } from "../errors";
import { multiplyAdd } from "../kernels/product";
import { divide, SMALLEST_NORMAL } from "../scalar";
import { Front, PIVOT_THRESHOLD } from "./front";

/** L·D·U with threshold pivoting. W = (D·U)ᴴ during elimination, and Uᴴ after it. */
export class GeneralFront extends Front {
  override eliminate(): void {
    super.eliminate();
    const { order } = this;
    const spare = order + this.summed;
    for (let k = 0; k < this.eliminated; k++) {
      const { re, im } = this.inverse.diagonal.get(this.firstStep + k);
      this.gather(this.at(k + 1, spare), this.at(k + 1, order + k), 1, order - k - 1, 1);
      this.combine(order + k, spare, k + 1, re, -im);
    }
  }

  protected tryPivot(col: number): boolean {
    const { data, plane, order, eliminated: k } = this;
    const spare = order + this.summed;
    this.gather(this.at(k, spare), this.at(k, col), 1, order - k, 1);
    this.catchUp(spare, 0, order, col);
    const largest = this.largest(spare, k, order);
    if (largest < SMALLEST_NORMAL) throw new Unsuitable("singular", this.firstStep + k);
    const row = this.bestSummedRow(spare);
    if (row < 0 || this.modulusAt(this.at(row, spare)) < PIVOT_THRESHOLD * largest) return false;
    this.bringForward(row, col);
    const pivot = this.at(k, spare);
    const reciprocal = divide(1, { re: data[pivot], im: plane ? data[pivot + plane] : 0 });
    this.gather(this.at(k, order + k), this.at(k, k), order, order - k, -1);
    this.catchUp(order + k, order, 0, k);
    this.combine(k, spare, k + 1, reciprocal.re, reciprocal.im);
    this.inverse.diagonal.set(this.firstStep + k, 0, reciprocal);
    this.eliminated++;
    return true;
  }

  protected updateSummed(): void {
    const { order, summed, eliminated, applied } = this;
    this.update(eliminated, order, eliminated, summed, applied);
    this.update(eliminated, summed, summed, order, applied);
  }

  protected updateBorder(): void {
    this.update(this.summed, this.order, this.summed, this.order, 0);
  }

  private update(top: number, bottom: number, left: number, right: number, from: number): void {
    const depth = this.eliminated - from;
    const l = this.block(top, from, bottom - top, depth);
    const w = this.block(left, this.order + from, right - left, depth);
    multiplyAdd(this.block(top, left, bottom - top, right - left), l, w.adjoint(), -1);
  }

  private bringForward(row: number, col: number): void {
    const { order, rows, cols, eliminated: k } = this;
    if (row !== k) {
      this.exchangeRows(k, row, 0, order);
      this.exchangeRows(k, row, order + this.summed, 1);
      [rows[k], rows[row]] = [rows[row], rows[k]];
    }
    if (col !== k) {
      this.exchange(this.at(k, k), 1, this.at(k, col), 1, order - k);
      this.exchangeRows(k, col, order, k);
      [cols[k], cols[col]] = [cols[col], cols[k]];
    }
  }
}
