/** Eigenpairs from the look-ahead process. No basis is stored, so a second run forms the vectors. */
import { addScaled, fill, norm, scale } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { dot } from "../kernels/matrix-vector";
import { Dense } from "../matrix/dense";
import type { Numbers } from "../matrix/matrix";
import { silhouetteOf } from "../eigen/nonunitary/hessenberg-rows";
import { type Observer, unobserved } from "../observer";
import { type Complex, modulus } from "../scalar";
import { imageOf } from "../verify/norms";
import { LookAheadProcess } from "./look-ahead";
import { type Candidate, leadingCandidates } from "./look-ahead-candidates";
import type { ScaledOperator } from "./pencil";
import { keepColumns, residualNorms } from "./ritz";
import type { Outcome } from "./search";

const FIRST_CHECK = 30;
const CHECK_GROWTH = 1.15;
/** V·y may be shorter than y, so estimates must reach this share of the tolerance, and again after a miss. */
const ESTIMATE_SHARE = 0.1;
const MOST_REPLAYS = 4;
/** Rounding delays convergence past n steps, but further on only copies come, at a rising cost. */
const STEPS_PER_ROW = 5;

export interface LookAheadPlan {
  readonly count: number;
  readonly tolerance: number;
  readonly mostSteps: number;
  /** Without one, the process starts from the first unit vector. */
  readonly seed?: number;
  /** Larger for a more wanted value. */
  merit(value: Complex): number;
}

/** In the scaled matrix's units, with unit vectors whose residuals are within the tolerance. */
export interface LookAheadPairs {
  readonly values: Required<Numbers>;
  readonly vectors: Dense;
  readonly outcome: Outcome;
  readonly blockSizes: readonly number[];
}

export function lookAheadPairs(
  a: ScaledOperator,
  plan: LookAheadPlan,
  observer: Observer,
): LookAheadPairs {
  const vectors = Dense.allocate(a.operator.rows, plan.count, "complex");
  const process = new LookAheadProcess(a.operator, a.norm, plan.seed, observer);
  let goal = ESTIMATE_SHARE * plan.tolerance * a.norm;
  let leading: Candidate[] = [];
  let mostSteps = Math.min(plan.mostSteps, FIRST_CHECK + STEPS_PER_ROW * a.operator.rows);
  for (let until = FIRST_CHECK, replays = 0; ; until = Math.ceil(CHECK_GROWTH * until)) {
    const halt = advance(process, until, mostSteps, observer);
    const h = process.hessenberg();
    const sieve = { ...plan, goal, size: a.norm, order: a.operator.rows };
    leading = leadingCandidates(h, process.remainder, leading, sieve);
    observer.form("hessenberg", silhouetteOf(h));
    observer.step(
      "outer-values",
      leading.map(({ value }) => modulus(value) / a.factor),
      2 * h.order,
    );
    observer.step(
      "outer-residuals",
      leading.map(({ estimate }) => estimate / a.norm),
      2 * h.order,
    );
    const ready = leading.filter(({ estimate }) => estimate <= goal).length;
    observer.progress(ready / plan.count);
    if (ready < plan.count && !halt) continue;

    observer.stage("ritz-vectors");
    const values = scoped(() => confirm(a, vectors.columnRange(0, leading.length), leading, plan));
    const converged = values.re.length === plan.count;
    goal *= ESTIMATE_SHARE;
    // Copies only multiply from here on, so a much longer run would not help.
    mostSteps = Math.min(mostSteps, 2 * h.order);
    if (!converged && !halt && ++replays < MOST_REPLAYS) continue;
    const cutShort = halt === "stopped" || h.order === plan.mostSteps;
    const outcome = converged ? "converged" : cutShort && halt ? halt : "abandoned";
    const { blockSizes } = process;
    return { values, vectors: vectors.columnRange(0, values.re.length), outcome, blockSizes };
  }
}

/** Returns why no more steps can follow, if none can. */
function advance(
  process: LookAheadProcess,
  until: number,
  mostSteps: number,
  observer: Observer,
): Outcome | undefined {
  observer.stage("krylov-iteration");
  while (process.steps < Math.min(until, mostSteps)) {
    process.step();
    observer.count("products", 2);
    if (process.finished) return "abandoned";
    if (observer.stopRequested()) return "stopped";
  }
  return process.steps >= mostSteps ? "capped" : undefined;
}

/** Forms X = V·Y by running the process again, and keeps the pairs whose true residuals are small. */
function confirm(
  a: ScaledOperator,
  x: Dense,
  candidates: readonly Candidate[],
  plan: LookAheadPlan,
): Required<Numbers> {
  const steps = Math.max(0, ...candidates.map(({ y }) => y.rows));
  const replay = new LookAheadProcess(a.operator, a.norm, plan.seed, unobserved);
  fill(x, 0);
  for (let step = 0; step < steps; step++) {
    candidates.forEach(({ y }, j) => {
      if (step >= y.rows) return;
      addScaled(x.column(j), replay.latest, { re: y.re[step], im: y.im?.[step] ?? 0 });
    });
    if (step + 1 < steps) replay.step();
  }
  const quotients = candidates.map((_, j) => {
    scale(x.column(j), 1 / norm(x.column(j)));
    return scoped(() => dot(x.column(j), imageOf(a.operator, x.column(j))));
  });
  const pick = (list: readonly Complex[]): Required<Numbers> => ({
    re: Float64Array.from(list, ({ re }) => re),
    im: Float64Array.from(list, ({ im }) => im),
  });
  const residuals = residualNorms(a.operator, x, pick(quotients));
  const kept = Array.from(residuals.keys()).filter((j) => residuals[j] <= plan.tolerance * a.norm);
  keepColumns(x, kept);
  return pick(kept.map((j) => quotients[j]));
}
