import * as v from "valibot";
import { type Block, indexOf, type Place } from "../../../../engine/rational/cells";
import { type Pair, Polynomial } from "../../../../engine/rational/polynomial";
import type { Findings } from "../../../result";

export const NEWTON_PADE = "newton-pade";

/** Numbers are exact, as "a/b". Coefficients go by ascending power. */
export interface Entry {
  readonly m: number;
  readonly n: number;
  readonly b: string;
  readonly p: readonly string[];
  readonly q: readonly string[];
  readonly unattainable: readonly string[];
}

/** The task's own fields of a result. */
export interface Table {
  /** The knots and their values, exactly as they were understood. */
  readonly data: { readonly knots: readonly string[]; readonly values: readonly string[] };
  readonly entries: readonly Entry[];
  readonly blocks: readonly Block[];
}

export function tableOf({ extra }: Findings): Table {
  return extra as unknown as Table;
}

export function entryAt({ entries }: Table, place: Place): Entry {
  return entries[indexOf(place)];
}

const degree = v.pipe(v.number(), v.integer(), v.minValue(0));
const fraction = v.pipe(v.string(), v.regex(/^-?\d+(\/[1-9]\d*)?$/));
const fractions = v.array(fraction);

const savedTable = v.object({
  data: v.object({ knots: v.pipe(fractions, v.nonEmpty()), values: fractions }),
  entries: v.array(
    v.object({
      m: degree,
      n: degree,
      b: v.union([fraction, v.literal("inf")]),
      p: fractions,
      q: fractions,
      unattainable: fractions,
    }),
  ),
  blocks: v.array(
    v.object({
      start: v.strictTuple([degree, degree]),
      path: v.pipe(v.string(), v.regex(/^[AU]{1,99}$/)),
    }),
  ),
});

/** Whether a saved result holds a whole table. */
export function isTable(fields: unknown): boolean {
  return (
    v.is(savedTable, fields) &&
    fields.entries.length === indexOf([fields.data.knots.length, 0]) &&
    fields.entries.every(({ m, n }, at) => indexOf([m, n]) === at)
  );
}

export function pairOf({ p, q }: Entry): Pair {
  return { p: Polynomial.fromStrings(p), q: Polynomial.fromStrings(q) };
}

export function isZero({ p }: Entry): boolean {
  return p.length === 1 && p[0] === "0";
}
