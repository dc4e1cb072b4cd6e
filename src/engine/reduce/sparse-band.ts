/**
 * Howell's (2009) reduction of a sparse matrix, a block at a time, to an upper band B = QᴴAP.
 *
 * A is never changed. The transformed matrix exists only as A − L·Rᴴ: a block reflector
 * I − Y·T·Yᴴ from the left appends Y to L and ÂᴴYT to R, and one from the right does the mirror
 * image. So one half step serves both sides.
 */
import { householderQr, upperTriangle } from "../factor/qr";
import { copy, fill } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { multiply, multiplyAdd, productOf } from "../kernels/product";
import { applyBlockReflector, makeBlockReflector } from "../kernels/reflectors";
import { Dense } from "../matrix/dense";
import {
  entryBytes,
  type Field,
  type Matrix,
  type Shape,
  type SparseMatrix,
} from "../matrix/matrix";
import { adjointOperator, type Operator } from "../matrix/operator";
import { toSparse, transpose } from "../matrix/sparse";
import { load, randomize } from "../matrix/transfer";
import type { Random } from "../random";

/** The left side sees the matrix, and the right side its adjoint. */
interface Side {
  readonly operator: Operator;
  /** Whose columns are the operator's, but for the scale, and conjugated on the right side. */
  readonly entries: SparseMatrix;
  /** L or R. */
  readonly store: Dense;
  /** Each reflector's first row, and its first column in the store. Its T lies in `triangles`. */
  readonly reflectors: { top: number; col: number; width: number }[];
}

export interface BandPlan {
  /** K, the number of superdiagonals. */
  readonly block: number;
  /** The most rows to reduce. */
  readonly limit: number;
}

/** The store, the band, and the singular value decomposition of that band. */
export function sparseBandBytes(
  { rows, cols }: Shape,
  field: Field,
  { block, limit }: BandPlan,
): number {
  return entryBytes(field) * ((rows + cols) * (2 * limit + 12 * block) + 10 * (limit + block) ** 2);
}

export class SparseBandReduction {
  /** N, the rows of the band that are finished. */
  size = 0;
  private readonly left: Side;
  private readonly right: Side;
  private readonly band: Dense;
  private readonly triangles: Dense;
  private used = 0;

  /** `operator` is factor·matrix. With `random`, the first right reflector is a random one. */
  constructor(
    matrix: Matrix,
    private readonly factor: number,
    operator: Operator,
    private readonly plan: BandPlan,
    random?: Random,
  ) {
    const { block, limit } = plan;
    const capacity = 2 * limit + 4 * block;
    const sideOf = (operator: Operator, entries: SparseMatrix): Side => {
      const store = Dense.allocate(operator.rows, capacity, operator.field);
      return { operator, entries, store, reflectors: [] };
    };
    this.left = sideOf(operator, toSparse(matrix));
    this.right = sideOf(adjointOperator(operator), transpose(this.left.entries));
    this.band = Dense.zeros(limit + 2 * block, limit + 2 * block, operator.field);
    this.triangles = Dense.allocate(block, capacity, operator.field);
    if (random) {
      const width = Math.min(block, matrix.cols);
      scoped(() =>
        this.reflect(
          this.right,
          randomize(Dense.allocate(matrix.cols, width, operator.field), random),
          0,
        ),
      );
    }
    this.reduceColumns();
  }

  /** Nothing of A lies outside the band. */
  get complete(): boolean {
    return this.size >= Math.min(this.left.operator.rows, this.left.operator.cols);
  }

  get exhausted(): boolean {
    return this.complete || this.size >= this.plan.limit;
  }

  /** The finished rows, N × (N + K) unless A ends sooner. */
  get rows(): Dense {
    const cols = Math.min(this.left.operator.cols, this.size + this.plan.block);
    return this.band.block(0, 0, this.size, cols);
  }

  /** All that lies below the finished rows, within their columns. */
  get remainder(): Dense {
    return this.band.block(this.size, 0, this.plan.block, this.rows.cols);
  }

  /** Finishes K more rows, and the K columns after them. */
  advance(): void {
    const { rows, cols } = this.left.operator;
    const [start, top] = [this.size, this.size + this.plan.block];
    this.size = Math.min(top, rows, cols);
    if (top < cols)
      this.reduce(this.right, start, this.size, top, this.band.block(start, top).adjoint());
    this.reduceColumns();
  }

  /** Allocates Q or P times the given coordinates, padded with zeros. */
  expand(which: "left" | "right", coordinates: Dense): Dense {
    const { store, reflectors } = this[which];
    const result = Dense.zeros(store.rows, coordinates.cols, store.field);
    copy(result.rowRange(0, coordinates.rows), coordinates);
    for (const { top, col, width } of [...reflectors].reverse()) {
      const v = store.block(top, col, store.rows - top, width);
      applyBlockReflector(result.block(top, 0), {
        v,
        t: this.triangles.block(0, col, width, width),
      });
    }
    return result;
  }

  private reduceColumns(): void {
    if (this.complete) return;
    const end = Math.min(this.left.operator.cols, this.size + this.plan.block);
    this.reduce(this.left, this.size, end, this.size, this.band.block(this.size, this.size));
  }

  /** Makes a range of a side's columns triangular from row `top` down, and puts that in `target`. */
  private reduce(side: Side, start: number, end: number, top: number, target: Dense): void {
    const { entries, store } = side;
    scoped(() => {
      const whole = Dense.allocate(store.rows, end - start, store.field);
      const slice = {
        ...entries,
        cols: end - start,
        colStart: entries.colStart.subarray(start, end + 1),
      };
      load(side === this.left ? whole : whole.conjugate(), slice, this.factor);
      const panel = whole.block(top, 0);
      const weights = this.opposite(side).store.block(start, 0, end - start, this.used);
      multiplyAdd(panel, store.block(top, 0, panel.rows, this.used), weights.adjoint(), -1);
      this.reflect(side, panel, top);
      const triangle = upperTriangle(panel);
      copy(target.block(0, 0, triangle.rows, triangle.cols), triangle);
    });
  }

  /** Factors the panel, and applies its reflector by appending to both stores. */
  private reflect(side: Side, panel: Dense, top: number): void {
    const { store, operator } = side;
    const { used } = this;
    const { v, t } = makeBlockReflector(householderQr(panel));
    const width = v.cols;
    const yt = Dense.zeros(store.rows, width, store.field);
    multiply(yt.block(top, 0), v, t);
    const other = this.opposite(side).store;
    const image = other.columnRange(used, used + width);
    operator.applyAdjoint(image, yt);
    const overlaps = productOf(store.block(top, 0, v.rows, used).adjoint(), yt.block(top, 0));
    multiplyAdd(image, other.columnRange(0, used), overlaps, -1);
    fill(store.block(0, used, top, width), 0);
    copy(store.block(top, used, v.rows, width), v);
    copy(this.triangles.block(0, used, width, width), t);
    side.reflectors.push({ top, col: used, width });
    this.used += width;
  }

  private opposite(side: Side): Side {
    return side === this.left ? this.right : this.left;
  }
}
