import { Dense } from "./dense";
import { entryBytes, type Field, fieldOf, forEachNonzero, type Matrix } from "./matrix";

/**
 * A square band matrix in the heap. A Hermitian one keeps its lower triangle, with `upper` 0.
 *
 * Each column of `storage` holds one column of the band, so each row holds a diagonal. Stepping
 * one place less between columns undoes that skew, and gives `entries`, an ordinary view: any
 * block of it that lies within the band can go to any kernel.
 */
export class Band {
  /** Entries outside the band are other entries' places, and must not be used. */
  readonly entries: Dense;

  /** @param storage entry (i, j) is its entry (upper + i − j, j). */
  constructor(
    readonly storage: Dense,
    readonly upper = 0,
  ) {
    const { data, offset, cols, colStride, imaginaryOffset } = storage;
    this.entries = new Dense(data, offset + upper, cols, cols, 1, colStride - 1, imaginaryOffset);
  }

  static zeros(order: number, lower: number, upper = 0, field: Field = "real"): Band {
    return new Band(Dense.zeros(lower + upper + 1, order, field), upper);
  }

  /** The part of factor·matrix that lies within the given bandwidths. */
  static from(matrix: Matrix, lower: number, upper = 0, factor = 1, field = fieldOf(matrix)): Band {
    const band = Band.zeros(matrix.rows, lower, upper, field);
    forEachNonzero(matrix, (row, col, re, im) => {
      if (row - col > lower || col - row > upper) return;
      band.entries.set(row, col, { re: factor * re, im: factor * im });
    });
    return band;
  }

  /** The rows and columns from `start` up to `end`, over the same entries. */
  part(start: number, end = this.order): Band {
    return new Band(this.storage.columnRange(start, end), this.upper);
  }

  get order(): number {
    return this.storage.cols;
  }

  get lower(): number {
    return this.storage.rows - 1 - this.upper;
  }

  get field(): Field {
    return this.storage.field;
  }
}

/** What a band of so many diagonals in all will take. */
export function bandBytes(order: number, diagonals: number, field: Field): number {
  return entryBytes(field) * order * (diagonals + 1);
}

/** A view with its rows and columns in the opposite order, for `get` and `set` and not for kernels. */
export function reversed(view: Dense): Dense {
  const { data, rows, cols, rowStride, colStride, imaginaryOffset, imaginarySign } = view;
  const last = view.index(rows - 1, cols - 1);
  return new Dense(data, last, rows, cols, -rowStride, -colStride, imaginaryOffset, imaginarySign);
}

/** Copies the entries that lie within the given bandwidths. A negative one starts off the diagonal. */
export function copyBand(target: Dense, source: Dense, lower: number, upper: number): void {
  for (let col = 0; col < target.cols; col++) {
    const last = Math.min(target.rows - 1, col + lower);
    for (let row = Math.max(0, col - upper); row <= last; row++) {
      target.set(row, col, source.get(row, col));
    }
  }
}
