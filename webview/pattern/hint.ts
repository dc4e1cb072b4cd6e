import type { Span, Tile } from "../../src/jobs/worker/queries/types";
import { formatCount, formatNumber, plural } from "../chart/format";
import type { Size } from "../chart/size";
import type { Hint, Point } from "../chart/Tooltip";
import { cellStart } from "./paint";

/** What the cell under the pointer holds, if anything. */
export function describeCell(tile: Tile, size: Size, pointer: Point): Hint | undefined {
  const { rows, cols, counts, magnitudes } = tile;
  const across = Math.min(cols.cells - 1, Math.floor((pointer.x / size.width) * cols.cells));
  const down = Math.min(rows.cells - 1, Math.floor((pointer.y / size.height) * rows.cells));
  const cell = down * cols.cells + across;
  if (!counts[cell]) return undefined;
  const modulus = formatNumber(10 ** magnitudes[cell], 3);
  return {
    x: ((across + 0.5) * size.width) / cols.cells,
    y: ((down + 0.5) * size.height) / rows.cells,
    title: `${indices("Row", down, rows)}, ${indices("column", across, cols)}`,
    lines:
      counts[cell] === 1
        ? [`|entry| ≈ ${modulus}`]
        : [plural(counts[cell], "nonzero"), `|entry| ≤ ${modulus}`],
  };
}

function indices(noun: string, cell: number, span: Span): string {
  const [first, last] = [cellStart(cell, span) + 1, cellStart(cell + 1, span)].map(formatCount);
  return first === last ? `${noun} ${first}` : `${noun}s ${first}–${last}`;
}
