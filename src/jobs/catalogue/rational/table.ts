import type { Block } from "../../../engine/rational/cells";
import { type Pair, Polynomial } from "../../../engine/rational/polynomial";
import type { Findings } from "../../result";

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

export function pairOf({ p, q }: Entry): Pair {
  return { p: Polynomial.fromStrings(p), q: Polynomial.fromStrings(q) };
}

export function isZero({ p }: Entry): boolean {
  return p.length === 1 && p[0] === "0";
}
