import { lab, type RGBColor } from "d3";
import type { VNode } from "preact";
import type { Tile } from "../../src/jobs/worker/queries/picture-types";
import { formatNumber } from "../chart/format";
import type { Frame } from "../chart/frame";
import { cellPixels, edge } from "./geometry";

const CHARACTER_PIXELS = 6.8;
const LINE_PIXELS = 13;
const LEAST_PIXELS = 24;
const MOST_DIGITS = 6;

interface Props {
  readonly tile: Tile;
  readonly frame: Frame;
  readonly colourOf: (cell: number) => RGBColor;
}

/** Writes each nonzero in its cell, to as many digits as fit. */
export function EntryLabels({ tile, frame, colourOf }: Props): VNode | null {
  const { entries, rows, cols, density } = tile;
  const [width, height] = [cellPixels(frame.x, cols), cellPixels(frame.y, rows)];
  const lineCount = entries?.im ? 2 : 1;
  if (!entries || width < LEAST_PIXELS || height < lineCount * LINE_PIXELS + 2) return null;
  const room = (width - 6) / CHARACTER_PIXELS;
  const labels = [...density.keys()].flatMap((cell) => {
    const x = edge(frame.x, cols.start + Math.floor(cell / rows.cells) + 0.5);
    const y = edge(frame.y, rows.start + (cell % rows.cells) + 0.5);
    const lines = density[cell] ? fitEntry(entries.re[cell], entries.im?.[cell] ?? 0, room) : [];
    const halfWidth = (CHARACTER_PIXELS * Math.max(0, ...lines.map(({ length }) => length))) / 2;
    const halfHeight = (LINE_PIXELS * lines.length) / 2;
    if (Math.min(x, frame.width - x) < halfWidth || Math.min(y, frame.height - y) < halfHeight) {
      return [];
    }
    const fill = lab(colourOf(cell)).l > 52 ? "black" : "white";
    return lines.map((line, at) => (
      <text x={x} y={y - halfHeight + (at + 0.5) * LINE_PIXELS} dy="0.35em" fill={fill}>
        {line}
      </text>
    ));
  });
  return <g class="entry-labels">{labels}</g>;
}

/** A line for each part; none if even one digit is too long. */
function fitEntry(re: number, im: number, characters: number): string[] {
  for (let digits = MOST_DIGITS; digits > 0; digits--) {
    const real = formatNumber(re, digits);
    const lines = im === 0 ? [real] : [real, `${im < 0 ? "" : "+"}${formatNumber(im, digits)}i`];
    if (lines.every(({ length }) => length <= characters)) return lines;
  }
  return [];
}
