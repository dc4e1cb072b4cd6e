import type { Matrix, Numbers } from "../engine/matrix/matrix";
import type { EventKind } from "../engine/observer";
import type { Structure } from "../engine/structure/analyse";
import type { OptionValue } from "./request";

/** What a solver found. Everything in it is plain data. */
export interface Findings {
  readonly values: Numbers;
  readonly factors?: Readonly<Record<string, Matrix>>;
  /** A bound on each value's absolute error. */
  readonly errorBounds?: Float64Array;
  /** Each pair's ‖Ax − λx‖ for a unit x, where that is no bound on the value's error. */
  readonly residuals?: Float64Array;
  /** Each value's condition number. */
  readonly conditionNumbers?: Float64Array;
  /** The magnitude of each pivot of a factorization, in order. */
  readonly pivots?: Float64Array;
  /** How many values there are in all, when `values` holds only some. */
  readonly totalValues?: number;
  /** The numerical rank: how many values exceed `rankThreshold`. */
  readonly rank?: number;
  readonly rankThreshold?: number;
  /** The condition number or an estimate of it; infinite for a singular matrix. */
  readonly condition?: number;
  /** Further figures, shown as they are. */
  readonly facts?: readonly Fact[];
  /** Fields that only one task has, as JSON values. They are saved beside the others. */
  readonly extra?: Readonly<Record<string, unknown>>;
}

export interface Result extends Findings {
  readonly format: 1;
  readonly task: string;
  /** The method that ran, never `auto`. */
  readonly method: string;
  /** Why `auto` chose it. */
  readonly reason?: string;
  readonly options: Readonly<Record<string, OptionValue>>;
  readonly matrix: MatrixSummary;
  readonly secondMatrix?: MatrixSummary;
  readonly converged: boolean;
  readonly checks: Checks;
  readonly trace: Trace;
  readonly seconds: { readonly read: number; readonly solve: number; readonly verify: number };
  readonly threads: number;
  readonly warnings: readonly string[];
}

export interface MatrixSummary extends Structure {
  readonly name: string;
  /** The structure in words, such as "symmetric" and "tridiagonal". */
  readonly structure: readonly string[];
}

/** One matrix of a batch. A batch's `extra.members` lists them in order. */
export interface BatchMember {
  /** Present where the batch came from several files. */
  readonly name?: string;
  readonly rows: number;
  readonly cols: number;
  /** Its values, and its columns of each factor, are `count` in a row from index `first`. */
  readonly first: number;
  readonly count: number;
  readonly sweeps: number;
  readonly converged: boolean;
  /** null if it is infinite, or the matrix is empty. */
  readonly condition: number | null;
  /** The ratio of its residual check; without vectors, of its Frobenius norm check. */
  readonly residual?: number;
  readonly passed?: boolean;
}

export interface Fact {
  /** A stable kebab-case id. */
  readonly name: string;
  readonly label: string;
  readonly value: number | string;
}

export interface Checks {
  /** The solver converged and every check is within its bound. */
  readonly passed: boolean;
  /** One sentence on how far the answer can be trusted. */
  readonly summary: string;
  readonly list: readonly Check[];
}

export interface Check {
  readonly name: string;
  /** What was measured, as a formula or phrase. */
  readonly measures: string;
  readonly value: number;
  readonly bound: number;
  readonly passed: boolean;
}

/** The convergence history, thinned to a bounded size. */
export interface Trace {
  readonly stages: readonly Stage[];
  /** In order of appearance, so the last belongs to the final iteration. */
  readonly series: readonly Series[];
  /** Exact totals: steps by series id, events by kind, and the solver's own tallies. */
  readonly counts: Readonly<Record<string, number>>;
  readonly forms: readonly Form[];
}

export interface Stage {
  readonly id: string;
  readonly label: string;
  readonly seconds: number;
}

export interface SeriesLabels {
  readonly title: string;
  /** The horizontal axis, such as "Sweep". */
  readonly step: string;
  /** The vertical axis. */
  readonly value: string;
  readonly scale: "log" | "linear";
  /** Names of the curves, if they have any. */
  readonly legend?: readonly string[];
}

export interface Series extends SeriesLabels {
  readonly id: string;
  /** The steps that were kept, counted from 1. */
  readonly steps: readonly number[];
  /** curves[c][i] belongs to steps[i]; null where it is missing or not finite. */
  readonly curves: readonly (readonly (number | null)[])[];
  readonly events: readonly TraceEvent[];
}

export interface TraceEvent {
  readonly kind: EventKind;
  readonly step: number;
  readonly value?: number;
}

/** The outline of an intermediate form: sampled columns, each with its first and last row. */
export interface Form {
  readonly id: string;
  readonly label: string;
  readonly rows: number;
  readonly cols: number;
  readonly spans: readonly (readonly [col: number, first: number, last: number])[];
}

/** Sent some ten times a second while a job runs. */
export interface Progress {
  readonly stage: string;
  /** The share of this stage that is done. */
  readonly fraction: number;
  /** The method at work can stop early and keep what has converged. */
  readonly stoppable: boolean;
  readonly trace: Trace;
}
