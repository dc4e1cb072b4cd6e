/**
 * The locally optimal block preconditioned conjugate gradient method (Knyazev, 2001): each step is
 * Rayleigh–Ritz over the block X, its preconditioned residuals W and its previous directions P.
 */
import { copy, norm, scale } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { multiply, multiplyAdd, productOf } from "../kernels/product";
import { orthonormalizeVector, projectOut } from "../krylov/orthogonalize";
import { combineColumns, rayleighRitz, ritzPairs } from "../krylov/ritz";
import { Dense } from "../matrix/dense";
import type { Observer } from "../observer";
import {
  allocateColumns,
  countedProduct,
  haltAt,
  type Pairs,
  type Quest,
  randomBlock,
  RitzBlock,
} from "./block";

/** A unit direction with less than this outside the others is dropped. */
const INDEPENDENCE = 1e-10;
/** A Gram matrix squares the singular values, so it is trusted only for eigenvalues above this. */
const GRAM_FLOOR = 1e-10;

export interface LobpcgPlan {
  readonly width: number;
  /** X = T·X for a positive definite T that resembles A⁻¹; by default the identity. */
  readonly precondition?: (x: Dense) => void;
  /** Leaves P out, which gives block steepest descent. */
  readonly steepest?: boolean;
}

/** Whether the order is so small that the search space would fill most of it. */
export function isTooSmallForLobpcg(order: number, width: number): boolean {
  return order < 5 * width;
}

export function lobpcg(quest: Quest, plan: LobpcgPlan, observer: Observer): Pairs {
  if (isTooSmallForLobpcg(quest.operator.rows, plan.width)) return wholeSpace(quest, observer);
  observer.stage("lobpcg-iteration");
  const space = new SearchSpace(quest, plan, observer);
  const { block } = space;
  for (let step = 0; ; step++) {
    const halt = haltAt(step, quest, observer);
    // The images are combinations of earlier ones, and may have drifted from A·X.
    if (block.hasConverged || halt) block.extract();
    observer.step("lobpcg-active", block.active.length, step);
    block.report("lobpcg", step);
    if (block.hasConverged || halt) return block.finish(halt);
    scoped(() => space.advance());
  }
}

/** Rayleigh–Ritz over all of the space, which is a dense decomposition. */
function wholeSpace(quest: Quest, observer: Observer): Pairs {
  observer.stage("whole-space");
  const { rows, field } = quest.operator;
  const block = new RitzBlock(quest, observer, Dense.identity(rows, rows, field));
  block.extract();
  return block.finish("capped");
}

class SearchSpace {
  readonly block: RitzBlock;
  /** [X Z], where Z is an orthonormal basis of what W and P add to X. */
  private readonly basis: Dense;
  private readonly images: Dense;
  private readonly directions: Dense;
  private hasDirections = false;

  constructor(
    private readonly quest: Quest,
    private readonly plan: LobpcgPlan,
    private readonly observer: Observer,
  ) {
    const { width } = plan;
    this.basis = allocateColumns(quest, 3 * width);
    this.images = allocateColumns(quest, 3 * width);
    this.directions = allocateColumns(quest, width);
    const x = this.basis.columnRange(0, width);
    scoped(() => copy(x, randomBlock(quest, width)));
    this.block = new RitzBlock(quest, observer, x, this.images.columnRange(0, width));
    this.block.extract();
  }

  advance(): void {
    const { block, directions, plan } = this;
    const { width } = plan;
    const z = orthonormalComplement(this.gather(), block.vectors);
    const basis = this.basis.columnRange(0, width + z.cols);
    const images = this.images.columnRange(0, basis.cols);
    countedProduct(images.block(0, width), this.quest, z, this.observer);
    const { values, coordinates } = rayleighRitz(basis, images);
    const lowest = coordinates.columnRange(0, width);
    // P comes from Z's share alone: a difference of iterates would cancel.
    multiply(directions, z, lowest.block(width, 0));
    this.hasDirections = !plan.steepest;
    const previous = this.basis.block(0, width, basis.rows, width);
    copy(previous, block.vectors);
    copy(block.vectors, directions);
    multiplyAdd(block.vectors, previous, lowest.rowRange(0, width));
    combineColumns(images, lowest);
    block.adopt(values);
  }

  /** [W P] for the active columns, placed after X. */
  private gather(): Dense {
    const { block, plan } = this;
    const { active } = block;
    const z = this.basis.block(
      0,
      plan.width,
      this.basis.rows,
      active.length * (this.hasDirections ? 2 : 1),
    );
    active.forEach((j, place) => {
      block.residualInto(z.column(place), j);
      if (this.hasDirections) copy(z.column(active.length + place), this.directions.column(j));
    });
    plan.precondition?.(z.columnRange(0, active.length));
    return z;
  }
}

/** Overwrites the first columns of Z with an orthonormal basis of its part outside X, and returns them. */
function orthonormalComplement(columns: Dense, x: Dense): Dense {
  for (let j = 0; j < columns.cols; j++) {
    const inverse = 1 / norm(columns.column(j));
    scale(columns.column(j), inverse < Infinity ? inverse : 0);
  }
  let z = columns;
  for (let pass = 0; pass < 2 && z.cols > 0; pass++) {
    projectOut(z, x);
    if (!orthonormalizeByGram(z)) z = dropDependent(z);
  }
  return z;
}

/** Z ← Z·S·Λ^(−1/2) for ZᴴZ = SΛSᴴ (Stathopoulos and Wu, 2002); false if Z is nearly dependent. */
function orthonormalizeByGram(z: Dense): boolean {
  return scoped(() => {
    const { values, coordinates } = ritzPairs(productOf(z.adjoint(), z));
    if (!(values[0] > GRAM_FLOOR)) return false;
    values.forEach((value, j) => scale(coordinates.column(j), 1 / Math.sqrt(value)));
    combineColumns(z, coordinates);
    return true;
  });
}

function dropDependent(z: Dense): Dense {
  let kept = 0;
  for (let j = 0; j < z.cols; j++) {
    if (j > kept) copy(z.column(kept), z.column(j));
    if (orthonormalizeVector(z.column(kept), z.columnRange(0, kept), {}, INDEPENDENCE) > 0) kept++;
  }
  return z.columnRange(0, kept);
}
