import type { Field, Numbers } from "../../../engine/matrix/matrix";
import type { Envelope } from "../../../engine/structure/outline";
import type { Statistic } from "../../statistics";
import type { Subject } from "./types";

/** The questions of the views that show a matrix itself. */
export interface PictureQueries {
  pattern(request: TileRequest): Tile;
  /** Sums up a block; nothing if it is all zero. */
  block(window: Window): BlockSummary | undefined;
  entries(window: Window): Entries;
  /** The whole matrix as tab-separated text. */
  text(subject: Shown): string;
  statistics(subject: Shown): Statistic[];
  /** The effect of the reverse Cuthill–McKee ordering. */
  reordering(subject: Shown): Record<"before" | "after", Envelope>;
  /** The Frobenius norm of what the first `rank` singular triplets leave of the input. */
  truncation(parameters: { rank: number }): { rank: number; error: number };
}

/** A matrix that the keeper holds or can work out. A batch's members count from 0 across its inputs. */
export type Shown =
  | Subject
  | { readonly member: number }
  | { readonly reordered: Shown }
  | { readonly rank: number; readonly part: "approximation" | "error" };

/** Indices from `start` up to `end`, counted from 0. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

export interface Window {
  readonly subject: Shown;
  readonly rows: Range;
  readonly cols: Range;
}

/** A range in `cells` cells of `step` indices each. The matrix's edge may cut the last one short. */
export interface Span extends Range {
  readonly step: number;
  readonly cells: number;
}

/** For a complex matrix, "sign" is the phase and "value" the real part. */
export type Colouring = "magnitude" | "sign" | "value" | "density";

export interface TileRequest extends Window {
  /** The most cells that are wanted, down and across. */
  readonly cells: readonly [number, number];
  readonly colouring: Colouring;
}

/** The moduli that the colours span. They belong to the whole matrix, so zooming keeps them. */
export interface Extremes {
  readonly low: number;
  readonly high: number;
  /** The least modulus, which may lie below `low`. */
  readonly least: number;
}

/** A window on a matrix, as a grid of cells stored column by column. */
export interface Tile {
  readonly rows: Span;
  readonly cols: Span;
  readonly field: Field;
  readonly colouring: Colouring;
  /** Absent if no entry is finite and nonzero. */
  readonly extremes?: Extremes;
  /** 0 for an empty cell; otherwise up to 255, with the logarithm of its number of nonzeros. */
  readonly density: Uint8Array;
  /** The number of nonzeros that a density of 255 stands for. */
  readonly fullest: number;
  /** A cell's place on the colour scale, from 0 to 254; 255 if it holds NaN or an infinity. */
  readonly shades: Uint8Array;
  readonly envelope: Envelope;
  /** The profile: for each row of cells, the first column of the matrix that it occupies. */
  readonly firstCols: Int32Array;
  /** And for each column of cells, the first row. */
  readonly firstRows: Int32Array;
  /** Present when the window is small enough for its entries to be written out. */
  readonly entries?: Entries;
}

/** Every entry of a window, column by column. */
export interface Entries extends Numbers {
  readonly rows: Range;
  readonly cols: Range;
}

export interface BlockSummary {
  readonly rows: Range;
  readonly cols: Range;
  readonly nonzeros: number;
  readonly largest: { readonly re: number; readonly im: number };
  /** The row and column of the largest entry, before any reordering. */
  readonly place: readonly [number, number];
}
