import { lab, type RGBColor } from "d3";
import type { VNode } from "preact";
import type { Tile } from "../../src/jobs/worker/queries/picture-types";
import { formatNumber } from "../chart/format";
import type { Frame } from "../chart/frame";
import { cellPixels, edge } from "./geometry";

/** As shares of the font's size. */
const CHARACTER_WIDTH = 0.64;
const LINE_HEIGHT = 1.25;
const FONT_PIXELS = { least: 10, most: 16 };
const LEAST_CELL_PIXELS = 20;
const DIGITS = [6, 5, 4, 3, 2];

interface Props {
  readonly tile: Tile;
  readonly frame: Frame;
  readonly colourOf: (cell: number) => RGBColor;
}

/** Writes the nonzeros in their cells, once there is room for two digits of every one. */
export function EntryLabels({ tile, frame, colourOf }: Props): VNode | null {
  const { entries, rows, cols, density } = tile;
  const [width, height] = [cellPixels(frame.x, cols), cellPixels(frame.y, rows)];
  const font = Math.min(FONT_PIXELS.most, Math.max(FONT_PIXELS.least, Math.min(width, height) / 8));
  const [character, line] = [CHARACTER_WIDTH * font, LINE_HEIGHT * font];
  if (!entries || width < LEAST_CELL_PIXELS || height < (entries.im ? 2 : 1) * line + 2)
    return null;
  const cells = [...density.keys()].filter((cell) => density[cell] > 0);
  const texts = cells.map((cell) =>
    fitEntry(entries.re[cell], entries.im?.[cell] ?? 0, (width - 5) / character),
  );
  if (texts.includes(undefined)) return null;
  const labels = cells.flatMap((cell, index) => {
    const lines = texts[index] ?? [];
    const x = edge(frame.x, cols.start + Math.floor(cell / rows.cells) + 0.5);
    const y = edge(frame.y, rows.start + (cell % rows.cells) + 0.5);
    const halfWidth = (character * Math.max(...lines.map(({ length }) => length))) / 2;
    const halfHeight = (line * lines.length) / 2;
    if (Math.min(x, frame.width - x) < halfWidth || Math.min(y, frame.height - y) < halfHeight) {
      return [];
    }
    const fill = lab(colourOf(cell)).l > 52 ? "black" : "white";
    return lines.map((text, at) => (
      <text x={x} y={y - halfHeight + (at + 0.5) * line} dy="0.35em" fill={fill}>
        {text}
      </text>
    ));
  });
  return (
    <g class="entry-labels" font-size={font}>
      {labels}
    </g>
  );
}

/** A line for each part, to as many digits as fit. */
function fitEntry(re: number, im: number, characters: number): string[] | undefined {
  for (const digits of DIGITS) {
    const real = formatNumber(re, digits);
    const lines = im === 0 ? [real] : [real, `${im < 0 ? "" : "+"}${formatNumber(im, digits)}i`];
    if (lines.every(({ length }) => length <= characters)) return lines;
  }
  return undefined;
}
