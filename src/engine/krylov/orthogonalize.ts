/** Growing an orthonormal basis by classical Gram–Schmidt, repeated where it cancels. */
import { addScaled, fill, norm, scale } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { dot } from "../kernels/matrix-vector";
import { partsFor } from "../kernels/pool";
import { addByShares, multiplyAdd, productOf } from "../kernels/product";
import { Dense } from "../matrix/dense";
import type { Operator } from "../matrix/operator";
import type { Random } from "../random";
import { EPSILON } from "../scalar";
import { imageOf } from "../verify/norms";

/** A pass that keeps this share of a vector leaves it orthogonal (Daniel, Gragg, Kaufman and Stewart, 1976). */
const KEPT_SHARE = Math.SQRT1_2;
const MOST_PASSES = 3;
/** Entries of the basis that repay a thread. */
const GRAIN = 24_000;

export interface Orthogonalization {
  /** The Hermitian W of the inner product xᴴWy; by default the identity. */
  readonly metric?: Operator;
  /** What is taken away is added here, a row for each column of the basis. */
  readonly coefficients?: Dense;
}

/** One pass: X ← X − Q·QᴴWX, for a block X and an orthonormal Q. */
export function projectOut(x: Dense, basis: Dense, how: Orthogonalization = {}): void {
  if (basis.cols === 0) return;
  scoped(() => {
    const shares = sharesOf(basis, how.metric ? imageOf(how.metric, x) : x);
    multiplyAdd(x, basis, shares, -1);
    if (how.coefficients) addScaled(how.coefficients, shares);
  });
}

/**
 * Allocates QᴴX. For a vector, threads divide Q by rows, as they then do to subtract: each keeps its
 * rows in its own cache, where a division by columns would move all of Q between them twice a step.
 */
function sharesOf(basis: Dense, x: Dense): Dense {
  const parts = partsFor(basis.rows * basis.cols * (basis.isComplex ? 4 : 1), GRAIN);
  if (parts === 1 || x.cols > 1) return productOf(basis.adjoint(), x);
  const shares = Dense.zeros(basis.cols, 1, basis.isComplex ? "complex" : x.field);
  addByShares(shares, basis.adjoint(), x, 1, parts);
  return shares;
}

/** √(xᴴWx) for a vector. */
export function lengthOf(x: Dense, metric?: Operator): number {
  if (!metric) return norm(x);
  return scoped(() => Math.sqrt(Math.max(0, dot(x, imageOf(metric, x)).re)));
}

/**
 * Makes a vector a unit one orthogonal to the basis, and returns the length of its part outside.
 * Returns 0, and leaves the vector useless, if that part is rounding error or at most `floor`.
 */
export function orthonormalizeVector(
  x: Dense,
  basis: Dense,
  how: Orthogonalization = {},
  floor = 0,
): number {
  let before = lengthOf(x, how.metric);
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    projectOut(x, basis, how);
    const length = lengthOf(x, how.metric);
    if (!(length > floor && 1 / length < Infinity)) return 0;
    if (length >= KEPT_SHARE * before) {
      scale(x, 1 / length);
      return length;
    }
    before = length;
  }
  return 0;
}

/** Overwrites a vector with a random unit one orthogonal to the basis; false if there is none. */
export function randomDirection(
  x: Dense,
  basis: Dense,
  random: Random,
  metric?: Operator,
): boolean {
  if (basis.cols >= x.rows) return false;
  for (const { data, offset, rows, rowStride } of x.planes()) {
    for (let i = 0; i < rows; i++) data[offset + i * rowStride] = random.uniform() - 0.5;
  }
  return orthonormalizeVector(x, basis, { metric }) > 0;
}

/**
 * Makes the columns from `known` on orthonormal, to one another and to the earlier ones, which are
 * so already. A column that depends on those before it gives way to a random one, or to zeros if
 * no direction is left. Returns how many gave way.
 */
export function orthonormalizeColumns(
  basis: Dense,
  known: number,
  random: Random,
  metric?: Operator,
): number {
  let replaced = 0;
  for (let j = known; j < basis.cols; j++) {
    const [x, earlier] = [basis.column(j), basis.columnRange(0, j)];
    const rounding = Math.sqrt(j) * EPSILON * lengthOf(x, metric);
    if (orthonormalizeVector(x, earlier, { metric }, rounding) > 0) continue;
    replaced++;
    if (!randomDirection(x, earlier, random, metric)) fill(x, 0);
  }
  return replaced;
}
