import { ArrayBuilder } from "../array-builder";
import { coordinateWarning } from "../labels";
import { FormatError, type Place } from "../source";
import { quote } from "../wording";
import type { Form, Found, Reading } from "./form";
import { describeValue, entryOf } from "./scalars";
import type { JsonList } from "./tree";
import { JsonObject, type JsonValue } from "./tree";

/** A data frame's cells, by position. Missing ones are undefined. */
interface Frame {
  readonly rowLabels?: readonly string[];
  readonly columnLabels: readonly string[];
  readonly rows: number;
  readonly cell: (row: number, col: number) => JsonValue | undefined;
  readonly place: Place;
}

/** pandas' "records" orient: an object for each row. Fields of text make up its label. */
export function recordsReading(list: JsonList, indexKeys: string[] = []): Reading | undefined {
  if (!isRecord(list.at(0))) return undefined;
  return () => {
    const records = [...list].map((item, row) => {
      if (item instanceof JsonObject) return item;
      throw new FormatError(`Row ${row + 1} is ${describeValue(item)}, not an object.`, list.place);
    });
    const keys = keysOf(records);
    const textKeys = keys.filter((key) => records.every((record) => isText(record.get(key))));
    const labelKeys = [...new Set([...indexKeys, ...textKeys])];
    const columnLabels = keys.filter((key) => !labelKeys.includes(key));
    const label = (record: JsonObject): string => labelKeys.map((key) => record.get(key)).join(" ");
    return readFrame({
      rowLabels: labelKeys.length > 0 ? records.map(label) : undefined,
      columnLabels,
      rows: records.length,
      cell: (row, col) => records[row].members.get(columnLabels[col]),
      place: list.place,
    });
  };
}

/** pandas' "table" orient: records, with a schema that names the index. */
export const schemaForm: Form = (object) => {
  const schema = object.get("schema");
  const data = object.list("data");
  if (!(schema instanceof JsonObject) || !data) return undefined;
  return recordsReading(data, Array.from(schema.list("primaryKey") ?? [], String));
};

/** pandas' default orient, {column: {row: value}}. Its "index" orient looks just the same. */
export const keyedForm: Form = (object) => {
  const columns = [...object.members.values()];
  if (columns.length === 0 || !columns.every(isRecord)) return undefined;
  if (!columns.every((column) => keysOverlap(column, columns[0]))) return undefined;
  return () => {
    const columnLabels = keysOf([object]);
    const rowLabels = keysOf(columns);
    const ordered = columnLabels.map((key) => (object.get(key) as JsonObject).members);
    const cell: Frame["cell"] = (row, col) => ordered[col].get(rowLabels[row]);
    const { place } = object;
    const found = readFrame({ rowLabels, columnLabels, rows: rowLabels.length, cell, place });
    const warning =
      "The outer keys were read as columns, as pandas writes by default. If they are rows " +
      '(orient="index"), this is the transpose; orient="split" leaves no doubt.';
    return { ...found, warnings: [warning] };
  };
};

/** A pandas Series, {0: value, 1: value, …}, which is also how a typed array is stringified. */
export const seriesForm: Form = (object) => {
  if (!isRecord(object) || ![...object.members.keys()].every(isNumeral)) return undefined;
  return () => {
    const rowLabels = keysOf([object]);
    const cell: Frame["cell"] = (row) => object.members.get(rowLabels[row]);
    const { place } = object;
    return readFrame({ rowLabels, columnLabels: ["0"], rows: rowLabels.length, cell, place });
  };
};

/** Labels that only number the rows or columns from 0 say nothing. */
export function meaningful(labels?: readonly string[]): readonly string[] | undefined {
  return labels?.some((label, index) => label !== String(index)) ? labels : undefined;
}

function readFrame({ rowLabels, columnLabels, rows, cell, place }: Frame): Found {
  const builder = new ArrayBuilder([rows, columnLabels.length], "row-major", place);
  for (let row = 0; row < rows; row++) {
    for (let col = 0; col < columnLabels.length; col++) {
      const value = cell(row, col);
      const entry = entryOf(value);
      if (entry) builder.put(entry.re, entry.im);
      else {
        const fault = value === undefined ? "missing" : `${describeValue(value)}, not a number`;
        const column = quote(columnLabels[col]);
        throw new FormatError(`In row ${row + 1}, column ${column} is ${fault}.`, place);
      }
    }
  }
  const labels = { rowLabels: meaningful(rowLabels), columnLabels: meaningful(columnLabels) };
  const warning = coordinateWarning(columnLabels);
  return { ...builder.finish(), ...labels, warnings: warning ? [warning] : [] };
}

/** In the order written; but in numerical order if all are numbers, so that 10 follows 9. */
function keysOf(objects: readonly JsonObject[]): string[] {
  const distinct = new Set<string>();
  for (const { members } of objects) for (const key of members.keys()) distinct.add(key);
  const keys = [...distinct];
  return keys.every(isNumeral) ? keys.sort((a, b) => Number(a) - Number(b)) : keys;
}

/** An object that holds only scalars, some of them numbers, and is not itself a number. */
function isRecord(value: JsonValue | undefined): value is JsonObject {
  if (!(value instanceof JsonObject) || entryOf(value)) return false;
  const values = [...value.members.values()];
  return values.every((item) => entryOf(item) || isText(item)) && !values.every(isText);
}

function keysOverlap(a: JsonObject, b: JsonObject): boolean {
  return [...a.members.keys()].some((key) => b.members.has(key));
}

function isText(value: JsonValue | undefined): boolean {
  return typeof value === "string" && !entryOf(value);
}

function isNumeral(key: string): boolean {
  return /^-?\d+(\.\d+)?$/.test(key);
}
