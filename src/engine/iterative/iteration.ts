/** What the iterations for A·x = b have in common. */
import { copy, norm, scale } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { Dense } from "../matrix/dense";
import { clone } from "../matrix/transfer";
import type { Observer } from "../observer";
import { scaleToward } from "../scalar";
import type { ScaledSystem } from "../solve/system";

/** "stalled": rounding keeps the true residual above the tolerance. */
export type Ending = "converged" | "limit" | "stopped" | "stalled" | "diverged" | "indefinite";

export interface Outcome {
  readonly ending: Ending;
  readonly steps: number;
}

export interface Stopping {
  /** On ‖b − Ax‖ / ‖b‖. */
  readonly tolerance: number;
  readonly limit: number;
}

/** One right-hand side, of norm near 1, and its solution, which starts at zero. */
export class Goal {
  readonly size: number;
  private lastMiss = Infinity;

  constructor(
    private readonly system: ScaledSystem,
    readonly b: Dense,
    readonly x: Dense,
    readonly stopping: Stopping,
  ) {
    this.size = norm(b);
  }

  /**
   * Measures the true residual, in doubled precision, and leaves it in `r` if that is given.
   * Missing the tolerance twice, without halving in between, is a stall.
   */
  confirm(r?: Dense): Ending | undefined {
    const miss = scoped(() => {
      const { values } = this.system.residualOf(this.b, this.x);
      if (r) copy(r, values);
      return norm(values) / this.size;
    });
    if (miss <= this.stopping.tolerance) return "converged";
    if (!(miss < this.lastMiss / 2)) return "stalled";
    this.lastMiss = miss;
    return undefined;
  }

  /** Whether the limit or the user ends the iteration here. Progress is the share of digits gained. */
  interruption(steps: number, residual: number, observer: Observer): Ending | undefined {
    observer.progress(
      Math.max(0, Math.min(1, Math.log(residual) / Math.log(this.stopping.tolerance))),
    );
    if (observer.stopRequested()) return "stopped";
    return steps >= this.stopping.limit ? "limit" : undefined;
  }
}

/** Solves for each right-hand side in turn. The outcome has the latest failure, and the most steps. */
export function iterateColumns(
  system: ScaledSystem,
  stopping: Stopping,
  iterate: (goal: Goal) => Outcome,
): Outcome & { readonly x: Dense } {
  const x = Dense.zeros(system.b.rows, system.b.cols, system.b.field);
  let ending: Ending = "converged";
  let steps = 0;
  for (let j = 0; j < x.cols && !["stopped", "diverged", "indefinite"].includes(ending); j++) {
    const size = norm(system.b.column(j));
    if (size === 0) continue;
    const outcome = scoped(() => {
      const b = clone(system.b.column(j));
      scale(b, scaleToward(size));
      return iterate(new Goal(system, b, x.column(j), stopping));
    });
    scale(x.column(j), 1 / scaleToward(size));
    if (outcome.ending !== "converged") ending = outcome.ending;
    steps = Math.max(steps, outcome.steps);
  }
  return { x, ending, steps };
}
