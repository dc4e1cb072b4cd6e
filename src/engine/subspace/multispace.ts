/**
 * Bosner's multispace method (2006): a V cycle that smooths by inverse iteration, and whose
 * coarser levels are the projections of the matrix on block Krylov spaces.
 */
import { Unsuitable } from "../errors";
import { cholesky, solveCholesky } from "../factor/cholesky";
import { addScaled, copy } from "../kernels/entrywise";
import { mirrorLower } from "../kernels/hermitian";
import { scoped } from "../kernels/heap";
import { multiply, productOf } from "../kernels/product";
import { orthonormalizeColumns, projectOut } from "../krylov/orthogonalize";
import { ritzPairs } from "../krylov/ritz";
import { Dense } from "../matrix/dense";
import { clone } from "../matrix/transfer";
import { bandSilhouette, type Observer, unobserved } from "../observer";
import { countedProduct, haltAt, type Pairs, type Quest, replaceByBasis, RitzBlock } from "./block";
import type { ShiftedInverse } from "./shifts";

export interface MultispacePlan {
  /** Its shift lies below the spectrum. */
  readonly inverse: ShiftedInverse;
  /** Inverse iterations before the descent to the next level, and again after it. */
  readonly smoothing: number;
  /** The most Lanczos blocks that span a coarser level. */
  readonly mostBlocks: number;
  /** A level of at most so many blocks, at least 2, is decomposed directly. */
  readonly coarsest: number;
  /** Orthonormal columns, which are overwritten. */
  readonly start: Dense;
}

/** The positive definite matrix of one level. */
interface Level {
  /** Y = A·X */
  apply(y: Dense, x: Dense): void;
  /** X = A⁻¹X */
  solve(x: Dense): void;
}

/** How many blocks span the level below one of this order. */
export function coarseBlocks(order: number, count: number, mostBlocks: number): number {
  return Math.min(Math.ceil(order / (4 * count)), mostBlocks);
}

export function multispace(quest: Quest, plan: MultispacePlan, observer: Observer): Pairs {
  observer.stage("multispace-cycles");
  const { shift, solve } = plan.inverse;
  const top: Level = {
    solve,
    apply(y, x) {
      countedProduct(y, quest, x, observer);
      addScaled(y, x, -shift);
    },
  };
  const block = new RitzBlock(quest, observer, plan.start);
  const cycles = new Cycles(quest, plan, observer);
  block.extract();
  for (let cycle = 1; ; cycle++) {
    const before = block.values;
    scoped(() => cycles.improve(block.vectors, top));
    block.extract();
    const fall = block.values.reduce((sum, value, j) => sum + (before[j] - value), 0);
    observer.step("multispace-trace", Math.max(0, fall) / Math.abs(quest.factor));
    block.report("multispace");
    const halt = haltAt(cycle, quest, observer);
    if (block.hasConverged || halt) return block.finish(halt);
  }
}

class Cycles {
  constructor(
    private readonly quest: Quest,
    private readonly plan: MultispacePlan,
    private readonly observer: Observer,
  ) {}

  /** One cycle from this level down, which moves an orthonormal X toward its lowest eigenvectors. */
  improve(x: Dense, level: Level): void {
    const { plan, observer } = this;
    observer.step("multispace-orders", x.rows);
    if (x.rows <= plan.coarsest * x.cols) return decompose(x, level);
    this.smooth(x, level);
    const { basis, projected } = this.blockLanczos(x, level);
    const y = Dense.identity(basis.cols, x.cols, x.field);
    const coarse = this.bandLevel(projected, x.cols);
    if (coarse) this.improve(y, coarse);
    else copy(y, lowestVectors(projected, x.cols));
    multiply(x, basis, y);
    this.smooth(x, level);
    observer.step("multispace-orders", x.rows);
  }

  private smooth(x: Dense, level: Level): void {
    for (let step = 0; step < this.plan.smoothing; step++) {
      level.solve(x);
      replaceByBasis(x);
    }
  }

  /**
   * W = [X, AX, A²X, …] made orthonormal, and T = WᴴAW, of half-bandwidth k. Near convergence
   * a new block is mostly rounding error, so each is orthogonalized against all of W.
   */
  private blockLanczos(x: Dense, level: Level): { basis: Dense; projected: Dense } {
    const { rows, cols: width, field } = x;
    const order = width * coarseBlocks(rows, width, this.plan.mostBlocks);
    const basis = Dense.allocate(rows, order, field);
    const projected = Dense.zeros(order, order, field);
    const image = Dense.allocate(rows, width, field);
    copy(basis.columnRange(0, width), x);
    for (let first = 0; first < order; first += width) {
      const [next, end] = [first + width, Math.min(order, first + 2 * width)];
      level.apply(image, basis.columnRange(first, next));
      if (end > next) {
        copy(basis.columnRange(next, end), image);
        projectOut(basis.columnRange(next, end), basis.columnRange(0, next));
        orthonormalizeColumns(basis.columnRange(0, end), next, this.quest.random);
      }
      scoped(() => {
        const shares = productOf(basis.columnRange(first, end).adjoint(), image);
        for (let j = 0; j < width; j++) {
          const height = Math.min(width + 1, shares.rows - j);
          copy(projected.block(first + j, first + j, height, 1), shares.block(j, j, height, 1));
        }
      });
    }
    mirrorLower(projected);
    if (rows === this.quest.operator.rows) {
      this.observer.form("coarse-level", bandSilhouette(projected, width, width));
    }
    return { basis, projected };
  }

  /** Nothing if the matrix is so nearly singular that rounding has made it indefinite. */
  private bandLevel(t: Dense, bandwidth: number): Level | undefined {
    const factor = clone(t);
    try {
      cholesky(factor, unobserved, bandwidth);
    } catch (error) {
      if (!(error instanceof Unsuitable)) throw error;
      this.observer.event("guard");
      return undefined;
    }
    const solve = (x: Dense): void => {
      solveCholesky(factor, x);
      this.observer.count("coarse-solves", x.cols);
    };
    return { apply: (y, x) => multiply(y, t, x), solve };
  }
}

function decompose(x: Dense, level: Level): void {
  const matrix = Dense.allocate(x.rows, x.rows, x.field);
  level.apply(matrix, Dense.identity(x.rows, x.rows, x.field));
  copy(x, lowestVectors(matrix, x.cols));
}

function lowestVectors(matrix: Dense, count: number): Dense {
  return ritzPairs(matrix).coordinates.columnRange(0, count);
}
