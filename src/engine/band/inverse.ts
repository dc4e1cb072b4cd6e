import type { Action } from "../factor/norm-estimate";
import { modulusAt } from "../factor/pivoting";
import { Band } from "../matrix/band";
import { fieldOf, forEachNonzero, type Matrix } from "../matrix/matrix";
import { scaleToward } from "../scalar";
import { scaledInverse } from "../solve/inverses";
import { bandLu } from "./factor";
import type { Widths } from "./ordering";

export interface BandInverse {
  readonly inverse: Action;
  /** The moduli of the pivots, of the matrix with its rows equilibrated. */
  readonly pivots: Float64Array;
}

/** (factor·matrix)⁻¹ by band LU. The rows are equilibrated, so that their units do not pick the pivots. */
export function invertBand(
  matrix: Matrix,
  { lower, upper }: Widths,
  factor: number,
  field = fieldOf(matrix),
): BandInverse {
  const largest = new Float64Array(matrix.rows);
  forEachNonzero(matrix, (row, _, re, im) => {
    largest[row] = Math.max(largest[row], factor * Math.abs(re), factor * Math.abs(im));
  });
  const scales = largest.map((size) => scaleToward(size));
  const band = Band.zeros(matrix.rows, lower, lower + upper, field);
  forEachNonzero(matrix, (row, col, re, im) =>
    band.entries.set(row, col, { re: factor * re * scales[row], im: factor * im * scales[row] }),
  );
  const inverse = scaledInverse(bandLu(band), scales);
  return { inverse, pivots: scales.map((_, j) => modulusAt(band.entries, j, j)) };
}
