/** Pairs of blocks, and what threads need to take a pair each. */
import { copy } from "../kernels/entrywise";
import { allocateIntegers, scoped } from "../kernels/heap";
import { partsFor } from "../kernels/pool";
import { multiply } from "../kernels/product";
import { Dense } from "../matrix/dense";

/** Rows that stay in the cache between being read and being overwritten. */
const STRIP_ROWS = 256;
/** Multiplications that repay a thread. */
const GRAIN = 20_000;

/** C = A·B */
export type Product = (c: Dense, a: Dense, b: Dense) => void;

/** One block: its indices in the matrix, and where they start within the pair. */
interface Span {
  readonly start: number;
  readonly end: number;
  readonly at: number;
}

/** The indices of two blocks, side by side. A block may be short or empty, or be paired with itself. */
export class BlockPair {
  readonly spans: readonly Span[];
  /** The width of the first block. */
  readonly split: number;
  readonly size: number;

  constructor(order: number, width: number, first: number, second: number) {
    const edge = (block: number): number => Math.min(order, block * width);
    this.split = edge(first + 1) - edge(first);
    const end = edge(first === second ? second : second + 1);
    this.spans = [
      { start: edge(first), end: edge(first + 1), at: 0 },
      { start: edge(second), end, at: this.split },
    ];
    this.size = this.split + end - edge(second);
  }

  /** Visits the four blocks of a square matrix, each beside its place in the pair's own matrix. */
  forEachBlock(whole: Dense, own: Dense, visit: (inWhole: Dense, inOwn: Dense) => void): void {
    for (const down of this.spans) {
      for (const across of this.spans) {
        const [rows, cols] = [down.end - down.start, across.end - across.start];
        const inWhole = whole.block(down.start, across.start, rows, cols);
        visit(inWhole, own.block(down.at, across.at, rows, cols));
      }
    }
  }

  /** Allocates the pair's columns, side by side. */
  gatherColumns(source: Dense): Dense {
    const both = Dense.allocate(source.rows, this.size, source.field);
    for (const { start, end, at } of this.spans) {
      copy(both.columnRange(at, at + end - start), source.columnRange(start, end));
    }
    return both;
  }

  /** Multiplies the pair's columns by Z in place, a strip of rows at a time. */
  transformColumns(
    target: Dense,
    z: Dense,
    product: Product = multiply,
    stripRows = STRIP_ROWS,
  ): void {
    for (let top = 0; top < target.rows; top += stripRows) {
      scoped(() => {
        const strip = target.rowRange(top, Math.min(target.rows, top + stripRows));
        const held = this.gatherColumns(strip);
        for (const { start, end, at } of this.spans) {
          product(strip.columnRange(start, end), held, z.columnRange(at, at + end - start));
        }
      });
    }
  }

  /** Multiplies the pair's rows by Wᴴ in place, a strip of columns at a time. */
  transformRows(target: Dense, w: Dense, product: Product = multiply): void {
    for (let left = 0; left < target.cols; left += STRIP_ROWS) {
      scoped(() => {
        const strip = target.columnRange(left, Math.min(target.cols, left + STRIP_ROWS));
        const held = Dense.allocate(this.size, strip.cols, target.field);
        for (const { start, end, at } of this.spans) {
          copy(held.rowRange(at, at + end - start), strip.rowRange(start, end));
        }
        for (const { start, end, at } of this.spans) {
          product(strip.rowRange(start, end), w.columnRange(at, at + end - start).adjoint(), held);
        }
      });
    }
  }
}

/** At least two blocks, so that a small matrix is still a pair. */
export function blockCount(order: number, width: number): number {
  return Math.max(2, Math.ceil(order / width));
}

/** A width of at most `widest` that gives at least eight blocks, where the order allows. */
export function defaultWidth(order: number, widest: number): number {
  return Math.max(1, Math.min(widest, Math.floor(order / 8)));
}

/** Pairs differ in cost, so each is a part of its own, unless the whole round is slight. */
export function partsForRound(round: Int32Array, rows: number, width: number): number {
  const pairs = round.length / 2;
  return partsFor(pairs * rows * 4 * width * width, GRAIN) > 1 ? pairs : 1;
}

/** Visits a part's share of a round, with each pair's position in it. */
export function forEachPair(
  [part, parts]: readonly [number, number],
  round: Int32Array,
  order: number,
  width: number,
  visit: (pair: BlockPair, slot: number) => void,
): void {
  for (let slot = part; 2 * slot < round.length; slot += parts) {
    scoped(() => visit(new BlockPair(order, width, round[2 * slot], round[2 * slot + 1]), slot));
  }
}

/** Doubles that solving one pair's subproblem and applying it may allocate. */
export function pairScratch(width: number, rows = STRIP_ROWS): number {
  return 4 * (2 * width + 8) * (3 * rows + 32 * width);
}

/** Plain settings, written into the heap for other threads to read. */
export function packSettings(settings: object): Int32Array {
  const text = JSON.stringify(settings);
  const codes = allocateIntegers(text.length);
  for (let i = 0; i < text.length; i++) codes[i] = text.charCodeAt(i);
  return codes;
}

export function unpackSettings<Settings>(codes: Int32Array): Settings {
  return JSON.parse(Reflect.apply(String.fromCharCode, undefined, codes) as string) as Settings;
}
