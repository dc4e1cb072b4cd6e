import { sizeOf } from "../array-builder";
import type { NumberList } from "../number-list";
import type { Place } from "../source";

export type JsonValue = number | string | boolean | null | Complex | JsonList | JsonObject;

export class Complex {
  constructor(
    readonly re: number,
    readonly im: number,
  ) {}
}

export class JsonObject {
  /** In the document's order, which a plain object does not keep for keys that are numbers. */
  readonly members = new Map<string, JsonValue>();
  holdsCursor = false;

  constructor(readonly place: Place) {}

  /** The value of the first of these keys that has one. */
  get(...keys: readonly string[]): JsonValue | undefined {
    for (const key of keys) {
      const value = this.members.get(key);
      if (value !== undefined && value !== null) return value;
    }
    return undefined;
  }

  /** The first of these keys' values that is a list. */
  list(...keys: readonly string[]): JsonList | undefined {
    return keys.map((key) => this.members.get(key)).find((value) => value instanceof JsonList);
  }
}

/**
 * A list that takes eight bytes a number. While its items are numbers, or such lists of one
 * shape, they are packed: they exist only as a run of the document's `numbers`.
 */
export class JsonList {
  holdsCursor = false;
  /** Some packed number is complex. */
  complex = false;
  private packed = 0;
  private itemShape: readonly number[] = [];
  private itemAtCursor = -1;
  /** The items from the first that could not be packed. */
  private readonly loose: JsonValue[] = [];

  /** Nothing else may be added to `numbers` until this list, with its inner lists, is complete. */
  constructor(
    readonly numbers: NumberList,
    readonly place: Place,
    readonly first = numbers.length,
  ) {}

  get length(): number {
    return this.packed + this.loose.length;
  }

  /** The dimensions, if every item is packed. */
  get shape(): readonly number[] | undefined {
    return this.loose.length > 0 ? undefined : [this.packed, ...this.itemShape];
  }

  /** Returns whether the item was packed. */
  push(item: JsonValue): boolean {
    const packed = this.loose.length === 0 && this.pack(item);
    if (packed) this.packed++;
    else this.loose.push(item);
    return packed;
  }

  at(index: number): JsonValue {
    if (index >= this.packed) return this.loose[index - this.packed];
    const { numbers, itemShape, complex } = this;
    const first = this.first + index * sizeOf(itemShape);
    if (itemShape.length === 0) {
      return complex ? new Complex(numbers.re(first), numbers.im(first)) : numbers.re(first);
    }
    const item = new JsonList(numbers, this.place, first);
    item.packed = itemShape[0];
    item.itemShape = itemShape.slice(1);
    item.complex = complex;
    item.holdsCursor = index === this.itemAtCursor;
    return item;
  }

  *[Symbol.iterator](): Generator<JsonValue> {
    for (let index = 0; index < this.length; index++) yield this.at(index);
  }

  private pack(item: JsonValue): boolean {
    if (item instanceof JsonList) {
      const { shape } = item;
      if (!shape || (this.packed > 0 && !sameShape(shape, this.itemShape))) return false;
      this.itemShape = shape;
      this.complex ||= item.complex;
      if (item.holdsCursor) this.itemAtCursor = this.packed;
      return true;
    }
    if (this.itemShape.length > 0) return false;
    if (typeof item === "number") this.numbers.push(item);
    else if (item instanceof Complex) {
      this.numbers.push(item.re, item.im);
      this.complex = true;
    } else return false;
    return true;
  }
}

export function sameShape(a: readonly number[], b: readonly number[]): boolean {
  return a.length === b.length && a.every((length, axis) => length === b[axis]);
}

/** The value as `JSON.parse` would give it. */
export function toPlain(value: JsonValue): unknown {
  if (value instanceof JsonList) return Array.from(value, toPlain);
  if (!(value instanceof JsonObject)) return value;
  return Object.fromEntries([...value.members].map(([key, member]) => [key, toPlain(member)]));
}
