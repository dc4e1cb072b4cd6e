import type { Request } from "../../request";
import type { SpectrumQueries } from "./spectrum-types";

/**
 * What a webview may ask of the keeper. To add a query, declare it here and answer it in index.ts;
 * the host passes it through. A reply's size should depend on the view, never on the matrix.
 */
export interface Queries extends SpectrumQueries {
  pattern(request: TileRequest): Tile;
  fits(request: Request): MethodFit[];
}

/** One of the matrices that the keeper holds. */
export type Subject = { readonly input: number } | { readonly factor: string };

/** Indices from `start` up to `end`, gathered into at most `cells` equal cells. */
export interface Span {
  readonly start: number;
  readonly end: number;
  readonly cells: number;
}

export interface TileRequest {
  readonly subject: Subject;
  readonly rows: Span;
  readonly cols: Span;
}

/** A window on a matrix, as a grid of cells stored row by row. No cell is smaller than an entry. */
export interface Tile {
  readonly rows: Span;
  readonly cols: Span;
  /** How many nonzeros each cell holds. */
  readonly counts: Uint32Array;
  /** log₁₀ of the largest modulus in each cell that is not empty. */
  readonly magnitudes: Float32Array;
  /** The profile: for each row of cells, the first column of the matrix that it occupies. */
  readonly firstCols: Int32Array;
  /** And for each column of cells, the first row. */
  readonly firstRows: Int32Array;
}

export interface MethodFit {
  readonly method: string;
  /** Why it cannot take the problem, as a clause. */
  readonly obstacle?: string;
}
