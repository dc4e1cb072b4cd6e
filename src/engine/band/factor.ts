/** LU, Cholesky and inertia within a band: O(n·b²) work, and no memory but the band's. */
import { Unsuitable } from "../errors";
import type { Action } from "../factor/norm-estimate";
import { allocateIntegers } from "../kernels/heap";
import { kernels } from "../kernels/instance";
import type { Band } from "../matrix/band";
import type { Dense } from "../matrix/dense";
import { EPSILON } from "../scalar";

export type Block = [address: number, plane: number, stride: number];

interface Signatures {
  eliminateBand(
    ...values: [
      ...Block,
      order: number,
      lower: number,
      upper: number,
      exchanges: number,
      floor: number,
    ]
  ): number;
  eliminateHermitianBand(
    ...values: [...Block, order: number, width: number, steps: number]
  ): number;
  substituteBand(
    ...values: [
      ...triangle: [...Block, order: number, width: number, steps: number],
      ...side: [x: number, plane: number],
      ...how: [lower: boolean, adjoint: boolean, unit: boolean, exchanges: number, floor: number],
    ]
  ): void;
}

export interface Substitution {
  readonly triangle: "lower" | "unit-lower" | "upper";
  readonly adjoint?: boolean;
  /** The columns after so many count as the identity's. */
  readonly steps?: number;
  readonly exchanges?: Int32Array;
  /** Entries of the solution up to this size become zero. */
  readonly floor?: number;
}

/** How a kernel sees the block of a view that starts at (row, col). */
export function blockAt(view: Dense, row = 0, col = 0): Block {
  return [8 * view.index(row, col), 8 * view.imaginaryOffset, 8 * view.colStride];
}

/** X = T⁻¹X or T⁻ᴴX, for a triangle of the band and a column-major X of the band's field. */
export function substitute(band: Band, x: Dense, how: Substitution): void {
  const { triangle, adjoint = false, steps = band.order, exchanges, floor = 0 } = how;
  const lower = triangle !== "upper";
  const width = lower ? band.lower : band.upper;
  for (let j = 0; j < x.cols; j++) {
    kernels<Signatures>().substituteBand(
      ...blockAt(band.entries),
      band.order,
      width,
      steps,
      8 * x.index(0, j),
      8 * x.imaginaryOffset,
      lower,
      adjoint,
      triangle === "unit-lower",
      exchanges?.byteOffset ?? 0,
      floor,
    );
  }
}

/** A = LU in place, with no exchanges. It stops at a zero pivot, which stays on the diagonal. */
export function eliminateInOrder({ entries, order, lower, upper }: Band): void {
  kernels<Signatures>().eliminateBand(...blockAt(entries), order, lower, upper, 0, 0);
}

/**
 * Overwrites a band with its LU factors by partial pivoting, and returns A⁻¹. Its top `lower`
 * superdiagonals must be zero, as room for the exchanges. A pivot below `floor` is raised to it.
 */
export function bandLu(band: Band, floor = 0): Action {
  const { entries, order, lower, upper, field } = band;
  const exchanges = allocateIntegers(order);
  const zero = kernels<Signatures>().eliminateBand(
    ...blockAt(entries),
    order,
    lower,
    upper - lower,
    exchanges.byteOffset,
    floor,
  );
  if (zero >= 0) throw new Unsuitable("singular", zero);
  return {
    order,
    field,
    apply(x) {
      substitute(band, x, { triangle: "unit-lower", exchanges });
      substitute(band, x, { triangle: "upper" });
    },
    applyAdjoint(x) {
      substitute(band, x, { triangle: "upper", adjoint: true });
      substitute(band, x, { triangle: "unit-lower", adjoint: true, exchanges });
    },
  };
}

/**
 * Overwrites the first `steps` columns of a Hermitian lower band with those of L in A = LLᴴ, and
 * the rest with their Schur complement. Returns the first pivot that is not positive, or −1.
 */
export function bandCholesky(band: Band, steps = band.order): number {
  eliminateSigned(band, steps);
  for (let j = 0; j < steps; j++) if (!(band.entries.re(j, j) > 0)) return j;
  return -1;
}

/** (LLᴴ)⁻¹ */
export function bandCholeskyInverse(l: Band): Action {
  const apply = (x: Dense): void => {
    substitute(l, x, { triangle: "lower" });
    substitute(l, x, { triangle: "lower", adjoint: true });
  };
  return { order: l.order, field: l.field, apply, applyAdjoint: apply };
}

export interface Inertia {
  readonly negative: number;
  /** The count is exact for a matrix about this far away; infinite if a pivot was zero. */
  readonly error: number;
}

/**
 * Counts a Hermitian lower band's negative eigenvalues by Sylvester's law, and overwrites it.
 * Exchanges would widen the band, so there are none, and the error grows with |L||Lᴴ|.
 */
export function bandInertia(band: Band): Inertia {
  const { entries, order, lower } = band;
  if (eliminateSigned(band, order) >= 0) return { negative: 0, error: Infinity };
  const squares = new Float64Array(order);
  let [negative, growth] = [0, 0];
  for (let j = 0; j < order; j++) {
    if (entries.re(j, j) < 0) negative++;
    for (let i = j; i < Math.min(order, j + lower + 1); i++) {
      squares[i] += entries.re(i, j) ** 2 + entries.im(i, j) ** 2;
    }
    growth = Math.max(growth, squares[j]);
  }
  return { negative, error: (2 * lower + 1) * EPSILON * growth };
}

function eliminateSigned({ entries, order, lower }: Band, steps: number): number {
  return kernels<Signatures>().eliminateHermitianBand(...blockAt(entries), order, lower, steps);
}
