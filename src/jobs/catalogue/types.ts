import type { Matrix } from "../../engine/matrix/matrix";
import type { Observer } from "../../engine/observer";
import type { Structure } from "../../engine/structure/analyse";
import type { OptionValue, Subset } from "../request";
import type { Check, Findings, SeriesLabels } from "../result";

/** A matrix that has been read and analysed. Solvers never modify it. */
export interface Operand {
  readonly name: string;
  readonly matrix: Matrix;
  readonly structure: Structure;
  /** All the matrices of a batch; `matrix` is the first. */
  readonly stack?: readonly Matrix[];
  /** Their names, where they came from several inputs. */
  readonly stackNames?: readonly string[];
  /** The x of a Cauchy matrix 1/(xᵢ + xⱼ) that was given by them. */
  readonly generators?: Float64Array;
  /** {q₁, e₁, …, qₙ}, for a tridiagonal matrix that was given by them. */
  readonly qdRow?: Float64Array;
  /** For a matrix L·D·Lᵀ that was given by its factors: L is unit lower triangular. */
  readonly factored?: { readonly lower: Matrix; readonly diagonal: Float64Array };
  /** The JSON value that the task's `interpret` made the matrix from. */
  readonly document?: unknown;
  /** Sentences on what the reader assumed. */
  readonly warnings?: readonly string[];
  /** The file's comment lines. */
  readonly comments?: readonly string[];
}

export interface Problem extends Subset {
  readonly a: Operand;
  readonly b?: Operand;
  readonly vectors: boolean;
  /** Every option of the task and method, checked, with defaults filled in. */
  readonly options: Readonly<Record<string, OptionValue>>;
}

export interface Answer extends Findings {
  /** False if the solver stopped early and kept what it had. */
  readonly converged?: boolean;
  /** Vectors that only serve the checks, such as those of a few values. The result leaves them out. */
  readonly witnesses?: Matrix;
  readonly warnings?: readonly string[];
}

export type Option = {
  readonly name: string;
  readonly description: string;
  /** It changes what is asked, so once it is set `auto` considers only the methods that have it. */
  readonly decisive?: boolean;
} & (
  | { readonly type: "boolean"; readonly default: boolean }
  | { readonly type: "choice"; readonly default: string; readonly choices: readonly string[] }
  | { readonly type: "text"; readonly default?: string }
  | {
      readonly type: "integer" | "number";
      /** Left out where the solver works one out from the problem. */
      readonly default?: number;
      readonly minimum?: number;
      readonly maximum?: number;
    }
);

/** The part of a task that is plain data. */
export interface TaskDescription {
  readonly id: string;
  /** The command's title, such as "Compute SVD". */
  readonly title: string;
  readonly summary: string;
  /** What each input is, such as ["matrix A", "right-hand side B"]. */
  readonly inputs: readonly string[];
  /** Marks a task that takes any number of inputs as one stack, and names the task that it repeats. */
  readonly batchOf?: string;
  /** What `values` holds, such as "Singular values", and the axis that suits them. */
  readonly values: {
    readonly label: string;
    readonly scale: "log" | "linear";
    /**
     * What they are to the input, which decides the inspector's views. The vectors of a value are
     * columns of the factors U and V, and X for a quotient AB⁻¹. A solution is a list of entries,
     * and no spectrum.
     */
    readonly meaning?:
      | "singular-values"
      | "eigenvalues"
      | "pencil-eigenvalues"
      | "quotient-singular-values"
      | "zeros"
      | "solution";
  };
  /** Whether `k`, `which` and `near` apply. */
  readonly subsets?: boolean;
  readonly options?: readonly Option[];
}

export interface Task extends TaskDescription {
  /** Why no method can take this problem, as a sentence; nothing if one may. */
  refuses?(problem: Problem): string | undefined;
  /** Makes a matrix from a JSON value that is the task's own kind of input, if it is one. */
  interpret?(document: unknown): Matrix | undefined;
  /** Checks an answer using nothing but the input and that answer. */
  verify(problem: Problem, answer: Answer): Check[];
  /** After the checks: adds derived figures, and keeps only the subset that was asked for. */
  present?(problem: Problem, answer: Answer): Answer;
  /** How far an answer that passed its checks can be trusted, in one sentence. */
  trust(problem: Problem, answer: Answer, checks: readonly Check[]): string;
}

/** The part of a method that is plain data. */
export interface MethodDescription {
  readonly task: string;
  readonly id: string;
  readonly title: string;
  /** One sentence on when to pick it. */
  readonly when: string;
  /** Author and year. */
  readonly source: string;
  /** The input that it takes, in a phrase. */
  readonly accepts: string;
  /** It polls the observer's `stopRequested`, and then returns what has converged. */
  readonly stoppable?: boolean;
  readonly options?: readonly Option[];
}

export interface Method extends MethodDescription {
  /** A sentence on what to try if it does not converge. */
  readonly advice?: string;
  /** Why it cannot take this problem, as a clause: "the matrix is not square". */
  refuses?(problem: Problem): string | undefined;
  /** Its bid to be `auto`'s choice. A method that makes none runs only when named. */
  suits?(problem: Problem): Bid | undefined;
  /** Bytes of working memory at the peak, counted before anything is allocated. */
  memory(problem: Problem): number;
  /** Working memory that it allocates is released when it returns. */
  run(problem: Problem, observer: Observer): Answer;
  /** Replaces the task's checks, for a method whose promise of accuracy differs. */
  verify?(problem: Problem, answer: Answer): Check[];
}

/**
 * From the weakest claim to the strongest. `auto` tries bids from the strongest down. A last resort
 * counts only if it is the sole kind of bid, and a necessary method rules out the weaker ones.
 */
export const MERITS = [
  "last-resort",
  "fallback",
  "general",
  "faster",
  "fastest",
  "accurate",
  "few-values",
  "necessary",
  "exact",
] as const;

export interface Bid {
  readonly merit: (typeof MERITS)[number];
  /** A sentence on what was found in the matrix, and why that favours this method. */
  readonly reason: string;
  /** Values for options that have no default and were not set, such as a stricter check. */
  readonly options?: Readonly<Record<string, OptionValue>>;
  /** A rough time on two cores, from a method whose storage spares it a dense decomposition's. */
  readonly seconds?: number;
}

/** A group of related entries, with labels for the ids that their solvers report. */
export interface Family {
  readonly tasks?: readonly Task[];
  readonly methods: readonly Method[];
  /** Labels of stages and intermediate forms. */
  readonly labels?: Readonly<Record<string, string>>;
  readonly series?: Readonly<Record<string, SeriesLabels>>;
}

export interface CatalogueDescription {
  readonly tasks: readonly TaskDescription[];
  readonly methods: readonly MethodDescription[];
}
