import type { Numbers, Shape } from "../../engine/matrix/matrix";
import { VectorBuilder } from "../array-builder";
import { FormatError } from "../source";
import { type Coordinates, fromCompressed, fromCoordinates } from "../sparse-arrays";
import { dataLists, readVector, statedShape } from "./dense";
import type { Form, Found } from "./form";
import { describeValue, entryOf, REAL_KEYS } from "./scalars";
import { JsonList, JsonObject, type JsonValue } from "./tree";

const ROW_KEYS = ["row", "rows", "i", "I", "rowIndex", "rowIndices", "row_indices", "row_ind"];
const COLUMN_KEYS = [
  "col",
  "cols",
  "column",
  "columns",
  "j",
  "J",
  "colIndex",
  "colIndices",
  "col_indices",
  "col_ind",
];
const VALUE_KEYS = ["data", "values", "value", "val", "vals", "v", "V", "_values"];
const ROW_POINTER_KEYS = ["rowPtr", "row_ptr", "rowptr", "rowPointers", "rowStart"];
const COLUMN_POINTER_KEYS = ["colPtr", "col_ptr", "colptr", "colPointers", "colStart"];
const POINTER_KEYS = ["indptr", "ptr", "_ptr", ...ROW_POINTER_KEYS, ...COLUMN_POINTER_KEYS];
const INDEX_KEYS = [
  "indices",
  "index",
  "_index",
  "colIdx",
  "col_idx",
  "colInd",
  "rowIdx",
  "row_idx",
  "rowInd",
];

/** Compressed rows as in SciPy, or compressed columns as in mathjs. */
export const compressedForm: Form = (object) => {
  const pointers = object.list(...POINTER_KEYS);
  const indexList = object.list(...INDEX_KEYS, ...COLUMN_KEYS, ...ROW_KEYS);
  if (!pointers || !indexList) return undefined;
  return () => {
    const { place } = object;
    const shape = matrixShape(object);
    if (!shape) throw new FormatError('The size is missing. Add "shape": [rows, columns].', place);
    const starts = readVector(pointers, "pointers", place).re;
    const indices = readVector(indexList, "indices", place).re;
    const values = valuesOf(object, indices.length);
    const by = compressedBy(object, shape, starts.length - 1);
    const matrix = fromCompressed(shape, { by, starts, indices, values }, place);
    return { matrix, warnings: symmetryWarnings(object) };
  };
};

function compressedBy(object: JsonObject, shape: Shape, count: number): "row" | "column" {
  const format = String(object.get("format", "type", "mathjs"));
  if (/csr|crs/i.test(format) || object.list(...ROW_POINTER_KEYS)) return "row";
  if (/csc|ccs/i.test(format) || object.list(...COLUMN_POINTER_KEYS)) return "column";
  const fromMathjs = object.list("ptr", "_ptr") && object.list("index", "_index");
  return fromMathjs || (count !== shape.rows && count === shape.cols) ? "column" : "row";
}

/** Parallel lists of rows, columns and values. */
export const coordinateForm: Form = (object) => {
  const [rowList, colList] = [object.list(...ROW_KEYS), object.list(...COLUMN_KEYS)];
  const holdsIndices = (list?: JsonList): boolean => list?.shape?.length === 1;
  const values = object.get(...VALUE_KEYS);
  if (!holdsIndices(rowList) || !holdsIndices(colList)) return undefined;
  if (
    values instanceof JsonList ? values.at(0) instanceof JsonList : !values && !matrixShape(object)
  ) {
    return undefined;
  }
  return () => {
    const row = readVector(rowList, "row indices", object.place).re;
    const col = readVector(colList, "column indices", object.place).re;
    return assemble(object, { row, col, values: valuesOf(object, row.length) });
  };
};

/** A size, and a list of [row, column, value] or of {row, col, value}. */
export const entriesForm: Form = (object) => {
  const entries = object.list("entries", "triplets", "nonzeros", "data", "values");
  const first = entries?.at(0);
  const saysSparse =
    /coo|sparse|triplet/i.test(String(object.get("format", "type"))) ||
    object.list("triplets", "nonzeros") ||
    (first instanceof JsonObject && entryParts(first).every((part) => part !== undefined));
  const looksSparse =
    object.list("entries") &&
    (statedShape(object) || object.get("n", "size")) &&
    (!first || entryParts(first).length > 0);
  if (!entries || !(saysSparse || looksSparse)) return undefined;
  return () => {
    const builders = [0, 1, 2].map(() => new VectorBuilder(entries.length));
    for (let at = 0; at < entries.length; at++) {
      const parts = entryParts(entries.at(at));
      builders.forEach((builder, part) => {
        const entry = entryOf(parts[part]);
        if (entry) return builder.put(entry.re, entry.im);
        throw new FormatError(`Entry ${at + 1} is not a row, a column and a value.`, entries.place);
      });
    }
    const [row, col, values] = builders.map((builder) => builder.numbers);
    return assemble(object, { row: row.re, col: col.re, values });
  };
};

function entryParts(entry: JsonValue): (JsonValue | undefined)[] {
  if (entry instanceof JsonList) return entry.length === 3 ? [...entry] : [];
  if (!(entry instanceof JsonObject)) return [];
  return [ROW_KEYS, COLUMN_KEYS, VALUE_KEYS].map((keys) => entry.get(...keys));
}

/** Settles where the indices start and how large the matrix is, if the object does not say. */
function assemble(object: JsonObject, coordinates: Coordinates): Found {
  const { row, col } = coordinates;
  const [lastRow, lastCol] = [row, col].map((list) => list.reduce((a, b) => (b > a ? b : a), -1));
  const stated = matrixShape(object);
  const warnings = symmetryWarnings(object);
  let base = object.get("base", "indexBase", "index_base");
  if (base === undefined) {
    const hasZero = row.includes(0) || col.includes(0);
    const reachesSize = lastRow === stated?.rows || lastCol === stated?.cols;
    base = !hasZero && (reachesSize || !stated) ? 1 : 0;
    if (!hasZero && !reachesSize && row.length > 0) {
      warnings.push(
        `Indices were taken to count from ${base}. If they do not, add "base": ${1 - base}.`,
      );
    }
  }
  if (base !== 0 && base !== 1) {
    throw new FormatError(`The base must be 0 or 1, not ${describeValue(base)}.`, object.place);
  }
  const extent = (last: number): number => Math.max(0, Math.floor(last) + 1 - base);
  const shape = stated ?? { rows: extent(lastRow), cols: extent(lastCol) };
  if (!stated) warnings.push('The size was taken from the largest indices. "shape" would set it.');
  return { matrix: fromCoordinates(shape, coordinates, base, object.place), warnings };
}

function matrixShape(object: JsonObject): Shape | undefined {
  const shape = statedShape(object);
  if (!shape) {
    const order = object.get("n", "size");
    const isOrder = typeof order === "number" && Number.isInteger(order) && order >= 0;
    return isOrder ? { rows: order, cols: order } : undefined;
  }
  if (shape.length === 2) return { rows: shape[0], cols: shape[1] };
  throw new FormatError("The size of a sparse matrix must be two numbers.", object.place);
}

/** A pattern has no values, and is read as ones. */
function valuesOf(object: JsonObject, count: number): Numbers {
  const values = object.get(...VALUE_KEYS) ?? (object.list(...REAL_KEYS) && object);
  if (values !== undefined) return readVector(values, "values", object.place);
  if (dataLists(object).length === 2) return { re: new Float64Array(count).fill(1) };
  throw new FormatError('The values are missing. Name their list "data".', object.place);
}

function symmetryWarnings(object: JsonObject): string[] {
  const claim = object.get("symmetry", "symmetric", "hermitian");
  return claim && claim !== "general"
    ? ["Only the listed entries were read: none was mirrored for the stated symmetry."]
    : [];
}
