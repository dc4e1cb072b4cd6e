import type { Dense } from "../matrix/dense";
import { allocateDoubles } from "./heap";
import { kernels } from "./instance";
import { defineTask, partsFor, shareStart } from "./pool";

interface Signatures {
  measureRows(
    ...results: [
      sums: number,
      largest: number,
      ...a: [at: number, plane: number, stride: number],
      rows: number,
      cols: number,
    ]
  ): void;
}

export interface RowSizes {
  readonly sums: Float64Array;
  readonly largest: Float64Array;
}

/** Entries that repay a thread. */
const GRAIN = 24_000;

/** Allocates the sum and the largest of |re| + |im| in each row of a column-major view. */
export function rowSizes(a: Dense): RowSizes {
  const [sums, largest] = [allocateDoubles(a.rows), allocateDoubles(a.rows)];
  sharedRows.run(partsFor(a.rows * a.cols, GRAIN), a, sums, largest);
  return { sums, largest };
}

const sharedRows = defineTask(
  "row-sizes",
  (part, parts, a: Dense, sums: Float64Array, largest: Float64Array) => {
    const start = shareStart(a.rows, part, parts, 8);
    kernels<Signatures>().measureRows(
      sums.byteOffset + 8 * start,
      largest.byteOffset + 8 * start,
      8 * a.index(start),
      8 * a.imaginaryOffset,
      8 * a.colStride,
      shareStart(a.rows, part + 1, parts, 8) - start,
      a.cols,
    );
  },
);
