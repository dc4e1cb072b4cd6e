import { type Entry, parseEntry } from "../entry";
import { quote } from "../wording";
import { Complex, JsonList, JsonObject, type JsonValue } from "./tree";

export const REAL_KEYS = ["re", "real"];
export const IMAGINARY_KEYS = ["im", "imag"];

/** The number that a value stands for, if any. pandas and JavaScript write NaN as null. */
export function entryOf(value: JsonValue | undefined): Entry | undefined {
  if (typeof value === "number" || typeof value === "boolean") return { re: Number(value) };
  if (typeof value === "string") return parseEntry(value);
  if (value === null) return { re: NaN };
  if (value instanceof JsonObject) return objectEntry(value);
  return value instanceof Complex ? value : undefined;
}

/** `{re, im}`, and mathjs's complex numbers, big numbers and fractions. */
function objectEntry(object: JsonObject): Entry | undefined {
  const { members } = object;
  const part = (keys: string[]): number | undefined => {
    const key = keys.find((name) => members.has(name));
    return key === undefined ? undefined : entryOf(members.get(key))?.re;
  };
  const kind = object.get("mathjs");
  if (kind === "BigNumber" || kind === "bigint" || kind === "number") {
    return entryOf(object.get("value"));
  }
  if (kind === "Fraction") return { re: (part(["n"]) ?? NaN) / (part(["d"]) ?? NaN) };
  if (members.size > 2 && kind !== "Complex") return undefined;
  const re = part(REAL_KEYS);
  const im = part(IMAGINARY_KEYS);
  return re === undefined || im === undefined ? undefined : { re, im };
}

/** A complex entry in the form that a list can pack; any other value as it is. */
export function condense(value: string | JsonObject): JsonValue {
  const entry = typeof value !== "string" || /[ijm)]$/.test(value) ? entryOf(value) : undefined;
  return entry?.im === undefined ? value : new Complex(entry.re, entry.im);
}

export function describeValue(value: JsonValue): string {
  if (value instanceof JsonList) return "a list";
  if (value instanceof JsonObject) return "an object";
  if (value instanceof Complex) return "a complex number";
  return typeof value === "string" ? quote(value) : String(value);
}
