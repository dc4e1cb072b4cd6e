import type { Block, Place } from "../../../engine/rational/cells";
import type { Complex } from "../../../engine/scalar";

/** Views of a Newton-Padé table, which can run to tens of megabytes. */
export interface RationalQueries {
  padeGrid(nothing: null): PadeGrid;
  /** Without `exact`, short fractions are written exactly and long ones as decimals. */
  padeFormula(request: { place: Place; exact?: boolean }): PadeFormula;
  padeFraction(request: { place: Place; exact?: boolean; ascending: boolean }): PadeFraction;
  padeRoots(place: Place): PadeRoots;
  /** Without an interval, one is chosen to suit the data. */
  padeGraph(request: { place: Place; across?: readonly [number, number] }): PadeGraph;
}

export interface PadeCell {
  readonly place: Place;
  /** Its index among the blocks, or "zero" for the function 0. */
  readonly block?: number | "zero";
  /** b to six digits. */
  readonly b: string;
  /** log₁₀|b| */
  readonly logB: number;
  readonly unattainable: boolean;
}

export interface PadeGrid {
  /** rows[m][n] */
  readonly rows: readonly (readonly PadeCell[])[];
  readonly blocks: readonly Block[];
}

/** A polynomial's terms, each with its sign. */
export type Terms = readonly string[];

export interface PadeFormula extends Record<"p" | "q", Terms> {
  readonly exact: boolean;
  readonly unattainable: readonly string[];
  /** The exact quotient, as an expression for a computer algebra system. */
  readonly source: string;
}

export interface PadeFraction {
  readonly exact: boolean;
  readonly head: Terms;
  readonly terms: readonly Record<"a" | "b", Terms>[];
}

/** The factors that p and q share are cancelled first. */
export type PadeRoots = Record<"poles" | "zeros" | "knots", readonly Complex[]>;

export interface PadeGraph {
  readonly x: Float64Array;
  /** NaN across a pole. */
  readonly y: Float64Array;
  /** Where all the knots are equal, the Taylor polynomial of all the data. */
  readonly series?: Float64Array;
  readonly points: readonly {
    readonly x: number;
    readonly y: number;
    readonly role: "fitted" | "unattainable" | "later";
  }[];
}
