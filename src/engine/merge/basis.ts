/** The vectors of two solved halves, and how a merge turns them into those of the whole. */
import { copy, norm, rotate, scale } from "../kernels/entrywise";
import { allocateDoubles, allocateIntegers, scoped } from "../kernels/heap";
import { kernels } from "../kernels/instance";
import { defineTask, partsFor, shareStart } from "../kernels/pool";
import { multiply } from "../kernels/product";
import { Dense } from "../matrix/dense";
import type { SecularKernels, SecularRoots } from "./secular";

/** Which rows of a column may be nonzero. */
const enum Support {
  Top,
  Both,
  Bottom,
}

/** New vectors are made this many at a time, which bounds the workspace. */
const BLOCK_COLUMNS = 256;
const GRAIN = 100_000;

/** Real vectors that start out block diagonal. Knowing which still are halves the products. */
export class Basis {
  private readonly support: Uint8Array;

  /** @param leftSingular whether these are the left vectors of a singular value problem. */
  constructor(
    readonly vectors: Dense,
    private readonly topRows: number,
    topColumns: number,
    private readonly leftSingular = false,
  ) {
    this.support = new Uint8Array(vectors.cols).fill(Support.Bottom, topColumns);
  }

  /** Columns (x, y) become (cx + sy, cy − sx). */
  rotate(x: number, y: number, cosine: number, sine: number): void {
    rotate(this.vectors.column(x), this.vectors.column(y), cosine, sine);
    if (this.support[x] !== this.support[y]) this.support[x] = this.support[y] = Support.Both;
  }

  /**
   * Puts the vector of root i in column i. `survivors[j]` is the column that belongs to pole j,
   * and `moves` takes the deflated columns out of the way.
   */
  update(roots: SecularRoots, survivors: readonly number[], moves: readonly Move[]): void {
    const { vectors, support, topRows } = this;
    const count = survivors.length;
    scoped(() => {
      const old = Dense.allocate(vectors.rows, count);
      const places = allocateIntegers(count);
      const ends: number[] = [];
      let place = 0;
      for (const group of [Support.Top, Support.Both, Support.Bottom]) {
        survivors.forEach((column, j) => {
          if (support[column] !== group) return;
          copy(old.column(place), vectors.column(column));
          places[j] = place++;
        });
        ends.push(place);
      }
      for (const [from, to] of moves) copy(vectors.column(to), vectors.column(from));

      const threads = partsFor((vectors.rows + 16) * count * count, GRAIN);
      const parts = threads * Math.ceil(count / (threads * BLOCK_COLUMNS));
      const top = old.block(0, 0, topRows, ends[Support.Both]);
      const bottom = old.block(topRows, ends[Support.Top]);
      const { poles, weights, squared, origins, offsets } = roots;
      const equation = [poles, weights, squared, origins, offsets] as const;
      sharedBlocks.run(parts, vectors, top, bottom, places, this.leftSingular, ...equation);
    });
  }
}

export type Move = readonly [from: number, to: number];

/**
 * Root λ has the vector zⱼ/(δⱼ − λ). Its left singular partner has dⱼ times that, and −1 at the
 * pole d₀ = 0, whose row holds z.
 */
const sharedBlocks = defineTask(
  "merge-vectors",
  (
    part,
    parts,
    target: Dense,
    top: Dense,
    bottom: Dense,
    places: Int32Array,
    leftSingular: boolean,
    poles: Float64Array,
    weights: Float64Array,
    squared: boolean,
    origins: Int32Array,
    offsets: Float64Array,
  ) => {
    const count = poles.length;
    const start = shareStart(count, part, parts, 4);
    const end = shareStart(count, part + 1, parts, 4);
    const small = Dense.allocate(count, end - start);
    const [placedPoles, numerators] = [allocateDoubles(count), allocateDoubles(count)];
    places.forEach((place, j) => {
      placedPoles[place] = poles[j];
      numerators[place] = leftSingular ? poles[j] * weights[j] : weights[j];
    });
    const lists = [placedPoles.byteOffset, numerators.byteOffset, count] as const;
    const { fillSecularVector } = kernels<SecularKernels>();
    for (let i = start; i < end; i++) {
      const column = small.column(i - start);
      fillSecularVector(column.address, ...lists, poles[origins[i]], offsets[i], squared);
      if (leftSingular) column.set(places[0], 0, -1);
      scale(column, 1 / norm(column));
    }
    const own = target.columnRange(start, end);
    multiply(own.rowRange(0, top.rows), top, small.rowRange(0, top.cols));
    multiply(own.block(top.rows, 0), bottom, small.block(count - bottom.cols, 0));
  },
  (_target, _top, _bottom, places) => (places.length + 8) * (BLOCK_COLUMNS + 10),
);
