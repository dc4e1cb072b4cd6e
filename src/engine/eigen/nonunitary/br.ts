/**
 * The BR algorithm (Geist, Howell and Watkins, 1997): all eigenvalues of a real Hessenberg matrix
 * with a narrow band, in O(n·band) memory and about O(n²) time. It is not backward stable.
 */
import { NotConverged, Unsuitable } from "../../errors";
import { allocateIntegers, scoped } from "../../kernels/heap";
import { kernels } from "../../kernels/instance";
import { Band } from "../../matrix/band";
import type { Dense } from "../../matrix/dense";
import type { Numbers } from "../../matrix/matrix";
import { type Observer, unobserved } from "../../observer";
import { EPSILON } from "../../scalar";
import { VANISHING } from "../schur/deflation";
import { blockRoots } from "../schur/two-by-two";
import { type HessenbergRows, upperBandwidth } from "./hessenberg-rows";

type Storage = [address: number, rowBytes: number, ends: number, room: number];
type Shifts = [x: number, y: number, product: number];

interface Signatures {
  sweepBand(
    ...values: [...Storage, low: number, high: number, tolerance: number, ...Shifts]
  ): number;
}

export const DEFAULT_BR_TOLERANCE = 15;
const RETRY_TOLERANCES = [30, 100];
const LEAST_ROOM = 46;
const BULGE_ROOM = 3;
/** Sweeps without a deflation: between exceptional shifts, and at most. */
const PATIENCE = 10;
const MOST_SWEEPS = 100;

export interface BrPlan {
  /** The size of multiplier that is accepted. More keeps the band narrower, and loses digits. */
  readonly tolerance?: number;
  /** Superdiagonals to store; by default, `brRoom` of the input's. */
  readonly room?: number;
}

export interface BrSpectrum {
  /** In no order. Pairs are exact conjugates. */
  readonly values: Required<Numbers>;
  /** The tolerance that succeeded, which is above the plan's if the band overflowed. */
  readonly tolerance: number;
  /** The largest upper bandwidth after any sweep. */
  readonly bandwidth: number;
}

/** Superdiagonals that leave a band of this width room to grow. */
export function brRoom(bandwidth: number): number {
  return Math.max(LEAST_ROOM, 2 * bandwidth);
}

/**
 * H is real, has entries of at most about 1, and is left as it is. If the band overflows, the
 * iteration starts again with a larger tolerance; after the last, it throws a breakdown.
 */
export function brEigenvalues(
  h: HessenbergRows,
  { tolerance = DEFAULT_BR_TOLERANCE, room }: BrPlan = {},
  observer: Observer = unobserved,
): BrSpectrum {
  const width = upperBandwidth(h);
  const stored = Math.min(h.order + BULGE_ROOM, Math.max(width + 2, room ?? brRoom(width)));
  observer.stage("br-iteration");
  let sweeps = 0;
  for (const attempt of [tolerance, ...RETRY_TOLERANCES.filter((next) => next > tolerance)]) {
    if (sweeps > 0) observer.event("restart", attempt);
    const outcome = scoped(() => new Iteration(h, stored, attempt, observer).run());
    if (typeof outcome !== "number") return outcome;
    observer.event("breakdown");
    sweeps += outcome;
  }
  throw new Unsuitable("breakdown", sweeps - 1);
}

class Iteration {
  private readonly a: Dense;
  private readonly ends: Int32Array;
  private readonly values: Required<Numbers>;
  private bandwidth: number;

  constructor(
    h: HessenbergRows,
    private readonly room: number,
    private readonly tolerance: number,
    private readonly observer: Observer,
  ) {
    // The band of the transpose has contiguous rows.
    this.a = Band.zeros(h.order, room, BULGE_ROOM).entries.transpose();
    this.ends = allocateIntegers(h.order);
    this.ends.set(h.ends);
    h.ends.forEach((end, i) => {
      for (let j = Math.max(0, i - 1); j <= end; j++) this.a.set(i, j, h.re[h.origins[i] + j]);
    });
    this.values = { re: new Float64Array(h.order), im: new Float64Array(h.order) };
    this.bandwidth = upperBandwidth(h);
  }

  /** The spectrum, or the number of the sweep in which the band overflowed. */
  run(): BrSpectrum | number {
    const { a, observer } = this;
    for (let high = a.rows - 1, sweeps = 0, stalled = 0; high >= 0;) {
      const low = this.windowStart(high);
      if (high - low < 2) {
        this.solveWindow(low, high);
        observer.event("deflation", high - low + 1);
        observer.progress(1 - (low / a.rows) ** 2);
        [high, stalled] = [low - 1, 0];
        continue;
      }
      sweeps++;
      if (++stalled > MOST_SWEEPS) throw new NotConverged(sweeps, high + 1);
      if (!this.sweep(low, high, stalled % PATIENCE === 0)) return sweeps;
    }
    return { values: this.values, tolerance: this.tolerance, bandwidth: this.bandwidth };
  }

  private windowStart(high: number): number {
    const { data, rowStride } = this.a;
    let low = high;
    for (let at = this.a.index(high, high); low > 0; low--, at -= rowStride + 1) {
      const beside = Math.abs(data[at]) + Math.abs(data[at - rowStride - 1]);
      if (Math.abs(data[at - 1]) > EPSILON * beside + VANISHING) continue;
      data[at - 1] = 0;
      break;
    }
    return low;
  }

  private solveWindow(low: number, high: number): void {
    const { re, im } = this.values;
    re[low] = this.a.re(low, low);
    if (low === high) return;
    const { far, near } = blockRoots(this.a, low);
    [re[low], re[high]] = [far.re, far.im === 0 ? near.re : far.re];
    if (far.im !== 0) [im[low], im[high]] = [far.im, -far.im];
  }

  private sweep(low: number, high: number, exceptional: boolean): boolean {
    const { a, observer } = this;
    const storage: Storage = [a.address, 8 * a.rowStride, this.ends.byteOffset, this.room];
    const shifts = exceptional ? this.exceptionalShifts(high) : this.trailingShifts(high);
    const width = kernels<Signatures>().sweepBand(...storage, low, high, this.tolerance, ...shifts);
    if (width < 0) return false;
    this.bandwidth = Math.max(this.bandwidth, width);
    observer.step("br-band", [high - low + 1, width]);
    observer.step("br-sweep", Math.abs(a.re(high, high - 1)));
    if (exceptional) observer.event("guard");
    return true;
  }

  private trailingShifts(high: number): Shifts {
    const { a } = this;
    const product = a.re(high, high - 1) * a.re(high - 1, high);
    return [a.re(high, high), a.re(high - 1, high - 1), product];
  }

  /** A conjugate pair as far from the corner as the last two subdiagonal entries are large. */
  private exceptionalShifts(high: number): Shifts {
    const { a } = this;
    const size = Math.abs(a.re(high, high - 1)) + Math.abs(a.re(high - 1, high - 2));
    const centre = a.re(high, high) + 0.8 * size;
    return [centre, centre, -((0.6 * size) ** 2)];
  }
}
