import {
  groups,
  symbol,
  symbolCircle,
  symbolCross,
  symbolDiamond,
  symbolSquare,
  symbolStar,
  symbolTriangle,
  symbolWye,
} from "d3";
import type { EventKind } from "../../src/engine/observer";
import type { TraceEvent } from "../../src/jobs/result";
import { labelOf } from "../chart/format";
import { seriesColour } from "../chart/theme";

/** A kind keeps its shape and colour from method to method. One that is not listed gets a star. */
const STYLES: Partial<Record<EventKind, readonly [label: string, shape: number, colour: number]>> =
  {
    shift: ["Shift", 0, 1],
    "zero-shift": ["Zero shift", 1, 3],
    rejection: ["Rejected shift", 2, 5],
    deflation: ["Deflation", 3, 2],
    split: ["Split", 4, 4],
    reversal: ["Reversal", 5, 0],
    restart: ["Restart", 4, 3],
    breakdown: ["Breakdown", 2, 1],
    guard: ["Safeguard", 1, 5],
  };
const SHAPES = [
  symbolCircle,
  symbolSquare,
  symbolCross,
  symbolTriangle,
  symbolDiamond,
  symbolWye,
  symbolStar,
];
const SHAPE_AREA = 17;

/** The events of one kind, which share a row above the plot. */
export interface Lane {
  readonly kind: EventKind;
  readonly label: string;
  /** An SVG path around the origin. */
  readonly shape: string;
  readonly colour: string;
  readonly events: readonly TraceEvent[];
}

export function lanesOf(all: readonly TraceEvent[]): Lane[] {
  return groups(all, (event) => event.kind)
    .sort(([a], [b]) => a.localeCompare(b))
    .map(([kind, events]) => {
      const [label, shape, colour] = STYLES[kind] ?? [labelOf(kind), SHAPES.length - 1, 5];
      const path = symbol(SHAPES[shape], SHAPE_AREA)() ?? "";
      return { kind, label, shape: path, colour: `var(${seriesColour(colour)})`, events };
    });
}
