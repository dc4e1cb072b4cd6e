import { type AxisSpec, type Interval, makeScale, makeTicks, type Scale, type Tick } from "./scale";
import type { Size } from "./size";

/** A plot's inner rectangle. Its scales give pixels from that rectangle's top left corner. */
export interface Frame extends Size {
  readonly left: number;
  readonly top: number;
  readonly x: Scale;
  readonly y: Scale;
  readonly xTicks: readonly Tick[];
  readonly yTicks: readonly Tick[];
  /** The y axis's label, in lines that fit beside the frame. */
  readonly yLabel: readonly string[];
  /** The pixel at which a log axis ends, if a row for zero lies beneath it. */
  readonly yBreak?: number;
}

export interface FrameSpec {
  readonly x: AxisSpec;
  /** Its domain runs from the bottom up. */
  readonly y: AxisSpec;
  /** Gives a unit the same length on both axes, by shrinking the frame or widening a domain. */
  readonly equalUnits?: "shrink" | "widen";
  /** Pixels kept free above the frame, for marks of its own. */
  readonly headroom?: number;
}

const MARGIN = { top: 8, right: 14, bottom: 38 };
const AXIS_LABEL_WIDTH = 26;
export const CHARACTER_WIDTH = 6.4;
export const LINE_HEIGHT = 13;
/** Words are narrower than digits. */
const LETTER_WIDTH = 5.8;
const ZERO_ROW = 18;
const TICK_SPACING = { x: 52, y: 30 };
/** A frame shrinks no further than this aspect, so that a few rows or columns can still be read. */
const LEAST_ASPECT = 0.45;

export function layOut(size: Size, { x, y, equalUnits, headroom = 0 }: FrameSpec): Frame {
  let height = Math.max(1, size.height - MARGIN.top - headroom - MARGIN.bottom);
  const yCount = (): number => Math.max(2, (height - (y.zeroRow ? ZERO_ROW : 0)) / TICK_SPACING.y);
  // Widening changes the ticks, and so the room that they need: it is tried once beforehand.
  const trial = Math.max(extent(y.domain), (extent(x.domain) / size.width) * height);
  const labelled = equalUnits === "widen" ? { ...y, domain: widen(y.domain, trial) } : y;
  const yLabel = wrap(y.label, (height + 2 * (MARGIN.top + headroom)) / LETTER_WIDTH);
  const gutter =
    AXIS_LABEL_WIDTH +
    LINE_HEIGHT * (yLabel.length - 1) +
    labelWidth(makeTicks(labelled, yCount()));
  const room = { width: Math.max(1, size.width - gutter - MARGIN.right), height };
  let { width } = room;
  const unitsPerPixel = Math.max(extent(x.domain) / width, extent(y.domain) / height);
  if (equalUnits === "shrink") {
    const least = LEAST_ASPECT * Math.min(width, height);
    width = Math.round(Math.max(least, extent(x.domain) / unitsPerPixel));
    height = Math.round(Math.max(least, extent(y.domain) / unitsPerPixel));
  } else if (equalUnits === "widen") {
    x = { ...x, domain: widen(x.domain, unitsPerPixel * width) };
    y = { ...y, domain: widen(y.domain, unitsPerPixel * height) };
  }
  const spacing = Math.max(TICK_SPACING.x, 1.8 * labelWidth(makeTicks(x, width / TICK_SPACING.x)));
  const yBreak = y.zeroRow ? height - ZERO_ROW : undefined;
  const upright = makeScale(y, [yBreak ?? height, 0]);
  return {
    left: Math.round(gutter + (room.width - width) / 2),
    top: Math.round(MARGIN.top + headroom + (room.height - height) / 2),
    width,
    height,
    x: makeScale(x, [0, width]),
    y: y.zeroRow
      ? { ...upright, at: (value) => (value === 0 ? height : upright.at(value)) }
      : upright,
    xTicks: makeTicks(x, Math.max(2, width / spacing)),
    yTicks: [...(y.zeroRow ? [{ value: 0, label: "0" }] : []), ...makeTicks(y, yCount())],
    yLabel,
    yBreak,
  };
}

/** The pixel of a point, if that lies within the frame. */
export function pixelInView(frame: Frame, x: number, y: number): [number, number] | undefined {
  const [across, down] = [frame.x.at(x), frame.y.at(y)];
  const within = across >= 0 && across <= frame.width && down >= 0 && down <= frame.height;
  return within ? [across, down] : undefined;
}

/** The room that the longest label takes. */
export function labelWidth(ticks: readonly Tick[]): number {
  return CHARACTER_WIDTH * Math.max(3, ...ticks.map((tick) => tick.label.length));
}

/** Breaks between words, into lines of about equal length. */
function wrap(text: string, room: number): string[] {
  const letters = Math.min(room, text.length / Math.ceil(text.length / room) + 5);
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const joined = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && joined.length <= letters) lines[lines.length - 1] = joined;
    else lines.push(word);
  }
  return lines;
}

function extent([from, to]: Interval): number {
  return Math.abs(to - from);
}

function widen([from, to]: Interval, length: number): Interval {
  const middle = from / 2 + to / 2;
  return [middle - length / 2, middle + length / 2];
}
