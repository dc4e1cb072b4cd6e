/** Where to factor A − τI, for the methods that solve with one fixed shift. */
import { Unsuitable } from "../errors";
import { scale } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import type { HermitianPencil } from "../krylov/pencil";
import type { Dense } from "../matrix/dense";
import { type Matrix, positionOf } from "../matrix/matrix";
import type { Observer } from "../observer";
import { EPSILON } from "../scalar";
import { absoluteSums } from "../structure/sums";

/** A shift this far from an eigenvalue, relative to the norm, is clear of it in floating point. */
const CLEARANCE = 1000 * EPSILON;
const MOST_NUDGES = 4;
const MOST_BISECTIONS = 24;

/** A is `sign` times the pencil's matrix, and has its spectrum within `bounds`. */
export interface Factorable {
  readonly pencil: HermitianPencil;
  readonly sign: number;
  readonly norm: number;
  readonly bounds: Bounds;
}

export interface Bounds {
  readonly lowest: number;
  readonly highest: number;
}

export interface ShiftedInverse {
  readonly shift: number;
  /** X = (A − τI)⁻¹X, counted by columns. */
  solve(x: Dense): void;
}

/** The ends of the union of Gershgorin's intervals, for factor·A with A Hermitian. */
export function spectrumBounds(matrix: Matrix, factor: number): Bounds {
  let [lowest, highest] = [Infinity, -Infinity];
  absoluteSums(matrix, factor).cols.others.forEach((radius, j) => {
    const centre = factor * (matrix.re[positionOf(matrix, j, j)] ?? 0);
    lowest = Math.min(lowest, centre - radius);
    highest = Math.max(highest, centre + radius);
  });
  return { lowest, highest };
}

/** Just beside the target, which may itself be an eigenvalue. */
export function invertNear(a: Factorable, target: number, observer: Observer): ShiftedInverse {
  // Beyond the spectrum, the nearest values are the same for every target.
  const inside = Math.max(a.bounds.lowest, Math.min(a.bounds.highest, target));
  for (let nudge = 1; nudge <= MOST_NUDGES; nudge++) {
    const inverse = invertAt(a, inside - nudge * CLEARANCE * a.norm, observer);
    if (!inverse.singular) return inverse;
    observer.event("guard");
  }
  throw new Unsuitable("breakdown", 0);
}

/**
 * Below the spectrum, and near enough to set the `count` lowest values apart from the rest.
 * A semidefinite matrix takes one factorization; any other, a search by inertia.
 */
export function invertBelow(a: Factorable, count: number, observer: Observer): ShiftedInverse {
  const clearance = CLEARANCE * a.norm;
  const first = invertAt(a, Math.max(0, a.bounds.lowest) - clearance, observer);
  if (first.passed === 0) return first;
  let [low, high] = [a.bounds.lowest - clearance, first.shift];
  // The highest point known to have at most `count` values below it.
  let fence = first.passed <= count ? high : -Infinity;
  for (let step = 0; step < MOST_BISECTIONS && high - low > fence - high; step++) {
    const middle = (low + high) / 2;
    const { passed } = scoped(() => invertAt(a, middle, observer));
    if (passed <= count) fence = Math.max(fence, middle);
    if (passed === 0) low = middle;
    else high = middle;
  }
  return invertAt(a, low - clearance, observer);
}

/** `passed` counts the eigenvalues that are not above the shift. */
function invertAt(
  { pencil, sign }: Factorable,
  shift: number,
  observer: Observer,
): ShiftedInverse & { passed: number; singular: boolean } {
  const { inertia, apply } = pencil.factorAt(sign * shift, observer);
  return {
    shift,
    passed: inertia.zero + (sign > 0 ? inertia.negative : inertia.positive),
    singular: inertia.zero > 0,
    solve(x) {
      apply(x);
      scale(x, sign);
      observer.count("solves", x.cols);
    },
  };
}
