/**
 * A band system cut into independent interiors by separators of k unknowns, without pivoting
 * (Arbenz, 1996). Eliminating the interiors leaves a block tridiagonal system on the separators.
 *
 * An interior meets the separator after it only in its last k rows, its tail. The one before it
 * fills in whole columns, its spikes. The last interior is eliminated from the bottom up, so it
 * has a tail and no spikes, and two partitions do no more work than one.
 */
import { Unsuitable } from "../errors";
import type { Action } from "../factor/norm-estimate";
import { modulusAt } from "../factor/pivoting";
import { norm } from "../kernels/entrywise";
import { defineTask, partsFor } from "../kernels/pool";
import { multiplyAdd } from "../kernels/product";
import { Band } from "../matrix/band";
import { Dense } from "../matrix/dense";
import { fieldOf, forEachNonzero, type Matrix } from "../matrix/matrix";
import { type Observer, type Silhouette, unobserved } from "../observer";
import { EPSILON } from "../scalar";
import {
  adjointBlockRows,
  type BlockRow,
  type BlockSolver,
  cyclicReduction,
} from "./cyclic-reduction";
import { eliminateInOrder, substitute, type Substitution } from "./factor";
import { reverseRows } from "./twisted";

/** Entries of the band that repay a thread. */
const GRAIN = 20_000;
/** Spikes decay geometrically. Below this share of their start, their products would be subnormal. */
const NEGLIGIBLE = 1e-140;

/** Each interior needs more unknowns than a separator. A diagonal matrix needs no separators. */
export function mostPartitions(order: number, width: number): number {
  return width === 0 ? 1 : Math.max(1, Math.floor((order + width) / (2 * width + 1)));
}

/** Interior i runs from `start(i)` up to `end(i)`, where separator i starts. */
class Partition {
  constructor(
    readonly order: number,
    readonly width: number,
    readonly count: number,
  ) {}

  start(i: number): number {
    return Math.floor((i * (this.order + this.width)) / this.count);
  }

  end(i: number): number {
    return this.start(i + 1) - this.width;
  }

  /** The interior that an unknown lies in, or whose separator it lies in. */
  owner(unknown: number): number {
    return Math.ceil(((unknown + 1) * this.count) / (this.order + this.width)) - 1;
  }

  /** Where an unknown is eliminated. It is its own inverse. */
  place(unknown: number): number {
    const last = this.start(this.count - 1);
    return this.count > 1 && unknown >= last ? last + this.order - 1 - unknown : unknown;
  }

  /** The separators that interior i meets, each with its rows of the spikes and tails. */
  couplings(i: number): { separator: number; first: number; stored: number }[] {
    const { count, width, order } = this;
    if (count === 1) return [];
    const stored = (count > 2 ? order : 0) + i * width;
    const tail = { separator: Math.min(i, count - 2), first: this.end(i) - width, stored };
    if (i === 0 || i === count - 1) return [tail];
    return [tail, { separator: i - 1, first: this.start(i), stored: this.start(i) }];
  }
}

/** With each interior A = LR, its coupling columns B become L⁻¹B, and its rows C become (CR⁻¹)ᴴ. */
type Borders = [columns: Dense, rows: Dense];

export interface SeparatorFactors {
  readonly inverse: Action;
  /** The moduli of the interiors' pivots. */
  readonly pivots: Float64Array;
}

/**
 * Factors factor·matrix, whose bandwidths are at most `width`. Throws `Unsuitable` with the row of a
 * pivot that is rounding error beside that row's norm.
 */
export function factorBySeparators(
  matrix: Matrix,
  factor: number,
  rowNorms: Float64Array,
  { width, count }: { width: number; count: number },
  observer: Observer,
): SeparatorFactors {
  const partition = new Partition(matrix.rows, width, count);
  observer.form("partitions", partitionSilhouette(partition));
  observer.stage("interior-elimination");
  const { band, borders, reduced } = distribute(matrix, factor, partition);
  const parts = partsFor(band.order * (2 * width + 1), GRAIN) > 1 ? count : 1;
  sharedFactorizations.run(parts, band.storage, count, ...borders);
  const pivots = interiorPivots(band, partition, rowNorms).map((pivot) => pivot / factor);

  observer.stage("reduced-system");
  subtractInteriors(reduced, borders, partition);
  observer.count("reduced-unknown", reduced.length * width);
  const solveAdjoint = cyclicReduction(adjointBlockRows(reduced), unobserved);
  const solveReduced = cyclicReduction(reduced, observer);

  const solve = (x: Dense, adjoint: boolean, solver: BlockSolver): void => {
    const [columns, rows] = adjoint ? borders.toReversed() : borders;
    const sides = reduced.map((_, i) => x.rowRange(partition.end(i), partition.start(i + 1)));
    const last = x.block(count > 1 ? partition.start(count - 1) : x.rows, 0);
    reverseRows(last);
    sharedSubstitutions.run(parts, band.storage, count, x, adjoint, true);
    forEachCoupling(partition, rows, x, (separator, border, own) =>
      multiplyAdd(sides[separator], border.adjoint(), own, -1),
    );
    solver(sides);
    forEachCoupling(partition, columns, x, (separator, border, own) =>
      multiplyAdd(own, border, sides[separator], -1),
    );
    sharedSubstitutions.run(parts, band.storage, count, x, adjoint, false);
    reverseRows(last);
  };
  const inverse: Action = {
    order: band.order,
    field: band.field,
    apply: (x) => solve(x, false, solveReduced),
    applyAdjoint: (x) => solve(x, true, solveAdjoint),
  };
  return { inverse, pivots };
}

/** The interiors as diagonal blocks, and the separators as the gaps between them. */
function partitionSilhouette(partition: Partition): Silhouette {
  const span = (col: number): [number, number] => {
    const owner = partition.owner(col);
    const [start, end] = [partition.start(owner), partition.end(owner)];
    return col < end ? [start, end - 1] : [end, end + partition.width - 1];
  };
  return { rows: partition.order, cols: partition.order, span };
}

function distribute(
  matrix: Matrix,
  factor: number,
  partition: Partition,
): { band: Band; borders: Borders; reduced: BlockRow[] } {
  const { order, width, count } = partition;
  const field = fieldOf(matrix);
  const zeros = (rows = width): Dense => Dense.zeros(rows, width, field);
  const band = Band.zeros(order, width, width, field);
  const height = (count > 2 ? order : 0) + count * width;
  const borders: Borders = [zeros(height), zeros(height)];
  const reduced = Array.from({ length: count - 1 }, () => ({
    before: zeros(),
    diagonal: zeros(),
    after: zeros(),
  }));
  const borderRow = (unknown: number, separator: number): number => {
    const [tail, spike] = partition.couplings(partition.owner(unknown));
    const { stored, first } = tail.separator === separator ? tail : spike;
    return stored + partition.place(unknown) - first;
  };
  forEachNonzero(matrix, (row, col, re, im) => {
    const value = { re: factor * re, im: factor * im };
    const [rowOwner, colOwner] = [partition.owner(row), partition.owner(col)];
    const [i, j] = [row - partition.end(rowOwner), col - partition.end(colOwner)];
    if (i < 0 && j < 0) band.entries.set(partition.place(row), partition.place(col), value);
    else if (i < 0) borders[0].set(borderRow(row, colOwner), j, value);
    else if (j < 0) borders[1].conjugate().set(borderRow(col, rowOwner), i, value);
    else reduced[rowOwner].diagonal.set(i, j, value);
  });
  return { band, borders, reduced };
}

function interiorPivots(band: Band, partition: Partition, rowNorms: Float64Array): Float64Array {
  const pivots = new Float64Array(band.order - (partition.count - 1) * partition.width);
  for (let i = 0, next = 0; i < partition.count; i++) {
    for (let j = partition.start(i); j < partition.end(i); j++, next++) {
      const row = partition.place(j);
      pivots[next] = modulusAt(band.entries, j, j);
      if (!(pivots[next] > EPSILON * rowNorms[row])) throw new Unsuitable("breakdown", row);
    }
  }
  return pivots;
}

/** Turns the separators' own blocks into their Schur complement. */
function subtractInteriors(
  reduced: BlockRow[],
  [columns, rows]: Borders,
  partition: Partition,
): void {
  for (let i = 0; i < partition.count; i++) {
    const couplings = partition.couplings(i);
    for (const left of couplings) {
      for (const right of couplings) {
        const length = partition.end(i) - Math.max(left.first, right.first);
        const last = (border: Dense, { stored, first }: typeof left): Dense =>
          border.block(stored + partition.end(i) - first - length, 0, length);
        const { before, diagonal, after } = reduced[left.separator];
        const target = [before, diagonal, after][1 + right.separator - left.separator];
        multiplyAdd(target, last(rows, left).adjoint(), last(columns, right), -1);
      }
    }
  }
}

function forEachCoupling(
  partition: Partition,
  border: Dense,
  x: Dense,
  visit: (separator: number, border: Dense, own: Dense) => void,
): void {
  for (let i = 0; i < partition.count; i++) {
    for (const { separator, first, stored } of partition.couplings(i)) {
      const own = x.rowRange(first, partition.end(i));
      visit(separator, border.block(stored, 0, own.rows), own);
    }
  }
}

/** L and then R solve with A; Rᴴ and then Lᴴ solve with Aᴴ. */
function triangleOf(adjoint: boolean, forward: boolean): Substitution {
  return { triangle: adjoint === forward ? "upper" : "unit-lower", adjoint };
}

function unpack(storage: Dense, count: number): [Band, Partition] {
  const width = (storage.rows - 1) / 2;
  return [new Band(storage, width), new Partition(storage.cols, width, count)];
}

const sharedFactorizations = defineTask(
  "separator-interiors",
  (part, parts, storage: Dense, count: number, ...borders: Borders) => {
    const [band, partition] = unpack(storage, count);
    for (let i = part; i < count; i += parts) {
      const end = partition.end(i);
      eliminateInOrder(band.part(partition.start(i), end));
      for (const { first, stored } of partition.couplings(i)) {
        borders.forEach((border, side) => {
          const block = border.block(stored, 0, end - first);
          const size = norm(block.rowRange(0, partition.width));
          const divisor = side === 0 ? 1 : modulusAt(band.entries, first, first);
          const floor = (NEGLIGIBLE * size) / divisor;
          substitute(band.part(first, end), block, { ...triangleOf(side === 1, true), floor });
        });
      }
    }
  },
);

const sharedSubstitutions = defineTask(
  "separator-substitution",
  (part, parts, storage: Dense, count: number, x: Dense, adjoint: boolean, forward: boolean) => {
    const [band, partition] = unpack(storage, count);
    for (let i = part; i < count; i += parts) {
      const [start, end] = [partition.start(i), partition.end(i)];
      substitute(band.part(start, end), x.rowRange(start, end), triangleOf(adjoint, forward));
    }
  },
);
