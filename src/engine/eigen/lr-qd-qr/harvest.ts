import type { Selection } from "../hermitian/bisection";

/** The same request, for the matrix multiplied by `factor`, which may be negative. */
export function scaleSelection({ interval, k, which, near }: Selection, factor: number): Selection {
  const ends = interval?.map((edge) => edge * factor);
  const mirrored = which === "smallest" ? "largest" : "smallest";
  return {
    interval: ends && [Math.min(...ends), Math.max(...ends)],
    k,
    which: factor < 0 ? mirrored : which,
    near: near === undefined ? undefined : near * factor,
  };
}

/** The best of the values found so far, by the measure of a selection. */
export class Harvest {
  /** How many values were wanted at the time that they were found. */
  accepted = 0;
  /** The best value is the nearest to this, which may be infinite. */
  readonly target: number;
  readonly quota: number;
  readonly isSubset: boolean;
  private readonly kept: number[] = [];
  private bounds: readonly [number, number];

  constructor(
    { interval, k = Infinity, which, near }: Selection,
    readonly order: number,
  ) {
    this.bounds = interval ?? [-Infinity, Infinity];
    this.quota = k < order ? k : Infinity;
    this.isSubset = interval !== undefined || k < order;
    const end = which === "smallest" ? -Infinity : Infinity;
    const centre = interval && k >= order ? interval[0] / 2 + interval[1] / 2 : undefined;
    this.target = centre ?? near ?? end;
  }

  /** No value outside this range can still be wanted. */
  window(): [number, number] {
    const { kept, target } = this;
    const [low, high] = this.bounds;
    if (kept.length < this.quota) return [low, high];
    const worst = kept[kept.length - 1];
    const opposite = 2 * target - worst;
    return [Math.max(low, Math.min(worst, opposite)), Math.min(high, Math.max(worst, opposite))];
  }

  /** For a caller who has counted enough values within this range. */
  narrow(low: number, high: number): void {
    this.bounds = [Math.max(low, this.bounds[0]), Math.min(high, this.bounds[1])];
  }

  wants(value: number): boolean {
    const [low, high] = this.window();
    return !(value < low || value > high);
  }

  add(value: number): void {
    if (!this.wants(value)) return;
    const { kept, quota } = this;
    this.accepted++;
    let place = kept.length;
    while (quota < Infinity && place > 0 && this.isBetter(value, kept[place - 1])) place--;
    kept.splice(place, 0, value);
    if (kept.length > quota) kept.pop();
  }

  ascending(): Float64Array {
    return Float64Array.from(this.kept).sort();
  }

  /** By the side of their midpoint that the target is on, since far distances would round alike. */
  private isBetter(value: number, other: number): boolean {
    const middle = (value + other) / 2;
    return value < other ? this.target < middle : value > other && this.target > middle;
  }
}
