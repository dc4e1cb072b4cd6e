/**
 * The secular equation 1 + Σ zⱼ²/(δⱼ − λ) = 0, whose roots are the eigenvalues of diag(δ) + zzᵀ.
 * For singular values the poles are squares, δⱼ = dⱼ², and the roots are σ².
 *
 * A root is held as an offset from its nearer pole, so that each δⱼ − λ has a small relative
 * error. With weights recomputed to make those roots exact (Gu and Eisenstat, 1995), the
 * vectors are orthogonal however close the roots are.
 */
import { NotConverged } from "../errors";
import { allocateDoubles, allocateIntegers } from "../kernels/heap";
import { kernels } from "../kernels/instance";
import { defineTask, partsFor, shareStart } from "../kernels/pool";
import type { Observer } from "../observer";
import { EPSILON } from "../scalar";

export interface SecularEquation {
  /** Strictly ascending, of size at most about 1, in the heap: δ, or d if `squared`. */
  readonly poles: Float64Array;
  /** z, with no zero, in the heap. */
  readonly weights: Float64Array;
  readonly squared: boolean;
}

export interface SecularRoots extends SecularEquation {
  /** Root i is δ[origins[i]] + offsets[i]. */
  readonly origins: Int32Array;
  readonly offsets: Float64Array;
}

type Lists = [first: number, second: number, third: number, count: number];
type Point = [origin: number, offset: number, squared: boolean];

export interface SecularKernels {
  sumSecularTerms(...values: [...Lists, ...Point, backward: boolean]): void;
  multiplySecularRatios(...values: [...Lists, pole: number, squared: boolean]): number;
  fillSecularVector(...values: [...Lists, ...Point]): void;
}

const MOST_ITERATIONS = 200;
/** Steps in a row that may fail to shrink the residual before the bracket is cut instead. */
const MOST_STALLS = 4;
const RECORDED_ITERATIONS = 16;
const GRAIN = 4000;

/** δⱼ − δᵢ, given the two poles, without cancellation. */
function gap(to: number, from: number, squared: boolean): number {
  return squared ? (to - from) * (to + from) : to - from;
}

/** Root i, or its square root if the poles are squared. */
export function rootValue({ poles, origins, offsets, squared }: SecularRoots, i: number): number {
  const pole = poles[origins[i]];
  return squared
    ? pole + offsets[i] / (pole + Math.sqrt(pole * pole + offsets[i]))
    : pole + offsets[i];
}

/** Finds every root, and overwrites the weights with those for which the roots are exact. */
export function solveSecular(equation: SecularEquation, observer?: Observer): SecularRoots {
  const { poles, weights, squared } = equation;
  const count = poles.length;
  const origins = allocateIntegers(count);
  const offsets = allocateDoubles(count);
  const residuals = observer && allocateDoubles(count * RECORDED_ITERATIONS).fill(NaN);
  const parts = partsFor(count * count, GRAIN);
  sharedRoots.run(parts, poles, weights, squared, origins, offsets, residuals);
  if (offsets.includes(NaN)) {
    throw new NotConverged(MOST_ITERATIONS, offsets.filter(Number.isNaN).length);
  }
  sharedWeights.run(parts, poles, weights, squared, origins, offsets);
  if (observer && residuals) report(residuals, count, observer);
  return { ...equation, origins, offsets };
}

const sharedRoots = defineTask(
  "secular-roots",
  (
    part,
    parts,
    poles: Float64Array,
    weights: Float64Array,
    squared: boolean,
    origins: Int32Array,
    offsets: Float64Array,
    residuals: Float64Array | undefined,
  ) => {
    const finder = new RootFinder({ poles, weights, squared }, residuals);
    const end = shareStart(poles.length, part + 1, parts);
    for (let i = shareStart(poles.length, part, parts); i < end; i++) {
      offsets[i] = finder.find(i);
      origins[i] = finder.origin;
    }
  },
);

/** zⱼ² = Πᵢ(λᵢ − δⱼ) / Πᵢ≠ⱼ(δᵢ − δⱼ), paired by interlacing so that each factor is below 1. */
const sharedWeights = defineTask(
  "secular-weights",
  (
    part,
    parts,
    poles: Float64Array,
    weights: Float64Array,
    squared: boolean,
    origins: Int32Array,
    offsets: Float64Array,
  ) => {
    const last = poles.length - 1;
    const anchors = allocateDoubles(poles.length);
    origins.forEach((origin, i) => (anchors[i] = poles[origin]));
    const ratios = (pole: number, from: number, to: number, skip: number): number =>
      kernels<SecularKernels>().multiplySecularRatios(
        anchors.byteOffset + 8 * from,
        offsets.byteOffset + 8 * from,
        poles.byteOffset + 8 * (from + skip),
        to - from,
        pole,
        squared,
      );
    const end = shareStart(poles.length, part + 1, parts);
    for (let j = shareStart(poles.length, part, parts); j < end; j++) {
      const pole = poles[j];
      const outermost = gap(pole, anchors[last], squared) - offsets[last];
      const product = outermost * ratios(pole, 0, j, 0) * ratios(pole, j, last, 1);
      weights[j] = Math.sign(weights[j]) * Math.sqrt(Math.abs(product));
    }
  },
);

/** Rational interpolation with two poles (Li, 1993), kept inside a bracket. */
class RootFinder {
  origin = 0;
  private readonly squares: Float64Array;
  private readonly sums = allocateDoubles(2);
  /** The terms left and right of the origin's own, and their derivatives, at the latest point. */
  private left = 0.5;
  private leftSlope = 0.5;
  private right = 0.5;
  private rightSlope = 0.5;

  constructor(
    private readonly equation: SecularEquation,
    private readonly residuals?: Float64Array,
  ) {
    this.squares = allocateDoubles(equation.weights.length);
    equation.weights.forEach((weight, j) => (this.squares[j] = weight * weight));
  }

  /** Sets `origin` and returns root i's offset from it, or NaN at the cap. */
  find(i: number): number {
    const { squares } = this;
    const { poles, squared } = this.equation;
    const outermost = i === poles.length - 1;
    this.origin = i;
    if (poles.length === 1) return squares[0];
    const width = outermost
      ? squares.reduce((sum, square) => sum + square) * (1 + poles.length * EPSILON)
      : gap(poles[i + 1], poles[i], squared);
    let offset = width / 2;
    let value = this.evaluate(offset);
    let low = 0;
    let high = width;
    if (!outermost && value < 0) {
      // The root is in the far half. The same point, seen from the other pole:
      this.origin = i + 1;
      [offset, low, high] = [-offset, -width, 0];
      const [gained, lost] = [squares[i] / offset, -squares[i + 1] / offset];
      this.left += gained;
      this.leftSlope += gained / offset;
      this.right -= lost;
      this.rightSlope += lost / offset;
    }
    const other = outermost || this.origin > i ? this.origin - 1 : i + 1;

    let fixedWeight = true;
    let stalls = 0;
    let least = Infinity;
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      const size = 1 - this.left + this.right + Math.abs(squares[this.origin] / offset);
      if (this.residuals && iteration < RECORDED_ITERATIONS) {
        this.residuals[iteration * poles.length + i] = Math.abs(value) / size;
      }
      if (Math.abs(value) <= 2 * EPSILON * size && iteration > 0) return offset;
      if (value < 0) low = offset;
      else high = offset;
      let next = this.interpolate(offset, other, outermost, fixedWeight, iteration === 0);
      if (Math.abs(next - offset) <= EPSILON * Math.abs(offset) && iteration > 0) return offset;
      if (!(next >= low && next <= high && next !== 0) || stalls === MOST_STALLS) {
        next = between(low, high);
        stalls = 0;
        least = Infinity;
      }
      if (high - low <= 2 * EPSILON * Math.abs(offset)) return offset;
      const previous = value;
      value = this.evaluate((offset = next));
      if (iteration > 0 && value / previous > 0.1) fixedWeight = !fixedWeight;
      // Against the least residual, not the last: steps can bounce between the bracket's ends.
      stalls = Math.abs(value) > 0.9 * least ? stalls + 1 : 0;
      least = Math.min(least, Math.abs(value));
    }
    return NaN;
  }

  /** Sums from the far poles inward, which adds the small terms first. */
  private evaluate(offset: number): number {
    const { squares, origin, sums } = this;
    this.sumTerms(0, origin, offset);
    this.left = sums[0];
    this.leftSlope = sums[1];
    this.sumTerms(origin + 1, squares.length, offset);
    this.right = sums[0];
    this.rightSlope = sums[1];
    return 1 + this.left + this.right - squares[origin] / offset;
  }

  private sumTerms(from: number, to: number, offset: number): void {
    const { poles, squared } = this.equation;
    kernels<SecularKernels>().sumSecularTerms(
      this.sums.byteOffset,
      poles.byteOffset + 8 * from,
      this.squares.byteOffset + 8 * from,
      to - from,
      poles[this.origin],
      offset,
      squared,
      from > this.origin,
    );
  }

  /**
   * The root of c − s/t + S/(g − t), with poles at the origin and at its neighbour g. The first
   * guess takes both poles' true weights. Later ones match the slope too: with a fixed weight s,
   * or with each side's slope given to the pole on that side.
   */
  private interpolate(
    offset: number,
    other: number,
    outermost: boolean,
    fixedWeight: boolean,
    first: boolean,
  ): number {
    const { squares, origin, leftSlope, rightSlope } = this;
    const g = gap(this.equation.poles[other], this.equation.poles[origin], this.equation.squared);
    const reach = g - offset;
    const nearSlope = fixedWeight ? 0 : other > origin ? leftSlope : rightSlope;
    const near = squares[origin] + nearSlope * offset * offset;
    const far = first ? squares[other] : (leftSlope + rightSlope - nearSlope) * reach * reach;
    const c = 1 + this.left + this.right + nearSlope * offset - far / reach;
    const b = c * g + near + far;
    const root = Math.sqrt((c * g - near + far) ** 2 + 4 * near * far) * (outermost ? -1 : 1);
    return b > 0 === outermost ? (b - root) / (2 * c) : (2 * near * g) / (b + root);
  }
}

/** A point inside a bracket of one sign: its geometric middle, since a root may hug its pole. */
function between(low: number, high: number): number {
  if (low === 0 || high === 0) return (low + high) / 16;
  return Math.sign(high) * Math.sqrt(Math.abs(low)) * Math.sqrt(Math.abs(high));
}

/** The largest and the median residual of the roots, iteration by iteration. */
function report(residuals: Float64Array, count: number, observer: Observer): void {
  const latest = new Float64Array(count);
  for (let iteration = 0; iteration < RECORDED_ITERATIONS; iteration++) {
    const current = residuals.subarray(iteration * count, (iteration + 1) * count);
    if (current.every(Number.isNaN)) return;
    current.forEach((residual, i) => (latest[i] = Number.isNaN(residual) ? latest[i] : residual));
    const sorted = latest.toSorted();
    observer.step("secular-residual", [sorted[count - 1], sorted[count >> 1]]);
  }
}
