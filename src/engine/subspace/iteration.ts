/**
 * Subspace iteration with Rayleigh–Ritz (Bosner, 2006), and with Chebyshev acceleration, which
 * makes it Rutishauser's simultaneous iteration. Each step multiplies a block by a polynomial in
 * M = A − cI or M = (A − τI)⁻¹, so it tends to the eigenvectors that M lengthens most.
 */
import { addScaled, copy, scale } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import type { Dense } from "../matrix/dense";
import type { Observer } from "../observer";
import { EPSILON } from "../scalar";
import {
  allocateColumns,
  countedProduct,
  haltAt,
  type Outcome,
  type Pairs,
  type Quest,
  replaceByBasis,
  RitzBlock,
} from "./block";
import type { ShiftedInverse } from "./shifts";

const HIGHEST_DEGREE = 20;
/** Steps after which convergence counts as slow. */
const PATIENCE = 100;
/** One column may outgrow another by this much between two orthonormalizations. */
const MOST_GROWTH = 1e4;

export interface SubspacePlan {
  /** With it, the values nearest its shift are found. Without it, the lowest, by products alone. */
  readonly inverse?: ShiftedInverse;
  readonly chebyshev?: boolean;
  /** Asked once if convergence is slow. With its answer, the iteration goes on accelerated. */
  readonly rescue?: () => ShiftedInverse | undefined;
  /** Orthonormal columns, which are overwritten. */
  readonly start: Dense;
}

/** Spare columns keep a cluster at the cut from stalling the iteration. */
export function subspaceWidth(count: number, chebyshev: boolean): number {
  return chebyshev ? Math.max(2 * count, count + 4) : Math.min(2 * count, count + 8);
}

export function subspaceIteration(quest: Quest, plan: SubspacePlan, observer: Observer): Pairs {
  const { block, halt } = iterateSubspace(quest, plan, observer);
  return block.finish(halt);
}

/** Goes on until the wanted pairs converge, or are `goodEnough`. */
export function iterateSubspace(
  quest: Quest,
  plan: SubspacePlan,
  observer: Observer,
  goodEnough: (block: RitzBlock) => boolean = () => false,
): { block: RitzBlock; halt?: Outcome } {
  observer.stage("subspace-iteration");
  const block = new RitzBlock(quest, observer, plan.start);
  let { chebyshev } = plan;
  let map = plan.inverse ? inverseMap(block, plan.inverse) : directMap(block, quest, observer);
  for (let step = 0, applications = 0; ; step++) {
    const inverse = step === PATIENCE ? plan.rescue?.() : undefined;
    if (inverse) {
      [map, chebyshev] = [inverseMap(block, inverse), true];
      observer.stage("subspace-iteration");
      observer.event("fallback");
    }
    block.extract();
    const gains = map.arrange();
    block.report("subspace", applications);
    if (block.hasConverged || goodEnough(block)) return { block };
    const halt = haltAt(step, quest, observer);
    if (halt) return { block, halt };
    const filter = chebyshev ? chooseFilter(gains, quest.count) : undefined;
    map.advance();
    if (filter)
      scoped(() => applyChebyshev(block, allocateColumns(quest, plan.start.cols), map, filter));
    else copy(block.vectors, block.images);
    replaceByBasis(block.vectors);
    applications += filter?.degree ?? 1;
  }
}

/** The matrix M that is iterated on a block. */
interface IterationMap {
  /** Puts the most wanted pairs first, and returns how much M lengthens each. */
  arrange(): Float64Array;
  /** Overwrites the block's images with M times its vectors. */
  advance(): void;
  /** Y = M·X */
  apply(y: Dense, x: Dense): void;
}

/**
 * Powers of A favour the largest moduli. The origin c moves up to the highest Ritz value seen,
 * which makes those the lowest values; for the far end of a semidefinite matrix it stays at 0.
 */
function directMap(block: RitzBlock, quest: Quest, observer: Observer): IterationMap {
  let origin = 0;
  return {
    arrange() {
      const last = block.values.length - 1;
      const highest = block.values[last];
      // The residual reaches past the Ritz value, so that the last column keeps some gain.
      if (highest > origin) origin = highest + block.residuals[last];
      return block.values.map((value) => origin - value);
    },
    advance: () => addScaled(block.images, block.vectors, -origin),
    apply(y, x) {
      countedProduct(y, quest, x, observer);
      if (origin !== 0) addScaled(y, x, -origin);
    },
  };
}

function inverseMap(block: RitzBlock, { shift, solve }: ShiftedInverse): IterationMap {
  const apply = (y: Dense, x: Dense): void => {
    copy(y, x);
    solve(y);
  };
  return {
    arrange() {
      block.sortByDistance(shift);
      return block.distancesFrom(shift).map((distance) => 1 / distance);
    },
    advance: () => apply(block.images, block.vectors),
    apply,
  };
}

/** The Chebyshev polynomial of this degree that is small between −edge and edge. */
interface Filter {
  readonly degree: number;
  readonly edge: number;
}

/** Nothing where only degree 1 is safe, which is the plain step. */
function chooseFilter(gains: Float64Array, count: number): Filter | undefined {
  const [first, last] = [gains[0], gains[gains.length - 1]];
  if (!(last > EPSILON * first)) return undefined;
  const safe = Math.floor(Math.acosh(MOST_GROWTH) / Math.acosh(first / last));
  const degree = Math.min(HIGHEST_DEGREE, safe);
  if (degree < 2) return undefined;
  // A wanted value repeated up to the last column would sit on the edge, and gain nothing.
  return { degree, edge: Math.min(last, gains[count - 1] / Math.cosh(1 / degree)) };
}

/** From X and M·X in the block, leaves T(M/edge)·X in its vectors, by the three-term recurrence. */
function applyChebyshev(block: RitzBlock, spare: Dense, map: IterationMap, filter: Filter): void {
  let [previous, current] = [block.vectors, block.images];
  scale(current, 1 / filter.edge);
  for (let degree = 2; degree <= filter.degree; degree++) {
    map.apply(spare, current);
    scale(previous, -1);
    addScaled(previous, spare, 2 / filter.edge);
    [previous, current] = [current, previous];
  }
  if (current !== block.vectors) copy(block.vectors, current);
}
