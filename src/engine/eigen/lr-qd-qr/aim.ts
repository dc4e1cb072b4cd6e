/**
 * Subsets by QR. Its own shifts converge to whatever value is nearby, so inertia counts say whether
 * a piece still holds a wanted one and where, and the first few steps are shifted by that.
 */
import type { Observer } from "../../observer";
import { EPSILON } from "../../scalar";
import type { Selection } from "../hermitian/bisection";
import { deflateAll, type FoundValues, type Iteration, type Piece, wholePiece } from "./driver";
import { Harvest } from "./harvest";

/** Counts are taken this far outside a range, relative to the norm, to clear their rounding. */
const MARGIN = 64 * EPSILON;
/** Halvings past those that isolate a value, which put a shift well within its gap. */
const SHARPENING = 4;
/** Each miss doubles the halvings and the aimed steps, this many times at most. */
const MOST_DOUBLINGS = 6;

export interface QrIterate extends Pick<Iteration, "lastBlock" | "lastValue"> {
  readonly order: number;
  /** A bound on every value's modulus. */
  readonly norm: number;
  /** How many steps keep to a target before the iterate's own shifts take over. */
  readonly aimedSteps: number;
  countBelow(piece: Piece, x: number): number;
  /** With no shift given, it takes its own. */
  step(piece: Piece, shift?: number): void;
}

export function solveByQr(
  iterate: QrIterate,
  selection: Selection,
  observer: Observer,
): FoundValues {
  const harvest = new Harvest(selection, iterate.order);
  const aimed = new Aimed(iterate, observer);
  if (harvest.quota < Infinity) aimed.narrowToQuota(harvest);
  return deflateAll(aimed, harvest, observer);
}

class Aimed implements Iteration {
  readonly stepsPerRow = 30;
  private readonly margin: number;
  private shift = 0;
  private stepsLeft = 0;
  private misses = 0;
  /** The piece's first row and the harvest's size when the latest aim was taken. */
  private latest?: { start: number; accepted: number };

  constructor(
    private readonly iterate: QrIterate,
    private readonly observer: Observer,
  ) {
    this.margin = MARGIN * iterate.norm + Number.MIN_VALUE;
  }

  lastBlock(piece: Piece): number {
    return this.iterate.lastBlock(piece);
  }

  lastValue(piece: Piece): number {
    return this.iterate.lastValue(piece);
  }

  step(piece: Piece): void {
    this.iterate.step(piece, this.stepsLeft-- > 0 ? this.shift : undefined);
  }

  /** Shrinks the window about its target until it holds little more than the quota. */
  narrowToQuota(harvest: Harvest): void {
    const { quota } = harvest;
    const whole = wholePiece(harvest.order);
    const [low, high] = this.range(harvest);
    const centre = Math.max(low, Math.min(high, harvest.target));
    const [first, end] = [this.count(whole, low), this.count(whole, high)];
    // From an end, it is the far edge's own size that may be of any magnitude.
    const start = centre === low ? low : centre === high ? -high : 0;
    let [short, enough, held] = [0, high - low, end - first];
    while (held > 1.125 * quota + 1 && enough - short > this.margin) {
      const radius = this.between(start + short, start + enough) - start;
      const below = centre - radius <= low ? first : this.count(whole, centre - radius);
      const upTo = centre + radius >= high ? end : this.count(whole, centre + radius);
      if (upTo - below >= quota) [enough, held] = [radius, upTo - below];
      else short = radius;
    }
    // Rounding in the steps to come moves the values.
    const reach = enough + Math.sqrt(harvest.order) * this.margin;
    harvest.narrow(centre - reach, centre + reach);
  }

  mayHoldWanted(piece: Piece, harvest: Harvest): boolean {
    const { latest } = this;
    const { accepted, target } = harvest;
    const missed = latest?.accepted === accepted;
    if (missed && this.stepsLeft > 0 && latest.start === piece.start) return true;
    this.stepsLeft = 0;
    if (latest && harvest.wants(this.lastValue(piece))) return true;

    const [low, high] = this.range(harvest);
    const counts: [number, number] = [this.count(piece, low), this.count(piece, high)];
    if (counts[1] <= counts[0]) return false;
    this.misses = missed ? Math.min(this.misses + 1, MOST_DOUBLINGS) : 0;
    const atTarget = !latest && low < target && target < high;
    this.shift = atTarget ? target : this.locate(piece, [low, high], counts, target);
    this.stepsLeft = this.iterate.aimedSteps << this.misses;
    this.latest = { start: piece.start, accepted };
    this.observer.event(latest ? "restart" : "shift");
    return true;
  }

  /** Bisects for one of the values in a range, on the target's side where there is a choice. */
  private locate(
    piece: Piece,
    [low, high]: [number, number],
    [below, upTo]: [number, number],
    target: number,
  ): number {
    for (let left = SHARPENING << this.misses; left > 0 && high - low > this.margin / 16;) {
      if (upTo - below === 1) left--;
      const middle = this.between(low, high);
      if (middle === low || middle === high) break;
      const count = this.count(piece, middle);
      if (target < middle ? count > below : count >= upTo) [high, upTo] = [middle, count];
      else [low, below] = [middle, count];
    }
    return (low + high) / 2;
  }

  /** Halves the range of exponents while that is wide, as a stiff matrix's low values need. */
  private between(low: number, high: number): number {
    const { margin } = this;
    if (low < -2 * margin && high > 2 * margin) return -margin;
    const least = Math.max(low, margin);
    return high > 4 * least ? Math.sqrt(least * high) : (low + high) / 2;
  }

  /** The harvest's window, made finite and widened by the margin. */
  private range(harvest: Harvest): [number, number] {
    const { norm } = this.iterate;
    const [low, high] = harvest.window().map((edge) => Math.max(-norm, Math.min(norm, edge)));
    return [low - this.margin, high + this.margin];
  }

  private count(piece: Piece, x: number): number {
    if (Math.abs(x) > this.iterate.norm) return x < 0 ? 0 : piece.end - piece.start + 1;
    this.observer.count("inertia-count", 1);
    return this.iterate.countBelow(piece, x);
  }
}
