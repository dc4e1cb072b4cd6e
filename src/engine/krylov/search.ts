/**
 * The outer iteration of the restarted Krylov methods: extend, extract, restart, lock.
 *
 * A Krylov space holds one vector of each eigenspace, so small residuals do not prove a list
 * complete. The search therefore goes in rounds. Each starts from a new random vector orthogonal
 * to all that is locked, and the last is the one that finds nothing better.
 */
import { scoped } from "../kernels/heap";
import type { Observer } from "../observer";
import { type Complex, modulus } from "../scalar";

/**
 * A Ritz vector holds at most residual / gap of any eigenvector whose value is a gap away, though
 * the iteration favours a better one over all others. Below this share, none is taken to exist.
 */
const HIDDEN_SHARE = 1e-5;
/** Before so many steps, a vector can look converged merely because most values lie together. */
const FEWEST_STEPS = 10;

/** A Krylov basis that grows orthogonal to the locked vectors. */
export interface ActiveSpace {
  /** It has reached its capacity. */
  readonly isFull: boolean;
  /** The locked and active vectors span the whole space. */
  readonly isExhausted: boolean;
  /** Begins a new active basis from random vectors; false if no direction is left. */
  start(): boolean;
  /** Takes one step, and returns the products that it took. */
  extend(): number;
}

export interface KrylovProcess {
  readonly locked: readonly Complex[];
  readonly space: ActiveSpace;
  /** The Ritz pairs, of which the first `leading` at least are in the order that `rank` gives. */
  extract(rank: Ranking, leading: number): Extraction;
  /** Forgets all but the best `count` locked vectors. */
  retain(rank: Ranking, count: number): void;
  /** Allocates a probe from a new random vector, if the process has such a thing. */
  probe?(): Probe | undefined;
}

/** A cheap iteration outside the locked vectors, which gives the best value left and no vector. */
export interface Probe {
  /** Takes one product; false if it cannot go on. */
  extend(): boolean;
  leading(): { value: number; residual: number };
}

/** The indices of the values, the most wanted first. */
export type Ranking = (values: readonly Complex[]) => number[];

export interface Extraction {
  readonly values: readonly Complex[];
  readonly residuals: ArrayLike<number>;
  /** Shrinks the active basis to the first Ritz vectors. */
  restart(count: number): void;
  /** Locks these Ritz vectors, which ends the active basis. */
  lock(indices: readonly number[]): void;
}

export interface Goal {
  readonly count: number;
  /** The active basis's capacity. */
  readonly capacity: number;
  /** Larger for a more wanted value. It changes no faster than the value does. */
  merit(value: Complex): number;
  /** A pair has converged once its residual is `tolerance` times this. */
  unit(value: Complex, largest: number): number;
  readonly tolerance: number;
  /** Values below this share of a round's largest drown in its rounding, and wait for the next. */
  readonly span?: number;
  /** Whether to go on until a round finds nothing better. */
  readonly confirm: boolean;
  readonly mostProducts: number;
  /** Asked at each restart until something is locked: whether a better route is worth taking. */
  abandon?(products: number): boolean;
  /** Steps between two extractions, which cost more than a step does for a small matrix. */
  readonly stride: number;
  /** The series are `${series}-values` and `${series}-residuals`. */
  readonly series: string;
  /** A Ritz value as the plot shows it. */
  display(value: Complex): number;
}

/** Unless the search has converged, the locked values are right but may not be the best. */
export type Outcome = "converged" | "stopped" | "capped" | "abandoned";

export interface Ending {
  readonly outcome: Outcome;
  /** The leading Ritz values of the last extraction. */
  readonly estimates: readonly Complex[];
}

/** @param tally the products spent, which several searches for one answer share. */
export function search(
  process: KrylovProcess,
  goal: Goal,
  tally: Tally,
  observer: Observer,
): Ending {
  const run = new Search(process, goal, tally, observer);
  return { outcome: run.rounds(), estimates: run.estimates };
}

export interface Tally {
  products: number;
}

export function basisCapacity(count: number): number {
  return Math.max(2 * count + 10, 30);
}

class Search {
  estimates: readonly Complex[] = [];
  private products = 0;
  private readonly tolerance: number;

  constructor(
    private readonly process: KrylovProcess,
    private readonly goal: Goal,
    private readonly tally: Tally,
    private readonly observer: Observer,
  ) {
    // A later vector inherits a share of each locked one's residual.
    this.tolerance = goal.tolerance / Math.sqrt(goal.count + 1);
  }

  rounds(): Outcome {
    const { process, goal, observer } = this;
    while (goal.count > 0 && process.space.start()) {
      const complete = process.locked.length >= goal.count;
      observer.stage(complete ? "completeness" : "krylov-iteration");
      const outcome = (complete && scoped(() => this.probe())) || this.round();
      if (outcome !== "again") return outcome;
    }
    return "converged";
  }

  private readonly rank: Ranking = (values) => {
    const merits = values.map(this.goal.merit);
    return Array.from(values.keys()).sort((i, j) => merits[j] - merits[i]);
  };

  /** Counts products, and says why the search must end now, if it must. */
  private spend(products: number): Outcome | undefined {
    this.products += products;
    this.tally.products += products;
    this.observer.count("products", products);
    if (this.observer.stopRequested()) return "stopped";
    return this.tally.products >= this.goal.mostProducts ? "capped" : undefined;
  }

  /** The last round, by a probe. Nothing if a better value exists or may, and a full round is due. */
  private probe(): Outcome | undefined {
    const { process, goal } = this;
    const probe = process.probe?.();
    const worst = Math.min(...process.locked.map(goal.merit));
    const most = (goal.mostProducts - this.tally.products) / 2;
    for (let step = 1, due = FEWEST_STEPS; probe && step <= most; step++) {
      const alive = probe.extend();
      const halt = this.spend(1);
      if (halt || !alive) return halt;
      if (step < due) continue;
      due = step + Math.max(FEWEST_STEPS, step >> 4);
      const { value: re, residual } = probe.leading();
      const value = { re, im: 0 };
      const unit = goal.unit(value, largestOf([value, ...process.locked]));
      const gap = worst - goal.merit(value);
      this.report({ values: [value], residuals: [residual] }, [unit], 1);
      if (gap < -this.tolerance * unit) return undefined;
      if (this.isSettled(residual, unit, gap)) return "converged";
    }
    return undefined;
  }

  /** Whether the best Ritz value, `gap` short of the list, shows that no value is missing from it. */
  private isSettled(residual: number, unit: number, gap: number): boolean {
    return residual <= Math.max(this.tolerance * unit, HIDDEN_SHARE * gap);
  }

  private round(): Outcome | "again" {
    const { process, goal } = this;
    for (let step = 1, due = goal.stride; ; step++) {
      const halt = this.spend(process.space.extend());
      const restarts = process.space.isFull;
      if (!(halt || restarts || process.space.isExhausted || step >= due)) continue;
      // A large basis is dearer to extract from.
      due = step + Math.max(goal.stride, Math.min(step, goal.capacity) >> 4);
      const outcome = scoped(() =>
        this.inspect(step >= FEWEST_STEPS || process.space.isExhausted, halt),
      );
      if (outcome) return outcome;
      if (restarts && process.locked.length === 0 && goal.abandon?.(this.products))
        return "abandoned";
    }
  }

  /** Nothing if the round goes on. */
  private inspect(mature: boolean, halt?: Outcome): Outcome | "again" | undefined {
    const { process, goal, observer } = this;
    const kept = (goal.count + goal.capacity) >> 1;
    const ritz = process.extract(this.rank, kept);
    const { values, residuals } = ritz;
    this.estimates = values.slice(0, goal.count + 1);
    const largest = largestOf([...values, ...process.locked]);
    const units = values.map((value) => goal.unit(value, largest));
    const rivals = process.locked.map(goal.merit).sort((a, b) => b - a);
    // How far Ritz value i falls short of the locked value that it would displace.
    const gap = (i: number): number =>
      (rivals[goal.count - 1 - i] ?? -Infinity) - goal.merit(values[i]);
    const better = countWhile(Math.min(goal.count, values.length), (i) => {
      return gap(i) < -this.tolerance * units[i];
    });
    const drowned = (goal.span ?? 0) * modulus(values[0]);
    const wanted = countWhile(better, (i) => modulus(values[i]) >= drowned);
    const converged = (i: number): boolean => residuals[i] <= this.tolerance * units[i];
    this.report(ritz, units, Math.max(1, better));

    const settled = this.isSettled(residuals[0], units[0], gap(0));
    if (mature && better === 0 && settled) return "converged";
    const ready = Array.from({ length: wanted }, (_, i) => i).filter(converged);
    const finished = mature && wanted > 0 && ready.length === wanted;
    if (!finished && !halt && !process.space.isExhausted) {
      if (process.space.isFull) {
        ritz.restart(kept);
        observer.event("restart");
      }
      return undefined;
    }
    const sawAll = process.space.isExhausted && wanted === better;
    ritz.lock(ready);
    process.retain(this.rank, goal.count);
    observer.event("deflation", ready.length);
    const trusted = !goal.confirm && process.locked.length >= goal.count;
    return finished && (sawAll || trusted) ? "converged" : (halt ?? "again");
  }

  private report(
    { values, residuals }: Pick<Extraction, "values" | "residuals">,
    units: number[],
    shown: number,
  ): void {
    const { process, goal, observer } = this;
    const { products } = this.tally;
    const locked = this.rank(process.locked).map((i) => process.locked[i]);
    const moving = values.slice(0, shown);
    const relative = moving.map((_, i) => (residuals[i] === 0 ? 0 : residuals[i] / units[i]));
    observer.step(`${goal.series}-values`, [...locked, ...moving].map(goal.display), products);
    observer.step(`${goal.series}-residuals`, [...locked.map(() => NaN), ...relative], products);
    const shares = relative.map((size) => Math.min(1, Math.log(size) / Math.log(this.tolerance)));
    observer.progress(shares.reduce((sum, share) => sum + share, 0) / shown || 0);
  }
}

function largestOf(values: readonly Complex[]): number {
  return values.reduce((most, value) => Math.max(most, modulus(value)), 0);
}

function countWhile(limit: number, holds: (index: number) => boolean): number {
  let count = 0;
  while (count < limit && holds(count)) count++;
  return count;
}
