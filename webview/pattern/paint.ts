import { range as count, rgb } from "d3";
import type { Span, Tile } from "../../src/jobs/worker/queries/types";
import type { Interval } from "../chart/scale";
import type { Size } from "../chart/size";
import type { Theme } from "../chart/theme";

const LEVELS = 64;
/** Entries this many decades below the largest are rounding beside it, and share one colour. */
const MOST_DECADES = 16;
/** Opacity grows from this with the logarithm of a cell's count, to 1 for the fullest. */
const FAINTEST = 0.45;

/** The interval of log₁₀|entry| that the colours span; nothing if no entry is finite. */
export function magnitudeRange({ counts, magnitudes }: Tile): Interval | undefined {
  let [low, high] = [Infinity, -Infinity];
  magnitudes.forEach((magnitude, cell) => {
    if (counts[cell] === 0 || !Number.isFinite(magnitude)) return;
    low = Math.min(low, magnitude);
    high = Math.max(high, magnitude);
  });
  return low > high ? undefined : [Math.max(low, high - MOST_DECADES), high];
}

export function paintTile(
  canvas: HTMLCanvasElement,
  size: Size,
  tile: Tile,
  range: Interval | undefined,
  theme: Theme,
): void {
  canvas.width = Math.round(size.width * devicePixelRatio);
  canvas.height = Math.round(size.height * devicePixelRatio);
  const context = canvas.getContext("2d");
  if (!context || tile.counts.length === 0) return;
  context.fillStyle = theme.colour("--shade");
  context.fill(profilePath(tile, canvas));
  const cells = new OffscreenCanvas(tile.cols.cells, tile.rows.cells);
  cells.getContext("2d")?.putImageData(colourCells(tile, range ?? [0, 0], theme), 0, 0);
  context.imageSmoothingEnabled = false;
  context.drawImage(cells, 0, 0, canvas.width, canvas.height);
}

/** Hue shows a cell's largest entry, and opacity how full it is. NaN and Infinity are red. */
function colourCells(tile: Tile, [low, high]: Interval, theme: Theme): ImageData {
  const { counts, magnitudes, rows, cols } = tile;
  const ramp = count(LEVELS).map((level) =>
    rgb(high > low ? theme.ramp(level / (LEVELS - 1)) : theme.colour("--series-1")),
  );
  const alarm = rgb(theme.colour("--bad"));
  const fullest = counts.reduce((most, entries) => Math.max(most, entries), 1);
  const image = new ImageData(cols.cells, rows.cells);
  counts.forEach((entries, cell) => {
    if (entries === 0) return;
    const share = high > low ? Math.max(0, (magnitudes[cell] - low) / (high - low)) : 0;
    const finite = Number.isFinite(magnitudes[cell]);
    const { r, g, b } = finite ? ramp[Math.round(share * (LEVELS - 1))] : alarm;
    const opacity = FAINTEST + (1 - FAINTEST) * (Math.log1p(entries) / Math.log1p(fullest));
    image.data.set([r, g, b, 255 * opacity], 4 * cell);
  });
  return image;
}

/** From each row's first nonzero to the diagonal, and from each column's. */
function profilePath({ rows, cols, firstCols, firstRows }: Tile, { width, height }: Size): Path2D {
  const x = (col: number): number => Math.round(shareOf(col, cols) * width);
  const y = (row: number): number => Math.round(shareOf(row, rows) * height);
  const path = new Path2D();
  firstCols.forEach((first, cell) => {
    const [top, bottom] = [cellStart(cell, rows), cellStart(cell + 1, rows)];
    if (first < bottom) path.rect(x(first), y(top), x(bottom) - x(first), y(bottom) - y(top));
  });
  firstRows.forEach((first, cell) => {
    const [left, right] = [cellStart(cell, cols), cellStart(cell + 1, cols)];
    if (first < right) path.rect(x(left), y(first), x(right) - x(left), y(right) - y(first));
  });
  return path;
}

function shareOf(index: number, { start, end }: Span): number {
  return (index - start) / (end - start);
}

/** The first index in a cell. */
export function cellStart(cell: number, { start, end, cells }: Span): number {
  return start + Math.ceil((cell * (end - start)) / cells);
}
