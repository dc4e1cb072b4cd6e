import type { Shape } from "../../src/engine/matrix/matrix";
import type { Span, Tile } from "../../src/jobs/worker/queries/picture-types";
import type { Frame } from "../chart/frame";
import type { Scale } from "../chart/scale";
import type { Theme } from "../chart/theme";
import { blockInView, cellRange, edge } from "./geometry";
import { resolution } from "./paint";

/** In the canvas's pixels. */
const RIM = 2;

/** The two diagonals that just enclose the nonzeros, as an SVG path. Those off the matrix are left out. */
export function bandPath({ envelope }: Tile, frame: Frame, { rows, cols }: Shape): string {
  const { start, end } = blockInView(frame).rows;
  const point = (row: number, col: number): string =>
    `${edge(frame.x, col).toFixed(1)} ${edge(frame.y, row).toFixed(1)}`;
  const diagonal = (offset: number): string =>
    `M${point(start, start + offset)}L${point(end, end + offset)}`;
  const [lower, upper] = [envelope.lowerBandwidth + 1, envelope.upperBandwidth + 1];
  return (lower < rows ? diagonal(-lower) : "") + (upper < cols ? diagonal(upper) : "");
}

/**
 * Shades from each row's first nonzero to the diagonal, and from each column's, and marks the rim.
 * Rectangles on whole pixels are many times quicker to fill than one ragged polygon.
 */
export function paintProfile(
  context: CanvasRenderingContext2D,
  frame: Frame,
  tile: Tile,
  theme: Theme,
): void {
  const x = pixelsOf(frame.x, context.canvas.width);
  const y = pixelsOf(frame.y, context.canvas.height);
  const lower = stripsOf(tile.rows, tile.firstCols, "end");
  const upper = stripsOf(tile.cols, tile.firstRows, "start");
  context.fillStyle = theme.colour("--shade");
  for (const { start, end, first, last } of lower) {
    context.fillRect(x(first), y(start), x(last) - x(first), y(end) - y(start));
  }
  for (const { start, end, first, last } of upper) {
    context.fillRect(x(start), y(first), x(end) - x(start), y(last) - y(first));
  }
  context.fillStyle = theme.colour("--axis");
  for (const { start, end, first } of lower) {
    context.fillRect(x(first) - RIM, y(start), RIM, y(end) - y(start));
  }
  for (const { start, end, first } of upper) {
    context.fillRect(x(start), y(first) - RIM, x(end) - x(start), RIM);
  }
}

/** The canvas's pixel at which an index begins, cut short just outside it. */
function pixelsOf(scale: Scale, size: number): (index: number) => number {
  return (index) =>
    Math.round(Math.min(size + RIM, Math.max(-RIM, edge(scale, index) * resolution())));
}

/** A line of cells from `start` to `end` is shaded from `first` to `last`, its edge on the diagonal. */
function stripsOf(
  span: Span,
  firsts: Int32Array,
  side: "start" | "end",
): Record<"start" | "end" | "first" | "last", number>[] {
  return Array.from(firsts, (first, cell) => {
    const range = cellRange(span, cell);
    return { ...range, first, last: range[side] };
  }).filter(({ first, last }) => first < last);
}
