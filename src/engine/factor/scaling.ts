/** Scalings by powers of two, which round nothing. */
import { scoped } from "../kernels/heap";
import { rowSizes } from "../kernels/row-sizes";
import type { Dense } from "../matrix/dense";
import { powerOfTwo, scaleToward } from "../scalar";
import type { Structure } from "../structure/analyse";
import { largestModulus } from "./pivoting";

/**
 * The power of four that centres the sizes of A's rows and columns on 1. Elimination squares
 * nothing, so this keeps even the smallest row of a widely graded matrix from underflow.
 */
export function balancingScale({ largest, rowGrading, columnGrading }: Structure): number {
  if (largest === 0) return 1;
  const target = Math.min(1000, (Math.max(rowGrading, columnGrading) * Math.log2(10)) / 2);
  const exponent = 2 * Math.round((target - Math.log2(largest)) / 2);
  return powerOfTwo(Math.max(-1022, Math.min(1022, exponent)));
}

/** A = diag(rows)·A·diag(columns), for a column-major view. A side left out stays as it is. */
export function scaleLines(a: Dense, rows?: Float64Array, columns?: Float64Array): void {
  const { data } = a;
  for (const plane of a.planes()) {
    for (let j = 0; j < a.cols; j++) {
      const [top, weight] = [plane.index(0, j), columns ? columns[j] : 1];
      for (let i = 0; i < a.rows; i++)
        data[top + i] = data[top + i] * (rows ? rows[i] : 1) * weight;
    }
  }
}

/** Brings each row's largest entry near 1, and returns the factors. */
export function equilibrateRows(a: Dense): Float64Array {
  const factors = scoped(() => rowSizes(a).largest.map((size) => scaleToward(size)));
  scaleLines(a, factors);
  return factors;
}

export function equilibrateColumns(a: Dense): Float64Array {
  const factors = Float64Array.from({ length: a.cols }, (_, j) =>
    scaleToward(largestModulus(a.column(j))),
  );
  scaleLines(a, undefined, factors);
  return factors;
}
