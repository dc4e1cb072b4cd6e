import type { Source } from "../formats/source";

export type OptionValue = number | string | boolean;

/** Which values are wanted, when not all are. */
export interface Subset {
  readonly k?: number;
  /** Algebraic for Hermitian problems, by modulus otherwise. */
  readonly which?: "largest" | "smallest";
  readonly near?: { readonly re: number; readonly im: number };
}

/** What to compute, apart from what to compute it on. */
export interface Request extends Subset {
  readonly task: string;
  /** A method's id, or `auto`, the default. */
  readonly method?: string;
  /** Whether to return the factors. */
  readonly vectors?: boolean;
  /** Options of the task and method. Text is converted to each option's type. */
  readonly options?: Readonly<Record<string, OptionValue>>;
  /** Defaults to the number of cores, which it never exceeds. */
  readonly threads?: number;
  /** Bytes that the job may use. Defaults to what the machine has. */
  readonly memoryLimit?: number;
}

export interface Job extends Request {
  readonly sources: readonly Source[];
}
