/** Between a frame's pixels and a matrix's indices. Index i, from 0, is drawn about i + 1. */
import type { Range, Span, Tile } from "../../src/jobs/worker/queries/picture-types";
import type { Frame } from "../chart/frame";
import type { Scale } from "../chart/scale";
import type { Point } from "../chart/Tooltip";

/** A thin mark is found from this far away. */
const REACH_PIXELS = 4;

export type Block = Record<"rows" | "cols", Range>;

/** The pixel at which an index begins. */
export function edge(scale: Scale, index: number): number {
  return scale.at(index + 0.5);
}

function indexAt(scale: Scale, pixel: number): number {
  return scale.valueAt(pixel) - 0.5;
}

/** Rounded, so that noise in the scales never adds a row. */
export function blockInView({ x, y, width, height }: Frame): Block {
  const at = (scale: Scale, pixel: number): number => Number(indexAt(scale, pixel).toFixed(4));
  return {
    rows: { start: at(y, 0), end: at(y, height) },
    cols: { start: at(x, 0), end: at(x, width) },
  };
}

export function cellPixels(scale: Scale, { step }: Pick<Span, "step">): number {
  return edge(scale, step) - edge(scale, 0);
}

export function cellRange({ start, end, step }: Span, cell: number): Range {
  return { start: start + cell * step, end: Math.min(end, start + (cell + 1) * step) };
}

export function middleOf({ x, y }: Frame, { rows, cols }: Block): Point {
  return { x: edge(x, (cols.start + cols.end) / 2), y: edge(y, (rows.start + rows.end) / 2) };
}

/** The occupied cell nearest to the pointer, if one is within reach. */
export function blockNear(tile: Tile, frame: Frame, pointer: Point): Block | undefined {
  const around = (scale: Scale, span: Span, pixel: number): number[] =>
    [-REACH_PIXELS, 0, REACH_PIXELS].map((offset) => {
      const cell = Math.floor((indexAt(scale, pixel + offset) - span.start) / span.step);
      return Math.min(span.cells - 1, Math.max(0, cell));
    });
  const [left, across, right] = around(frame.x, tile.cols, pointer.x);
  const [top, down, bottom] = around(frame.y, tile.rows, pointer.y);
  let nearest: Block | undefined;
  let least = Infinity;
  for (let x = left; x <= right; x++) {
    for (let y = top; y <= bottom; y++) {
      const distance = Math.hypot(x - across, y - down);
      if (!tile.density[y + x * tile.rows.cells] || distance >= least) continue;
      least = distance;
      nearest = { rows: cellRange(tile.rows, y), cols: cellRange(tile.cols, x) };
    }
  }
  return nearest;
}
