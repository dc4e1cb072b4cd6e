import type { RGBColor } from "d3";
import type { Span, Tile } from "../../src/jobs/worker/queries/picture-types";
import type { Frame } from "../chart/frame";
import type { Scale } from "../chart/scale";
import { cellPixels, edge } from "./geometry";

/** A cell fades by this for each halving of its nonzeros, but never so far as to vanish. */
const FADING = 0.09;
const FAINTEST = 0.4;
/** Cells of fewer canvas pixels are blended, since rounding their edges would stripe the picture. */
const SHARP_PIXELS = 3;
/** Entries of this size have a gap between them. */
const PARTED_PIXELS = 9;

/** Canvas pixels to one of the page's. At least two, which smooths the picture and sharpens a saved one. */
export function resolution(): number {
  return Math.max(2, devicePixelRatio);
}

/** A pixel for each cell. */
export function renderCells(tile: Tile, colourOf: (cell: number) => RGBColor): OffscreenCanvas {
  const { rows, cols, density, fullest, colouring } = tile;
  const faintest =
    colouring === "density" ? 1 : Math.max(FAINTEST, 1 - FADING * Math.log2(fullest));
  const image = new ImageData(Math.max(1, cols.cells), Math.max(1, rows.cells));
  const { data } = image;
  for (let x = 0, cell = 0; x < cols.cells; x++) {
    for (let y = 0; y < rows.cells; y++, cell++) {
      if (density[cell] === 0) continue;
      const { r, g, b } = colourOf(cell);
      const at = 4 * (x + y * cols.cells);
      data[at] = r;
      data[at + 1] = g;
      data[at + 2] = b;
      data[at + 3] = 255 * faintest + (1 - faintest) * density[cell];
    }
  }
  const cells = new OffscreenCanvas(image.width, image.height);
  cells.getContext("2d")?.putImageData(image, 0, 0);
  return cells;
}

/** Draws a tile where it lies in the frame, which may have moved since the tile was asked for. */
export function paintTile(
  context: CanvasRenderingContext2D,
  frame: Frame,
  { rows, cols }: Tile,
  cells: OffscreenCanvas,
): void {
  const across = placeCells(frame.x, cols);
  const down = placeCells(frame.y, rows);
  const least = Math.min(across.pitch, down.pitch);
  context.imageSmoothingEnabled = Math.max(across.pitch, down.pitch) < SHARP_PIXELS;
  context.drawImage(cells, across.from, down.from, across.length, down.length);
  if (least < PARTED_PIXELS * resolution() || rows.step * cols.step > 1) return;
  const { width, height } = context.canvas;
  for (let x = 1; x < cols.cells; x++) {
    context.clearRect(Math.round(across.from + x * across.pitch) - 1, 0, 2, height);
  }
  for (let y = 1; y < rows.cells; y++) {
    context.clearRect(0, Math.round(down.from + y * down.pitch) - 1, width, 2);
  }
}

/** In the canvas's pixels. */
function placeCells(scale: Scale, span: Span): Record<"from" | "pitch" | "length", number> {
  const pitch = cellPixels(scale, span) * resolution();
  return { from: edge(scale, span.start) * resolution(), pitch, length: pitch * span.cells };
}
