import { Dense } from "../matrix/dense";
import { heap } from "./heap";

/** What can be handed to another thread. Arrays must come from the heap. */
export type TaskArgument = number | boolean | undefined | Dense | Float64Array | Int32Array;

const enum Tag {
  Number,
  Boolean,
  Undefined,
  Dense,
  Doubles,
  Integers,
}

/** Doubles that one argument takes: its tag, then its description. */
const SLOT = 8;
const MOST_ARGUMENTS = 24;
export const ARGUMENT_DOUBLES = 1 + SLOT * MOST_ARGUMENTS;

export function writeArguments(slots: Float64Array, values: readonly TaskArgument[]): void {
  if (values.length > MOST_ARGUMENTS) throw new Error("a task has too many arguments");
  slots[0] = values.length;
  for (let i = 0, at = 1; i < values.length; i++, at += SLOT) {
    const value = values[i];
    if (value instanceof Dense) {
      slots[at] = Tag.Dense;
      slots[at + 1] = value.offset;
      slots[at + 2] = value.rows;
      slots[at + 3] = value.cols;
      slots[at + 4] = value.rowStride;
      slots[at + 5] = value.colStride;
      slots[at + 6] = value.imaginaryOffset;
      slots[at + 7] = value.imaginarySign;
    } else if (typeof value === "object") {
      if (value.buffer instanceof ArrayBuffer) throw new Error("a task's array is not in the heap");
      slots[at] = value instanceof Float64Array ? Tag.Doubles : Tag.Integers;
      slots[at + 1] = value.byteOffset;
      slots[at + 2] = value.length;
    } else {
      const simple = typeof value === "number" ? Tag.Number : Tag.Boolean;
      slots[at] = value === undefined ? Tag.Undefined : simple;
      slots[at + 1] = Number(value);
    }
  }
}

export function readArguments(slots: Float64Array): TaskArgument[] {
  const values: TaskArgument[] = [];
  for (let i = 0; i < slots[0]; i++) values.push(readArgument(slots, 1 + i * SLOT));
  return values;
}

function readArgument(slots: Float64Array, at: number): TaskArgument {
  const value = slots[at + 1];
  switch (slots[at] as Tag) {
    case Tag.Number:
      // Whole numbers go back to being integers, which the compiler indexes with much faster.
      return Object.is(value | 0, value) ? value | 0 : value;
    case Tag.Boolean:
      return value !== 0;
    case Tag.Undefined:
      return undefined;
    case Tag.Doubles:
      return new Float64Array(heap().buffer, value, slots[at + 2]);
    case Tag.Integers:
      return new Int32Array(heap().buffer, value, slots[at + 2]);
    case Tag.Dense:
      return new Dense(
        heap(),
        value | 0,
        slots[at + 2] | 0,
        slots[at + 3] | 0,
        slots[at + 4] | 0,
        slots[at + 5] | 0,
        slots[at + 6] | 0,
        slots[at + 7] | 0,
      );
  }
}
