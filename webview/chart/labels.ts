import { CHARACTER_WIDTH, LINE_HEIGHT } from "./frame";
import type { Size } from "./size";
import type { Point } from "./Tooltip";

/** Text centred on a point. */
export interface Label extends Point {
  readonly text: string;
}

/** Labels keep this far from one another and from dots. */
const CLEARANCE = 4;

/** From each list of places, the first within the frame that covers no dot and no earlier label. */
export function placeLabels(
  choices: readonly (readonly Label[])[],
  frame: Size,
  dots: readonly Point[] = [],
): Label[] {
  const placed: Label[] = [];
  const reach = ({ text }: Label): number => (CHARACTER_WIDTH * text.length) / 2;
  const avoids = (label: Label, { x, y }: Point, across: number, up: number): boolean =>
    Math.abs(x - label.x) >= reach(label) + across + CLEARANCE ||
    Math.abs(y - label.y) >= LINE_HEIGHT / 2 + up + CLEARANCE;
  const fits = (label: Label): boolean =>
    Math.min(label.x, frame.width - label.x) >= reach(label) &&
    Math.min(label.y, frame.height - label.y) >= LINE_HEIGHT / 2 &&
    placed.every((other) => avoids(label, other, reach(other), LINE_HEIGHT / 2)) &&
    dots.every((dot) => avoids(label, dot, 0, 0));
  for (const places of choices) {
    const label = places.find(fits);
    if (label) placed.push(label);
  }
  return placed;
}
