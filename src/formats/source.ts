import type { Matrix } from "../engine/matrix/matrix";

/** Where bytes come from: a file to stream, bytes already fetched, or an editor's text. */
export type Source = SourceContent & {
  /** Shown to people; its extension hints at the format. */
  readonly name: string;
  /** Which matrix to take from a document or archive that holds several. */
  readonly key?: string;
  /** Take the matrix around this offset into the text, if there is one. */
  readonly cursor?: number;
};

type SourceContent =
  { readonly path: string } | { readonly bytes: Uint8Array } | { readonly text: string };

export interface Labels {
  readonly rowLabels?: readonly string[];
  readonly columnLabels?: readonly string[];
}

/** What a reader found. */
export interface MatrixFile extends Labels {
  /** The matrix, or the first of a stack. */
  readonly matrix: Matrix;
  /** All the matrices of a three-dimensional array. */
  readonly stack?: readonly Matrix[];
  /** The x of a Cauchy matrix 1/(xᵢ + xⱼ) that was given by them. */
  readonly generators?: Float64Array;
  /** {q₁, e₁, …, qₙ}, for a tridiagonal matrix that was given by them. */
  readonly qdRow?: Float64Array;
  /** For a matrix L·D·Lᵀ that was given by its factors: L is unit lower triangular. */
  readonly factored?: { readonly lower: Matrix; readonly diagonal: Float64Array };
  /** The format's name, for people. */
  readonly format: string;
  readonly comments: readonly string[];
  /** Sentences on what the reader assumed. */
  readonly warnings: readonly string[];
}

export interface Place {
  /** Counted from 1, within the source. */
  readonly line?: number;
  readonly column?: number;
  /** The keys to choose among, when the source holds several matrices. */
  readonly keys?: readonly string[];
}

/** A source that cannot be read. The message gives the cause, and leaves the place to `place`. */
export class FormatError extends Error {
  constructor(
    message: string,
    readonly place: Place = {},
  ) {
    super(message);
  }
}

export interface ReadOptions {
  /** What `{d, e}` stands for when the document does not say. The default is bidiagonal. */
  readonly diagonals?: "bidiagonal" | "tridiagonal";
}
