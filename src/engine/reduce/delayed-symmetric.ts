import { addScaled, copy, fill, scale } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { multiplyAddLower, multiplyHermitianVector } from "../kernels/hermitian";
import { dot } from "../kernels/matrix-vector";
import { multiplyAdd, productOf } from "../kernels/product";
import { Dense } from "../matrix/dense";

const CAPACITY = 32;

/**
 * A real symmetric matrix A − L·Rᵀ under a series of reflections, whose updates wait in L and R
 * until there are enough for a matrix product. A is held in its lower triangle. Unlike a panel of
 * the Hermitian reduction, it lets the caller change leading columns between reflections.
 */
export class DelayedSymmetric {
  private readonly left: Dense;
  private readonly right: Dense;
  private used = 0;

  constructor(private readonly a: Dense) {
    this.left = Dense.allocate(a.rows, CAPACITY);
    this.right = Dense.allocate(a.rows, CAPACITY);
  }

  /** Applies I − τvvᵀ on both sides of the trailing block of v's order. Earlier columns are settled. */
  reflect(v: Dense, tau: number): void {
    const from = this.a.rows - v.rows;
    if (this.used === CAPACITY) this.flush(from);
    const [left, right] = this.waiting(from);
    const w = this.left.column(this.used + 1, from);
    multiplyHermitianVector(w, this.a.block(from, from), v);
    scoped(() => multiplyAdd(w, left, productOf(right.transpose(), v), -1));
    scale(w, tau);
    addScaled(w, v, (-tau * dot(w, v).re) / 2);
    copy(this.left.column(this.used, from), v);
    copy(this.right.column(this.used, from), w);
    copy(this.right.column(this.used + 1, from), v);
    this.used += 2;
  }

  /** Brings a column of A up to date. Those before it are settled already. */
  settle(col: number): void {
    if (this.used === 0) return;
    const [left, right] = this.waiting(col);
    multiplyAdd(this.a.column(col, col), left, right.row(0).transpose(), -1);
    fill(left.row(0), 0);
    fill(right.row(0), 0);
  }

  /** Settles every column from `from` on. */
  flush(from: number): void {
    if (this.used === 0) return;
    const [left, right] = this.waiting(from);
    multiplyAddLower(this.a.block(from, from), left, right.transpose(), -1);
    this.used = 0;
  }

  private waiting(from: number): Dense[] {
    return [this.left, this.right].map((side) => side.block(from, 0, side.rows - from, this.used));
  }
}
