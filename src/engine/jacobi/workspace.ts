import { copy } from "../kernels/entrywise";
import { Dense } from "../matrix/dense";
import type { Field, Shape } from "../matrix/matrix";

/** The kernels take columns four rows at a time. */
export function padded(rows: number): number {
  return 4 * Math.ceil(rows / 4);
}

/**
 * A matrix with the product of its right transformations stored beneath it, each padded with
 * zero rows. Both are multiplied on the right by the same factors, so one pass serves the two.
 */
export class Workspace {
  constructor(
    readonly all: Dense,
    readonly rows: number,
  ) {}

  /** The rows that `all` has. */
  static height({ rows, cols }: Shape, vectors: boolean): number {
    return padded(rows) + (vectors ? padded(Math.max(1, cols)) : 0);
  }

  /** A zero matrix, above the identity if vectors are wanted. */
  static allocate(shape: Shape, field: Field, vectors: boolean): Workspace {
    const all = Dense.zeros(Workspace.height(shape, vectors), shape.cols, field);
    return new Workspace(all, shape.rows).withIdentity();
  }

  /** A copy of factor·source. */
  static holding(source: Dense, vectors: boolean, factor = 1): Workspace {
    const work = Workspace.allocate(source, source.field, vectors);
    copy(work.matrix, source, factor);
    return work;
  }

  get cols(): number {
    return this.all.cols;
  }

  get matrix(): Dense {
    return this.all.rowRange(0, this.rows);
  }

  get vectors(): Dense | undefined {
    const top = padded(this.rows);
    return this.all.rows > top ? this.all.rowRange(top, top + this.cols) : undefined;
  }

  /** Sets the diagonal of the vectors, which must be zero, to one. */
  withIdentity(): this {
    const { vectors } = this;
    if (vectors) for (let j = 0; j < this.cols; j++) vectors.set(j, j, 1);
    return this;
  }
}
