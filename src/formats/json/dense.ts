import type { FullMatrix, Numbers } from "../../engine/matrix/matrix";
import {
  ArrayBuilder,
  type Matrices,
  type Order,
  type Sink,
  sizeOf,
  VectorBuilder,
} from "../array-builder";
import { FormatError, type Place } from "../source";
import { plural } from "../wording";
import { describeValue, entryOf, IMAGINARY_KEYS, REAL_KEYS } from "./scalars";
import { JsonList, JsonObject, type JsonValue, sameShape } from "./tree";

export const SHAPE_KEYS = ["shape", "size", "_size", "dims"];

/** The dimensions of nested lists, going by the first item at each depth. */
export function leadingShape(list: JsonList): number[] {
  const first = list.at(0);
  return [list.length, ...(first instanceof JsonList ? leadingShape(first) : [])];
}

/** A flat list as a column, a list of rows as a matrix, and a list of those as a stack. */
export function readNested(list: JsonList, shape?: readonly number[], order?: Order): Matrices {
  const nested = leadingShape(list);
  checkRegular(list, nested, []);
  const builder = new ArrayBuilder(shape ?? (list.length > 0 ? nested : [0, 0]), order, list.place);
  fill(builder, list);
  return builder.finish();
}

/** The lengths in `shape` or `size`, or in `rows` and `cols`. */
export function statedShape(object: JsonObject): number[] | undefined {
  const number = (...keys: string[]): JsonValue | undefined =>
    keys.map((key) => object.get(key)).find((value) => typeof value === "number");
  const listed = object.list(...SHAPE_KEYS);
  const lengths =
    listed && listed.length < 10
      ? [...listed]
      : [
          number("rows", "nrows", "nrow", "numRows", "m"),
          number("cols", "columns", "ncols", "ncol", "numCols", "n"),
        ];
  if (!lengths.every((length) => typeof length === "number")) return undefined;
  if (lengths.every((length) => Number.isInteger(length) && length >= 0)) return lengths;
  throw new FormatError(
    `The size ${lengths.join(" × ")} must be in whole numbers, 0 or more.`,
    object.place,
  );
}

/** The object's lists, apart from one that gives its shape. */
export function dataLists({ members }: JsonObject): JsonList[] {
  return [...members].flatMap(([key, value]) =>
    value instanceof JsonList && !SHAPE_KEYS.includes(key) ? [value] : [],
  );
}

/** `data`, flat or nested, in a stated shape. */
export function readSized(object: JsonObject, data: JsonList, shape: number[]): Matrices {
  const nested = leadingShape(data);
  const flat = nested.length === 1;
  if (flat ? data.length === sizeOf(shape) : sameShape(nested, shape)) {
    return readNested(data, shape, flat ? statedOrder(object) : undefined);
  }
  const found = flat
    ? `have ${plural(data.length, "entry", "entries")}`
    : `are ${nested.join(" × ")}`;
  throw new FormatError(
    `The size is given as ${shape.join(" × ")}, but the data ${found}.`,
    data.place,
  );
}

function statedOrder(object: JsonObject): Order {
  const order = object.get("order", "layout") ?? (object.get("fortran_order") ? "F" : "C");
  if (/^(c$|row)/i.test(String(order))) return "row-major";
  if (/^(f$|fortran|col)/i.test(String(order))) return "column-major";
  throw new FormatError(
    `The order is ${describeValue(order)}. Expected "row-major" or "column-major".`,
    object.place,
  );
}

/** Two real arrays as one complex one. */
export function combineParts(real: Matrices, imaginary: Matrices, place: Place): Matrices {
  const [reals, imaginaries] = [real, imaginary].map(({ matrix, stack }) => stack ?? [matrix]);
  const [shape, other] = [real, imaginary].map(({ matrix, stack }) =>
    [...(stack ? [stack.length] : []), matrix.rows, matrix.cols].join(" × "),
  );
  if (shape !== other) {
    throw new FormatError(`The real part is ${shape}, but the imaginary part is ${other}.`, place);
  }
  if ([real, imaginary].some(({ matrix }) => matrix.im || matrix.storage === "sparse")) {
    throw new FormatError("The real and imaginary parts must be full and real.", place);
  }
  const stack = reals.map((part, at) => ({ ...(part as FullMatrix), im: imaginaries[at].re }));
  return real.stack ? { matrix: stack[0], stack } : { matrix: stack[0] };
}

/** A flat list, or `{re, im}` with two of them. */
export function readVector(value: JsonValue | undefined, name: string, place: Place): Numbers {
  if (value instanceof JsonList && leadingShape(value).length === 1) {
    checkRegular(value, [value.length], []);
    const builder = new VectorBuilder(value.length);
    fill(builder, value);
    return builder.numbers;
  }
  if (value instanceof JsonObject) {
    const re = readVector(value.get(...REAL_KEYS), name, place).re;
    const im = readVector(value.get(...IMAGINARY_KEYS), name, place).re;
    if (re.length === im.length) return { re, im };
  }
  throw new FormatError(`The ${name} must be a flat list of numbers.`, place);
}

function checkRegular(list: JsonList, shape: readonly number[], path: readonly number[]): void {
  const depth = path.length;
  if (list.length !== shape[depth]) {
    const isRow = depth === shape.length - 1;
    const has = isRow ? plural(list.length, "entry", "entries") : plural(list.length, "row");
    throw new FormatError(
      `${nameList(path, shape.length)} has ${has}, but the first has ${shape[depth]}.`,
      list.place,
    );
  }
  if (list.shape && sameShape(list.shape, shape.slice(depth))) return;
  for (let index = 0; index < list.length; index++) {
    const item = list.at(index);
    if (depth === shape.length - 1) {
      if (entryOf(item)) continue;
      const within = depth > 0 ? ` of ${nameList(path, shape.length).toLowerCase()}` : "";
      const message = `Entry ${index + 1}${within} is ${describeValue(item)}, not a number.`;
      throw new FormatError(message, list.place);
    }
    if (item instanceof JsonList) checkRegular(item, shape, [...path, index]);
    else {
      const name = nameList([...path, index], shape.length);
      throw new FormatError(`${name} is ${describeValue(item)}, not a list.`, list.place);
    }
  }
}

/** Visits the entries of regular nested lists, in the order written. */
function fill(sink: Sink, list: JsonList): void {
  const { shape } = list;
  if (shape) return list.numbers.copyTo(sink, list.first, sizeOf(shape), list.complex);
  for (const item of list) {
    const entry = entryOf(item);
    if (entry) sink.put(entry.re, entry.im);
    else fill(sink, item as JsonList);
  }
}

function nameList(path: readonly number[], dimensions: number): string {
  const [first, second] = path.map((index) => index + 1);
  if (dimensions === 2) return `Row ${first}`;
  return path.length === 1 ? `Matrix ${first}` : `Row ${second} of matrix ${first}`;
}
