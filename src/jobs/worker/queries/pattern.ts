import { fieldOf, type Matrix } from "../../../engine/matrix/matrix";
import { type Envelope, envelopeOf, outlineOf } from "../../../engine/structure/outline";
import type { Extremes, Range, Span, Tile, TileRequest } from "./picture-types";
import { extremesOf, shaderFor } from "./shades";
import { clip, entriesIn, positionFrom, sizeAt } from "./window";

const MOST_CELLS_A_SIDE = 2048;
/** Columns of fewer entries are quicker read through than searched. */
const SHORT_COLUMN = 24;
const MOST_WRITTEN_ENTRIES = 2500;

/** What every tile of one matrix needs. It is found once. */
interface Survey {
  readonly extremes?: Extremes;
  readonly envelope: Envelope;
  readonly firstCols: Int32Array;
  readonly firstRows: Int32Array;
}

const surveys = new WeakMap<Matrix, Survey>();

function surveyOf(matrix: Matrix): Survey {
  const known = surveys.get(matrix);
  if (known) return known;
  const outline = outlineOf(matrix);
  const survey = {
    extremes: extremesOf(matrix),
    envelope: envelopeOf(outline),
    firstCols: outline.rows.first,
    firstRows: outline.cols.first,
  };
  surveys.set(matrix, survey);
  return survey;
}

/** Gathers the entries within a window into cells, coloured on the scale of `reference`. */
export function patternTile(
  matrix: Matrix,
  request: Omit<TileRequest, "subject">,
  reference = matrix,
): Tile {
  const { colouring } = request;
  const rows = spanOf(request.rows, request.cells[0], matrix.rows);
  const cols = spanOf(request.cols, request.cells[1], matrix.cols);
  const { extremes: own, envelope, firstCols, firstRows } = surveyOf(matrix);
  const extremes = own && borrow(own, surveyOf(reference).extremes);
  const shade = shaderFor(matrix, colouring, extremes);
  const counts = new Uint32Array(rows.cells * cols.cells);
  const shades = new Uint8Array(counts.length);
  const strip = new Strip(matrix, rows);
  for (let x = 0; x < cols.cells; x++) {
    const start = cols.start + x * cols.step;
    strip.gather(start, Math.min(cols.end, start + cols.step));
    counts.set(strip.counts, x * rows.cells);
    for (let y = 0; y < rows.cells; y++) {
      if (strip.counts[y] === 0) continue;
      const positiveShare = strip.positives[y] / strip.counts[y];
      shades[y + x * rows.cells] = shade(strip.places[y], strip.sizes[y], positiveShare);
    }
  }
  const written = rows.step * cols.step === 1 && counts.length <= MOST_WRITTEN_ENTRIES;
  return {
    rows,
    cols,
    field: fieldOf(matrix),
    colouring,
    extremes,
    shades,
    envelope,
    ...densityOf(counts),
    firstCols: leastInCells(firstCols, rows),
    firstRows: leastInCells(firstRows, cols),
    entries: written ? entriesIn(matrix, rows, cols) : undefined,
  };
}

/** A scale that has shrunk to a point could tell nothing of another matrix. */
function borrow(own: Extremes, other = own): Extremes {
  return other.low < other.high ? { ...other, least: own.least } : own;
}

/**
 * Cells of equal size cannot beat against the pattern's own period, and cells that begin at
 * multiples of that size keep their contents while the window slides.
 */
function spanOf(wanted: Range, mostCells: number, size: number): Span {
  const range = clip(wanted, size);
  const most = Math.min(MOST_CELLS_A_SIDE, Math.max(1, mostCells));
  const step = Math.max(1, Math.ceil(Math.min(size, wanted.end - wanted.start) / most));
  const start = range.start - (range.start % step);
  const cells = Math.ceil((range.end - start) / step);
  return { start, end: Math.min(size, start + cells * step), step, cells };
}

/** One column of cells, which stays in the cache however the entries are scattered. */
class Strip {
  readonly counts: Uint32Array;
  readonly positives: Uint32Array;
  /** The modulus of each cell's largest entry, and its position in the matrix. */
  readonly sizes: Float64Array;
  readonly places: Uint32Array;

  constructor(
    private readonly matrix: Matrix,
    private readonly rows: Span,
  ) {
    this.counts = new Uint32Array(rows.cells);
    this.positives = new Uint32Array(rows.cells);
    this.sizes = new Float64Array(rows.cells);
    this.places = new Uint32Array(rows.cells);
  }

  gather(firstCol: number, endCol: number): void {
    const { matrix, rows } = this;
    for (const list of [this.counts, this.positives, this.sizes]) list.fill(0);
    const [first, last] = [firstCol, endCol].map((col) => positionFrom(matrix, 0, col));
    if (matrix.storage === "sparse" && last - first < SHORT_COLUMN * (endCol - firstCol)) {
      return this.add(first, last);
    }
    for (let col = firstCol; col < endCol; col++) {
      this.add(positionFrom(matrix, rows.start, col), positionFrom(matrix, rows.end, col));
    }
  }

  /** Takes in a run of stored entries. In a full matrix, it begins at the window's first row. */
  private add(first: number, last: number): void {
    const { matrix, counts, positives, sizes, places } = this;
    const { start, end, step } = this.rows;
    const { re, im } = matrix;
    const rowIndex = matrix.storage === "sparse" ? matrix.rowIndex : undefined;
    for (let at = first; at < last; at++) {
      const depth = rowIndex ? rowIndex[at] - start : at - first;
      // Read as unsigned, a row above the window lies far below it.
      if (depth >>> 0 >= end - start) continue;
      const size = sizeAt(re, im, at);
      if (size === 0) continue;
      const cell = (depth / step) | 0;
      counts[cell]++;
      positives[cell] += +(re[at] > 0);
      if (size > sizes[cell]) {
        sizes[cell] = size;
        places[cell] = at;
      }
    }
  }
}

function densityOf(counts: Uint32Array): Pick<Tile, "density" | "fullest"> {
  let fullest = 1;
  for (let cell = 0; cell < counts.length; cell++) fullest = Math.max(fullest, counts[cell]);
  const density = new Uint8Array(counts.length);
  const perUnit = 254 / Math.log(fullest);
  for (let cell = 0; cell < counts.length; cell++) {
    const count = counts[cell];
    if (count > 0) density[cell] = count === fullest ? 255 : 1 + perUnit * Math.log(count);
  }
  return { density, fullest };
}

function leastInCells(list: Int32Array, { start, end, step, cells }: Span): Int32Array {
  return Int32Array.from({ length: cells }, (_, cell) => {
    const first = start + cell * step;
    let least = list[first];
    for (let i = Math.min(end, first + step) - 1; i > first; i--) least = Math.min(least, list[i]);
    return least;
  });
}
