import { sizeOf } from "../array-builder";
import { FormatError } from "../source";
import { cauchyForm } from "./cauchy";
import { combineParts, dataLists, leadingShape, readNested, readSized, statedShape } from "./dense";
import { diagonalsForm } from "./diagonals";
import { factoredForm, qdRowForm } from "./factored";
import type { Form, Found, Reading } from "./form";
import { keyedForm, meaningful, recordsReading, schemaForm, seriesForm } from "./frames";
import { entryOf, IMAGINARY_KEYS, REAL_KEYS } from "./scalars";
import { compressedForm, coordinateForm, entriesForm } from "./sparse";
import { JsonList, JsonObject, type JsonValue } from "./tree";

/** How many items of a list are looked at to tell whether it holds numbers. */
const SAMPLE = 8;

/** How to read the value as a matrix, if it looks like one. Its faults show when it is read. */
export function recognise(value: JsonValue | undefined): Reading | undefined {
  if (value instanceof JsonList) return recordsReading(value) ?? listReading(value);
  if (!(value instanceof JsonObject)) return undefined;
  for (const form of FORMS) {
    const reading = form(value);
    if (reading) return reading;
  }
  return undefined;
}

/** As `recognise`, where a matrix is expected: so an empty list is one too. */
export function readExpected(value: JsonValue | undefined): Found | undefined {
  const reading = recognise(value);
  return reading ? reading({}) : value instanceof JsonList ? readNested(value) : undefined;
}

function listReading(list: JsonList): Reading | undefined {
  if (!holdsNumbers(list) || holdsSeveralShapes(list)) return undefined;
  return () => {
    const shape = leadingShape(list);
    const pairs =
      `The list was read as a stack of matrices with two columns. If its pairs are complex ` +
      'numbers, write each as {"re": 1, "im": 2} or "1+2j".';
    return { ...readNested(list), warnings: shape.length === 3 && shape[2] === 2 ? [pairs] : [] };
  };
}

function holdsNumbers(list: JsonList): boolean {
  if (list.shape) return !list.shape.includes(0);
  for (let index = 0; index < Math.min(SAMPLE, list.length); index++) {
    const item = list.at(index);
    if (item instanceof JsonList ? holdsNumbers(item) : entryOf(item)) return true;
  }
  return false;
}

/** Whole matrices of different sizes are no stack, but several matrices to choose among. */
function holdsSeveralShapes(list: JsonList): boolean {
  if (list.shape || leadingShape(list).length !== 3) return false;
  return [...list].every((item) => item instanceof JsonList && item.shape);
}

/** `{re, im}` with a matrix in each, by themselves or as the `data` of a stated shape. */
const partsForm: Form = (object) => {
  const data = object.get("data", "values");
  const holder = data instanceof JsonObject && statedShape(object) ? data : object;
  const parts = [holder.get(...REAL_KEYS), holder.get(...IMAGINARY_KEYS)];
  const isSized = (part?: JsonValue): unknown => part instanceof JsonObject && sizedForm(part);
  if (!parts.every((part) => part instanceof JsonList || isSized(part))) return undefined;
  return () => {
    const shape = statedShape(object);
    const [real, imaginary] = parts.map((part) =>
      shape && part instanceof JsonList ? readSized(object, part, shape) : readExpected(part)!,
    );
    return combineParts(real, imaginary, object.place);
  };
};

/** `{rows, cols, data}` and mathjs's dense matrix. A lone flat list that fits may have any key. */
const sizedForm: Form = (object) => {
  const named = object.list("data", "_data", "values", "entries");
  const [lone, other] = dataLists(object);
  const data = named ?? (!other && lone?.shape?.length === 1 ? lone : undefined);
  const shape = data && statedShape(object);
  if (!shape || (!named && data.length !== sizeOf(shape))) return undefined;
  return () => readSized(object, data, shape);
};

/** pandas' "split" orient. */
const labelledForm: Form = (object) => {
  const [data, index, columns] = [object.get("data"), object.list("index"), object.list("columns")];
  const holdsMatrix = data instanceof JsonList || recognise(data);
  if (!holdsMatrix || !(index || columns)) return undefined;
  return () => {
    const found = readExpected(data)!;
    const labels = (
      list: JsonList | undefined,
      count: number,
      name: string,
    ): Found["rowLabels"] => {
      if (!list || list.length === count) return meaningful(list && Array.from(list, labelOf));
      throw new FormatError(`There are ${list.length} labels for ${count} ${name}.`, list.place);
    };
    const rowLabels = labels(index, found.matrix.rows, "rows");
    return { ...found, rowLabels, columnLabels: labels(columns, found.matrix.cols, "columns") };
  };
};

function labelOf(value: JsonValue): string {
  if (value instanceof JsonList) return Array.from(value, labelOf).join(" ");
  return typeof value === "object" ? "" : String(value);
}

/** The more particular come first. */
const FORMS: readonly Form[] = [
  cauchyForm,
  qdRowForm,
  factoredForm(readExpected),
  compressedForm,
  coordinateForm,
  entriesForm,
  schemaForm,
  sizedForm,
  labelledForm,
  partsForm,
  diagonalsForm,
  keyedForm,
  seriesForm,
];
