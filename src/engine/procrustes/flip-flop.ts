/** Minimizes ρ = ‖A − XBY‖ by solving for X and Y in turn (Papadimitriou, 1993). */
import { addScaled, copy, norm } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { productOf } from "../kernels/product";
import { Dense } from "../matrix/dense";
import { clone } from "../matrix/transfer";
import type { Observer } from "../observer";
import { fitRight, type MatrixClass } from "./one-sided";

export const SIDES = ["left", "right"] as const;
export type Side = (typeof SIDES)[number];
export type Classes = Readonly<Record<Side, MatrixClass>>;

/** X and Y. One that is left out is the identity, which for tall data would not fit in memory. */
export type Transforms = Partial<Record<Side, Dense>>;

export interface Alternation {
  readonly classes: Classes;
  /** For each run, the side that it solves for first. */
  readonly starts: readonly Side[];
  /** A run ends when ρ, or its fall over a whole cycle, is at most this. */
  readonly tolerance: number;
  readonly mostCycles: number;
  /** Hears each start's ρ after every half-step; NaN for one that is not running. */
  report(residuals: Record<Side, number>): void;
}

export interface Run extends Record<Side, Dense> {
  readonly start: Side;
  residual: number;
  halfSteps: number;
  converged: boolean;
}

export const opposite = (side: Side): Side => (side === "left" ? "right" : "left");

/** Allocates X·B·Y, or returns B itself. */
export function transform(b: Dense, { left, right }: Transforms): Dense {
  const partly = left ? productOf(left, b) : b;
  return right ? productOf(partly, right) : partly;
}

export function misfit(a: Dense, b: Dense, transforms: Transforms): number {
  return scoped(() => {
    const error = clone(a);
    addScaled(error, transform(b, transforms), -1);
    return norm(error);
  });
}

export function fitSide(side: Side, kind: MatrixClass, a: Dense, b: Dense): Dense {
  const fit = fitRight[kind];
  return side === "right" ? fit(a, b) : fit(a.adjoint(), b.adjoint()).adjoint();
}

/** Advances all the runs together, and returns that with the least ρ. */
export function flipFlop(a: Dense, b: Dense, plan: Alternation, observer: Observer): Run {
  observer.stage("flip-flop");
  const runs = plan.starts.map((start): Run => ({
    start,
    left: Dense.identity(a.rows, a.rows, a.field),
    right: Dense.identity(a.cols, a.cols, a.field),
    residual: Infinity,
    halfSteps: 0,
    converged: false,
  }));
  for (let cycle = 0; cycle < plan.mostCycles; cycle++) {
    const active = runs.filter((run) => !run.converged);
    if (active.length === 0) break;
    const before = active.map((run) => run.residual);
    for (let half = 0; half < 2; half++) {
      const residuals = { left: NaN, right: NaN };
      for (const run of active)
        residuals[run.start] = scoped(() => halfStep(a, b, plan.classes, run));
      plan.report(residuals);
    }
    // Only a whole cycle may end a run: a first half-step can leave the identity as it is.
    active.forEach((run, i) => {
      run.converged = Math.min(run.residual, before[i] - run.residual) <= plan.tolerance;
    });
    observer.progress((cycle + 1) / plan.mostCycles);
    if (observer.stopRequested()) break;
  }
  const lower = (best: Run, run: Run): Run =>
    run.residual < best.residual - (best.converged ? plan.tolerance : 0) ? run : best;
  return runs.reduce(lower);
}

function halfStep(a: Dense, b: Dense, classes: Classes, run: Run): number {
  const side = run.halfSteps++ % 2 === 0 ? run.start : opposite(run.start);
  const absorbed = transform(b, { [opposite(side)]: run[opposite(side)] });
  const factor = fitSide(side, classes[side], a, absorbed);
  const residual = misfit(a, absorbed, { [side]: factor });
  // The step is an exact minimizer, so only rounding can make it worse.
  if (residual <= run.residual) {
    copy(run[side], factor);
    run.residual = residual;
  }
  return run.residual;
}
