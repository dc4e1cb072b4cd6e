/** The options of the library's functions, checked. A misspelt one is refused, not ignored. */
import * as v from "valibot";
import { Refusal } from "../../jobs/failure";
import type { Request } from "../../jobs/request";
import type { TaskOptions } from "../types";

const number = v.number("a number");
const complex = v.union(
  [
    v.pipe(
      number,
      v.transform((re) => ({ re, im: 0 })),
    ),
    v.object({ re: number, im: number }),
  ],
  "a number or { re, im }",
);
const optionValue = v.union([number, v.string(), v.boolean()], "a number, text, true or false");

const TASK_SETTINGS = {
  b: v.optional(v.unknown()),
  method: v.optional(v.string("a method's id")),
  vectors: v.optional(v.boolean("true or false")),
  k: v.optional(number),
  which: v.optional(v.picklist(["largest", "smallest"], '"largest" or "smallest"')),
  near: v.optional(complex),
  options: v.optional(v.record(v.string(), optionValue, "an object")),
  threads: v.optional(number),
  memoryLimit: v.optional(v.pipe(number, v.gtValue(0, "a positive number of bytes"))),
} satisfies Record<Exclude<keyof TaskOptions, "signal">, unknown>;

export function parseTaskSettings(settings: object): Omit<Request, "task"> & { b?: unknown } {
  refuseUnknown(settings, Object.keys(TASK_SETTINGS), "runTask");
  const parsed = v.safeParse(v.object(TASK_SETTINGS), settings, { abortEarly: true });
  if (parsed.success) return parsed.output;
  const [issue] = parsed.issues;
  throw new Refusal(`${v.getDotPath(issue)} must be ${issue.message}, not ${issue.received}.`);
}

export function checkReadSettings(settings: object): void {
  refuseUnknown(settings, [], "readMatrix");
}

function refuseUnknown(settings: object, known: readonly string[], of: string): void {
  const unknown = Object.keys(settings).find((name) => !known.includes(name));
  if (unknown === undefined) return;
  const names = [...known, "signal"].join(", ");
  throw new Refusal(`"${unknown}" is not an option of ${of}, which takes ${names}.`);
}
