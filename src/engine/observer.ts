import type { Shape } from "./matrix/matrix";

export type EventKind =
  | "shift"
  | "zero-shift"
  | "rejection"
  | "deflation"
  | "split"
  | "reversal"
  | "restart"
  | "breakdown"
  | "guard"
  | "finish"
  | "fallback";

/** The nonzero pattern of an intermediate form. It is sampled at once, so it may read live data. */
export interface Silhouette extends Shape {
  /** The first and last rows that column `col` may occupy. */
  span(col: number): readonly [number, number];
}

/**
 * What a solver tells of its work. Progress bars, convergence plots and tests of a method's
 * traits all listen here. Ids are kebab-case words, which the catalogue gives their labels.
 */
export interface Observer {
  /** A stage begins, and the one before it ends. */
  stage(id: string): void;
  /** The share of the current stage that is done, from 0 to 1. */
  progress(fraction: number): void;
  /**
   * The next step of a series: one value, or one for each of its curves. Steps are numbered from 1,
   * unless each gives its own ascending `position`, such as the products spent so far.
   */
  step(series: string, value: number | ArrayLike<number>, position?: number): void;
  /** Something happened at the latest step. */
  event(kind: EventKind, value?: number): void;
  /** Adds to a tally of work, such as products or rotations. */
  count(id: string, amount: number): void;
  /** The matrix has reached an intermediate form. */
  form(id: string, silhouette: Silhouette): void;
  /** Whether the user has asked for what has converged so far. */
  stopRequested(): boolean;
}

export const unobserved: Observer = {
  stage() {},
  progress() {},
  step() {},
  event() {},
  count() {},
  form() {},
  stopRequested: () => false,
};

/** A band with `lower` subdiagonals and `upper` superdiagonals. */
export function bandSilhouette({ rows, cols }: Shape, lower: number, upper: number): Silhouette {
  return { rows, cols, span: (col) => [Math.max(0, col - upper), Math.min(rows - 1, col + lower)] };
}
