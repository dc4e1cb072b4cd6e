/** Eigenvectors of a tridiagonal matrix from its eigenvalues (Peters and Wilkinson, 1971). */
import { NotConverged } from "../../errors";
import { norm, scale } from "../../kernels/entrywise";
import { scoped } from "../../kernels/heap";
import { multiplyAdd, productOf } from "../../kernels/product";
import { Dense } from "../../matrix/dense";
import type { Field } from "../../matrix/matrix";
import { entriesOf } from "../../matrix/transfer";
import type { Observer } from "../../observer";
import { Random } from "../../random";
import { type Tridiagonal, tridiagonalNorm } from "../../reduce/tridiagonal";
import { EPSILON } from "../../scalar";

const MOST_SOLVES = 8;
/** Back substitution scales its vector down before an entry can pass this. */
const LARGEST_ENTRY = 1e100;

/**
 * Allocates a unit vector for each of the ascending `values`, which must be accurate to a few
 * ε‖T‖. Vectors whose values are a gap g apart overlap by about ε‖T‖/g, so each is orthogonalized
 * against those for which that could show beside nε.
 * @param slack how many times nε‖T‖ a residual may be, for values that are less accurate.
 */
export function inverseIteration(
  matrix: Tridiagonal,
  values: Float64Array,
  field: Field,
  observer: Observer,
  slack = 4,
): Dense {
  observer.stage("inverse-iteration");
  const factors = new ShiftedFactors(matrix);
  const { order, norm: size } = factors;
  const vectors = Dense.zeros(order, values.length, field);
  const real = vectors.realPlane();
  const reach = size * Math.max(1e-3, 8 / order);
  const random = new Random(order);
  let [nearest, shift] = [0, -Infinity];
  values.forEach((value, j) => {
    while (value - values[nearest] > reach) nearest++;
    // Equal shifts would favour the vector just found, and leave only rounding once it is removed.
    shift = Math.max(value, shift + EPSILON * size);
    factors.factor(shift);
    const x = real.column(j);
    for (let i = 0; i < order; i++) x.data[x.offset + i] = random.uniform() - 0.5;
    const allowed = slack * (order + 8) * EPSILON * size;
    const solves = iterate(factors, x, real.columnRange(nearest, j), allowed);
    if (solves === undefined) throw new NotConverged(MOST_SOLVES, values.length - j);
    observer.count("inverse-iteration", solves);
    observer.progress((j + 1) / values.length);
  });
  return vectors;
}

/**
 * A unit vector that one solve stretches by g leaves a residual of 1/g. Once that is small twice
 * running, the parts along other vectors are gone too. Returns the solves taken, if it converged.
 */
function iterate(
  factors: ShiftedFactors,
  x: Dense,
  found: Dense,
  allowed: number,
): number | undefined {
  scale(x, 1 / norm(x));
  for (let solves = 1, small = 0; solves <= MOST_SOLVES; solves++) {
    const shrunk = factors.solve(entriesOf(x));
    const length = orthogonalize(x, found);
    scale(x, 1 / length);
    small = shrunk / length <= allowed ? small + 1 : 0;
    if (small === 2) return solves;
  }
  return undefined;
}

/** Returns what is left of x's length. A second pass mends a first that cancelled. */
function orthogonalize(x: Dense, found: Dense): number {
  let length = norm(x);
  for (let pass = 0; pass < 2 && found.cols > 0; pass++) {
    const before = length;
    scoped(() => multiplyAdd(x, found, productOf(found.transpose(), x), -1));
    length = norm(x);
    if (length > Math.SQRT1_2 * before) break;
  }
  return length;
}

/** P(T − σI) = LU with partial pivoting, which gives U a second superdiagonal. */
export class ShiftedFactors {
  readonly order: number;
  readonly norm: number;
  /** Smaller pivots are raised to this, which changes T by no more. */
  private readonly leastPivot: number;
  private readonly reciprocals: Float64Array;
  private readonly first: Float64Array;
  private readonly second: Float64Array;
  private readonly multipliers: Float64Array;
  private readonly swapped: Uint8Array;

  /** @param above the superdiagonal, if it differs from the subdiagonal. */
  constructor(
    private readonly matrix: Tridiagonal,
    private readonly above = matrix.offDiagonal,
  ) {
    const order = (this.order = matrix.diagonal.length);
    this.norm =
      Math.max(tridiagonalNorm(matrix), tridiagonalNorm({ ...matrix, offDiagonal: above })) || 1;
    this.leastPivot = EPSILON * this.norm;
    this.reciprocals = new Float64Array(order);
    this.first = new Float64Array(order);
    this.second = new Float64Array(order);
    this.multipliers = new Float64Array(order);
    this.swapped = new Uint8Array(order);
  }

  factor(shift: number): void {
    const { diagonal, offDiagonal } = this.matrix;
    const last = diagonal.length - 1;
    let pivot = diagonal[0] - shift;
    let beside = last > 0 ? this.above[0] : 0;
    for (let i = 0; i <= last; i++) {
      const below = i < last ? offDiagonal[i] : 0;
      const nextDiagonal = i < last ? diagonal[i + 1] - shift : 0;
      const nextBeside = i + 1 < last ? this.above[i + 1] : 0;
      if (Math.abs(pivot) < this.leastPivot) pivot = pivot < 0 ? -this.leastPivot : this.leastPivot;
      const swap = Math.abs(below) > Math.abs(pivot);
      const reciprocal = 1 / (swap ? below : pivot);
      const multiplier = (swap ? pivot : below) * reciprocal;
      this.swapped[i] = Number(swap);
      this.reciprocals[i] = reciprocal;
      this.multipliers[i] = multiplier;
      this.first[i] = swap ? nextDiagonal : beside;
      this.second[i] = swap ? nextBeside : 0;
      pivot = swap ? beside - multiplier * nextDiagonal : nextDiagonal - multiplier * beside;
      beside = swap ? -multiplier * nextBeside : nextBeside;
    }
  }

  /** x = s·(T − σI)⁻¹x, where the s ≤ 1 that is returned averts overflow. */
  solve(x: Float64Array): number {
    const { reciprocals, first, second, multipliers, swapped } = this;
    for (let i = 0; i + 1 < x.length; i++) {
      const top = x[i + swapped[i]];
      x[i + 1] = x[i + 1 - swapped[i]] - multipliers[i] * top;
      x[i] = top;
    }
    let shrunk = 1;
    for (let i = x.length - 1, next = 0, after = 0; i >= 0; i--) {
      x[i] = (x[i] - second[i] * after - first[i] * next) * reciprocals[i];
      if (Math.abs(x[i]) > LARGEST_ENTRY) {
        for (let j = 0; j < x.length; j++) x[j] /= LARGEST_ENTRY;
        next /= LARGEST_ENTRY;
        shrunk /= LARGEST_ENTRY;
      }
      after = next;
      next = x[i];
    }
    return shrunk;
  }
}
