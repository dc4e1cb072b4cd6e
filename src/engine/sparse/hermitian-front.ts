import { multiplyAddLower } from "../kernels/hermitian";
import { multiplyAdd } from "../kernels/product";
import { SMALLEST_NORMAL } from "../scalar";
import { Front, PIVOT_THRESHOLD } from "./front";

/** How many eigenvalues have each sign. */
export interface Inertia {
  negative: number;
  zero: number;
  positive: number;
}

/** LDLᴴ in the lower triangle, with the 1 × 1 and 2 × 2 pivots of Duff and Reid (1983). W = L·D. */
export class HermitianFront extends Front {
  readonly inertia: Inertia = { negative: 0, zero: 0, positive: 0 };

  protected tryPivot(candidate: number): boolean {
    if (this.trySingle(candidate)) return true;
    const partner = this.bestSummedRow(this.order + this.eliminated, candidate);
    return partner >= 0 && (this.trySingle(partner) || this.tryPair(partner, candidate));
  }

  protected updateSummed(): void {
    const { order, summed, eliminated, applied } = this;
    const [left, depth, border] = [summed - eliminated, eliminated - applied, order - summed];
    const w = this.block(eliminated, order + applied, left, depth).adjoint();
    const square = this.block(eliminated, eliminated, left, left);
    multiplyAddLower(square, this.block(eliminated, applied, left, depth), w, -1);
    const below = this.block(summed, eliminated, border, left);
    multiplyAdd(below, this.block(summed, applied, border, depth), w, -1);
  }

  protected updateBorder(): void {
    const { order, summed, eliminated } = this;
    const border = order - summed;
    const l = this.block(summed, 0, border, eliminated);
    const w = this.block(summed, order, border, eliminated);
    multiplyAddLower(this.block(summed, summed, border, border), l, w.adjoint(), -1);
  }

  /** Puts the present state of a column, both above and below its diagonal, in column `to`. */
  private load(col: number, to: number): void {
    const { order, eliminated } = this;
    if (col > eliminated) {
      this.gather(this.at(eliminated, to), this.at(col, eliminated), order, col - eliminated, -1);
    }
    this.gather(this.at(col, to), this.at(col, col), 1, order - col, 1);
    this.catchUp(to, 0, order, col);
    if (this.plane) this.data[this.at(col, to) + this.plane] = 0;
  }

  private trySingle(col: number): boolean {
    const { order, eliminated: k, inertia } = this;
    this.load(col, order + k);
    const pivot = this.data[this.at(col, order + k)];
    if (!(Math.abs(pivot) >= PIVOT_THRESHOLD * this.largest(order + k, k, order))) return false;
    this.bringForward(col, k);
    const reciprocal = Math.abs(pivot) < SMALLEST_NORMAL ? 0 : 1 / pivot;
    if (reciprocal === 0) inertia.zero++;
    else if (pivot < 0) inertia.negative++;
    else inertia.positive++;
    this.combine(k, order + k, k + 1, reciprocal, 0);
    this.inverse.diagonal.set(this.firstStep + k, 0, reciprocal);
    this.eliminated++;
    return true;
  }

  /** The pivot [a b̄; b c], of which the first column is loaded, if it bounds the multipliers. */
  private tryPair(first: number, second: number): boolean {
    const { data, order, eliminated: k } = this;
    const [u, v] = [order + k, order + k + 1];
    this.load(second, v);
    const [a, c] = [data[this.at(first, u)], data[this.at(second, v)]];
    const b = this.modulusAt(this.at(second, u));
    const [low, high] = [Math.min(first, second), Math.max(first, second)];
    const [restOfU, restOfV] = [u, v].map((col) =>
      Math.max(
        this.largest(col, k, low),
        this.largest(col, low + 1, high),
        this.largest(col, high + 1, order),
      ),
    );
    // The determinant over |b|, so that nothing is squared.
    const reduced = (a / b) * c - b;
    const growth = Math.max(
      Math.abs(c / b) * restOfU + restOfV,
      restOfU + Math.abs(a / b) * restOfV,
    );
    if (!(Math.abs(reduced) > Math.max(PIVOT_THRESHOLD * growth, SMALLEST_NORMAL))) return false;
    this.bringForward(first, k);
    this.bringForward(second === k ? first : second, k + 1);
    this.eliminatePair(c / b / reduced, a / b / reduced, -1 / reduced, b);
    if (reduced > 0) this.inertia[a > 0 ? "positive" : "negative"] += 2;
    else {
      this.inertia.negative++;
      this.inertia.positive++;
    }
    return true;
  }

  /** L = W·D⁻¹, where D⁻¹ has this diagonal, and `coupling` times b's phase below it. */
  private eliminatePair(top: number, bottom: number, coupling: number, modulus: number): void {
    const { data, plane, order, eliminated: k } = this;
    const b = this.at(k + 1, order + k);
    const re = coupling * (data[b] / modulus);
    const im = plane ? coupling * (data[b + plane] / modulus) : 0;
    this.combine(k, order + k, k + 2, top, 0);
    this.combine(k, order + k + 1, k + 2, re, im, 1);
    this.combine(k + 1, order + k + 1, k + 2, bottom, 0);
    this.combine(k + 1, order + k, k + 2, re, -im, 1);
    data[this.at(k + 1, k)] = data[this.at(k + 1, k) + plane] = 0;
    this.inverse.diagonal.set(this.firstStep + k, 0, top);
    this.inverse.diagonal.set(this.firstStep + k + 1, 0, bottom);
    this.inverse.below.set(this.firstStep + k, 0, { re, im });
    this.eliminated += 2;
  }

  /** Exchanges row and column `from` with an earlier one. */
  private bringForward(from: number, to: number): void {
    if (from === to) return;
    const { order, rows } = this;
    this.exchangeRows(to, from, 0, to);
    this.exchangeRows(to, from, order, this.eliminated + 2);
    this.exchange(this.at(to, to), 0, this.at(from, from), 0, 1);
    this.exchange(this.at(to + 1, to), 1, this.at(from, to + 1), order, from - to - 1, -1);
    if (this.plane) this.data[this.at(from, to) + this.plane] *= -1;
    this.exchange(this.at(from + 1, to), 1, this.at(from + 1, from), 1, order - from - 1);
    [rows[to], rows[from]] = [rows[from], rows[to]];
  }
}
