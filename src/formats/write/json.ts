import type { FullMatrix, Matrix, SparseMatrix } from "../../engine/matrix/matrix";
import { columnIndices } from "../../engine/matrix/sparse";
import type { Labels } from "../source";
import { formatNumber, joined } from "./chunks";

/** JSON text that is ready, to be put in place of a value. */
export class Encoded {
  constructor(readonly chunks: Iterable<string>) {}
}

/** Strict JSON has no NaN or Infinity, so they become strings that `Number` and `float` read. */
export function jsonNumber(value: number): string {
  return Number.isFinite(value) ? formatNumber(value) : `"${value}"`;
}

/** Like `JSON.stringify`, but in pieces, with typed arrays as lists and every double kept. */
export function* encodeJson(value: unknown): Generator<string> {
  if (value instanceof Encoded) yield* value.chunks;
  else if (typeof value === "number") yield jsonNumber(value);
  else if (typeof value !== "object" || value === null) yield JSON.stringify(value ?? null);
  else if (ArrayBuffer.isView(value)) {
    const numbers = value as Float64Array;
    yield* jsonList(numbers.length, (at) => jsonNumber(numbers[at]));
  } else if (Array.isArray(value)) {
    yield* jsonList(value.length, (at) => [...encodeJson(value[at])].join(""));
  } else yield* encodeObject(value);
}

export function* jsonList(count: number, item: (index: number) => string): Generator<string> {
  yield "[";
  yield* joined(count, ",", item);
  yield "]";
}

function* encodeObject(object: object): Generator<string> {
  const members = Object.entries(object).filter(([, value]) => value !== undefined);
  yield "{";
  for (const [index, [key, value]] of members.entries()) {
    yield `${index > 0 ? "," : ""}${JSON.stringify(key)}:`;
    yield* encodeJson(value);
  }
  yield "}";
}

/** What `encodeJson` turns into a list of rows, `{re, im}`, or a coordinate object. */
export function matrixAsJson(matrix: Matrix): object {
  if (matrix.storage === "sparse") return coordinates(matrix);
  const { rows, cols, re, im } = matrix;
  const part = (values: Float64Array): object =>
    // A list of no rows would lose the number of columns.
    rows === 0 && cols > 0 ? { rows, cols, data: [] } : new Encoded(encodeRows(matrix, values));
  return im ? { re: part(re), im: part(im) } : part(re);
}

/** With labels, the layout is that of pandas' "split" orient. */
export function* encodeJsonMatrix(matrix: Matrix, labels: Labels = {}): Generator<string> {
  const { columnLabels: columns, rowLabels: index } = labels;
  const data = matrixAsJson(matrix);
  yield* encodeJson(columns || index ? { columns, index, data } : data);
  yield "\n";
}

function coordinates(matrix: SparseMatrix): object {
  const { rows, cols, rowIndex: row, re, im } = matrix;
  return { rows, cols, base: 0, row, col: columnIndices(matrix), data: im ? { re, im } : re };
}

function* encodeRows({ rows, cols }: FullMatrix, values: Float64Array): Generator<string> {
  yield "[";
  for (let row = 0; row < rows; row++) {
    if (row > 0) yield ",\n";
    yield* jsonList(cols, (col) => jsonNumber(values[row + col * rows]));
  }
  yield "]";
}
