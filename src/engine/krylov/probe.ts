/**
 * Lanczos's bare recurrence, orthogonal only to some locked vectors. It keeps three vectors and
 * never restarts, so it finds the end of the remaining spectrum in fewer and cheaper steps than
 * a full basis does, though not the vector. Lost orthogonality only repeats values that have
 * converged: a Ritz value and its residual still mean what they say (Paige, 1980; Greenbaum, 1989).
 */

import { bisection } from "../eigen/hermitian/bisection";
import { addScaled, norm, scale } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { dot } from "../kernels/matrix-vector";
import { Dense } from "../matrix/dense";
import type { Operator } from "../matrix/operator";
import { unobserved } from "../observer";
import type { Random } from "../random";
import { EPSILON } from "../scalar";
import { projectOut, randomDirection } from "./orthogonalize";
import type { Probe } from "./search";

/** For a Hermitian operator of norm near 1, on the complement of `locked`, which is not empty. */
export class LanczosProbe implements Probe {
  private readonly diagonal: number[] = [];
  private readonly couplings: number[] = [];
  /** The last vector, the current one, and room for the next. */
  private vectors: Dense[];

  constructor(
    private readonly operator: Operator,
    private readonly locked: Dense,
    private readonly which: "largest" | "smallest",
    random: Random,
  ) {
    this.vectors = [0, 1, 2].map(() => Dense.zeros(locked.rows, 1, locked.field));
    randomDirection(this.vectors[1], locked, random);
  }

  extend(): boolean {
    const [last, current, next] = this.vectors;
    const before = this.couplings.at(-1) ?? 0;
    this.operator.apply(next, current);
    addScaled(next, last, -before);
    const entry = dot(current, next).re;
    addScaled(next, current, -entry);
    projectOut(next, this.locked);
    const coupling = norm(next);
    if (!(coupling > Math.sqrt(EPSILON) * (Math.abs(entry) + before))) return false;
    scale(next, 1 / coupling);
    this.diagonal.push(entry);
    this.couplings.push(coupling);
    this.vectors = [current, next, last];
    return this.diagonal.length + this.locked.cols < this.locked.rows;
  }

  leading(): { value: number; residual: number } {
    const last = this.diagonal.length - 1;
    const diagonal = Float64Array.from(this.diagonal);
    const offDiagonal = Float64Array.from(this.couplings.slice(0, last));
    const solve = bisection({ k: 1, which: this.which });
    return scoped(() => {
      const { values, vectors } = solve({ diagonal, offDiagonal }, { vectors: "real" }, unobserved);
      const residual = this.couplings[last] * Math.abs((vectors as Dense).re(last));
      return { value: values[0], residual };
    });
  }
}
