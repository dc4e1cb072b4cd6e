/** The band and the profile, as SVG paths in a frame's pixels. */
import type { Shape } from "../../src/engine/matrix/matrix";
import type { Span, Tile } from "../../src/jobs/worker/queries/picture-types";
import type { Frame } from "../chart/frame";
import { blockInView, cellRange, edge } from "./geometry";

type Corner = readonly [row: number, col: number];

/** The two diagonals that just enclose the nonzeros. One that only cuts off a corner is left out. */
export function bandPath({ envelope }: Tile, frame: Frame, { rows, cols }: Shape): string {
  const { start, end } = blockInView(frame).rows;
  const diagonal = (offset: number): string =>
    pathThrough(frame, [
      [start, start + offset],
      [end, end + offset],
    ]);
  const [lower, upper] = [envelope.lowerBandwidth + 1, envelope.upperBandwidth + 1];
  return (lower < rows ? diagonal(-lower) : "") + (upper < cols ? diagonal(upper) : "");
}

/** From each row's first nonzero to the diagonal, and from each column's: the area, and its rim. */
export function profilePaths(tile: Tile, frame: Frame): Record<"area" | "rim", string> {
  const { rows, cols } = blockInView(frame);
  const lower = staircase(tile.rows, tile.firstCols);
  const upper = staircase(tile.cols, tile.firstRows).map(([col, row]): Corner => [row, col]);
  const near = (index: number, { start, end }: typeof rows): number =>
    Math.min(2 * end - start, Math.max(2 * start - end, index));
  const path = (corners: Corner[]): string =>
    pathThrough(
      frame,
      corners.map(([row, col]) => [near(row, rows), near(col, cols)]),
    );
  return {
    rim: path(lower) + path(upper),
    area:
      path([...lower, ...alongDiagonal(tile.rows)]) +
      path([...upper, ...alongDiagonal(tile.cols)].reverse()),
  };
}

function staircase(span: Span, firsts: Int32Array): Corner[] {
  return [...firsts].flatMap((first, cell): Corner[] => {
    const { start, end } = cellRange(span, cell);
    const reach = Math.min(first, start);
    return [
      [start, reach],
      [end, reach],
    ];
  });
}

/** Back up the diagonal, a cell at a time, so that clamping far corners cannot bend it. */
function alongDiagonal(span: Span): Corner[] {
  const steps = Array.from({ length: span.cells }, (_, cell) => cellRange(span, cell).start);
  return [span.end, ...steps.reverse()].map((index) => [index, index]);
}

function pathThrough({ x, y }: Frame, corners: readonly Corner[]): string {
  return corners
    .map(([row, col], at) => {
      return `${at === 0 ? "M" : "L"}${edge(x, col).toFixed(1)} ${edge(y, row).toFixed(1)}`;
    })
    .join("");
}
