import { fieldOf, type Numbers, type Shape, type SparseMatrix } from "../engine/matrix/matrix";
import { Triplets } from "../engine/matrix/sparse";
import { checkDimensions } from "./limits";
import { FormatError, type Place } from "./source";

/** A sparse matrix as parallel lists, as JSON and SciPy's archives hold it. */
export interface Coordinates {
  readonly row: Float64Array;
  readonly col: Float64Array;
  readonly values: Numbers;
}

/** Checks the lists and compresses them. Indices count from `base`. */
export function fromCoordinates(
  { rows, cols }: Shape,
  { row, col, values }: Coordinates,
  base: number,
  place?: Place,
): SparseMatrix {
  checkDimensions(rows, cols, place);
  const count = values.re.length;
  if (row.length !== count || col.length !== count) {
    throw new FormatError(
      `The lists differ in length: ${row.length} row indices, ${col.length} column indices ` +
        `and ${count} values.`,
      place,
    );
  }
  const index = (indices: Float64Array, at: number, length: number): number => {
    const value = indices[at] - base;
    if (Number.isInteger(value) && value >= 0 && value < length) return value;
    throw new FormatError(
      `Entry ${at + 1} has the ${indices === row ? "row" : "column"} index ${indices[at]}, ` +
        `which is not a whole number from ${base} to ${length - 1 + base}.`,
      place,
    );
  };
  const triplets = new Triplets(rows, cols, fieldOf(values), count);
  for (let at = 0; at < count; at++) {
    triplets.add(index(row, at, rows), index(col, at, cols), values.re[at], values.im?.[at]);
  }
  return triplets.toSparse();
}

export interface Compressed {
  readonly by: "row" | "column";
  /** Where each row or column starts, counted from 0 or 1 as the indices are. */
  readonly starts: Float64Array;
  readonly indices: Float64Array;
  readonly values: Numbers;
}

export function fromCompressed(
  shape: Shape,
  { by, starts, indices, values }: Compressed,
  place?: Place,
): SparseMatrix {
  const count = by === "row" ? shape.rows : shape.cols;
  const base = starts[0] === 1 ? 1 : 0;
  const ascending = starts.every((start, i) => Number.isInteger(start) && !(start < starts[i - 1]));
  const spanning = starts[0] === base && starts[count] === indices.length + base;
  if (starts.length !== count + 1 || !ascending || !spanning) {
    throw new FormatError(
      `The ${by} pointers must be ${count + 1} whole numbers that rise from ${base} to ` +
        `${indices.length + base}.`,
      place,
    );
  }
  const outer = new Float64Array(indices.length);
  for (let i = 0; i < count; i++) outer.fill(i + base, starts[i] - base, starts[i + 1] - base);
  const [row, col] = by === "row" ? [outer, indices] : [indices, outer];
  return fromCoordinates(shape, { row, col, values }, base, place);
}
