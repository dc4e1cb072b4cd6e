/**
 * What the library promises. These types stand alone, so that a change within the project cannot
 * alter them unnoticed: the compiler holds the project's own types to them.
 */

export interface Complex {
  readonly re: number;
  readonly im: number;
}

/** Real and imaginary parts, in arrays of one length. Real numbers have no `im`. */
export interface Numbers {
  readonly re: Float64Array;
  readonly im?: Float64Array;
}

/** Every entry, column by column: (i, j) is at `i + j * rows`. */
export interface FullMatrix extends Numbers {
  readonly storage: "full";
  readonly rows: number;
  readonly cols: number;
}

/** Compressed columns: column j has the entries from `colStart[j]` up to `colStart[j + 1]`. */
export interface SparseMatrix extends Numbers {
  readonly storage: "sparse";
  readonly rows: number;
  readonly cols: number;
  readonly colStart: Int32Array;
  readonly rowIndex: Int32Array;
}

export type Matrix = FullMatrix | SparseMatrix;

/** A matrix with what else its source held. */
export type LoadedMatrix = Matrix & {
  readonly name: string;
  /** All the matrices of a three-dimensional array, of which this is the first. */
  readonly stack?: readonly Matrix[];
  readonly rowLabels?: readonly string[];
  readonly columnLabels?: readonly string[];
  /** Sentences on what the reader assumed. */
  readonly warnings: readonly string[];
};

/** A file in any supported format, or its content. */
export type FileInput = (
  { readonly path: string } | { readonly text: string } | { readonly bytes: Uint8Array }
) & {
  /** Shown in results and refusals. Its extension hints at the format. */
  readonly name?: string;
  /** Which matrix to take from a file that holds several. */
  readonly key?: string;
};

export type Row = readonly (number | Complex)[] | Float64Array | Float32Array;

/** A path, a file, a matrix, a flat list as a column, a list of rows, or a stack of those. */
export type Input =
  string | FileInput | Matrix | Row | readonly Row[] | readonly (readonly Row[])[];

export interface ReadOptions {
  /** Ends the work at once. The promise then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

export interface TaskOptions extends ReadOptions {
  /** The second input of a task that has one, such as the right-hand side of `solve`. */
  readonly b?: Input;
  /** A method's id, or `auto`, the default. */
  readonly method?: string;
  /** Whether to return the factors. */
  readonly vectors?: boolean;
  /** How many values, for a task that has a spectrum. */
  readonly k?: number;
  /** From which end: algebraic for Hermitian problems, by modulus otherwise. */
  readonly which?: "largest" | "smallest";
  /** The values nearest this one. */
  readonly near?: number | Complex;
  /** The task's and the method's own options, by name. */
  readonly options?: Readonly<Record<string, number | string | boolean>>;
  /** The default is one for each core. */
  readonly threads?: number;
  /** In bytes. A problem that needs more is refused before it starts. */
  readonly memoryLimit?: number;
}

export interface Result {
  readonly task: string;
  /** The method that ran, never `auto`. */
  readonly method: string;
  /** Why `auto` chose it. */
  readonly reason?: string;
  readonly values: Numbers;
  /** With `vectors`, by name: `U` and `V` for `svd`, `V` for `eig`. */
  readonly factors?: Readonly<Record<string, Matrix>>;
  /** A bound on each value's absolute error. */
  readonly errorBounds?: Float64Array;
  readonly rank?: number;
  /** The condition number or an estimate of it; infinite for a singular matrix. */
  readonly condition?: number;
  /** Fields that only one task has, such as the `entries` and `blocks` of `newton-pade`. */
  readonly extra?: Readonly<Record<string, unknown>>;
  readonly checks: {
    /** The solver converged and every check is within its bound. */
    readonly passed: boolean;
    /** One sentence on how far the answer can be trusted. */
    readonly summary: string;
    readonly list: readonly Check[];
  };
  readonly seconds: { readonly read: number; readonly solve: number; readonly verify: number };
  readonly warnings: readonly string[];
}

export interface Check {
  readonly name: string;
  readonly value: number;
  readonly bound: number;
  readonly passed: boolean;
}

export interface Method {
  readonly task: string;
  readonly id: string;
  readonly title: string;
  /** One sentence on when to pick it. */
  readonly when: string;
  /** The input that it takes, in a phrase. */
  readonly accepts: string;
  /** Those of its task, then its own. */
  readonly options: readonly MethodOption[];
}

export interface MethodOption {
  readonly name: string;
  readonly description: string;
  readonly type: "boolean" | "choice" | "integer" | "number" | "text";
  readonly default?: number | string | boolean;
  readonly choices?: readonly string[];
}
