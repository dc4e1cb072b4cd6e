import { CHARACTER_WIDTH, LINE_HEIGHT } from "./frame";
import type { Size } from "./size";
import type { Point } from "./Tooltip";

/** Text centred on a point. */
export interface Label extends Point {
  readonly text: string;
}

/** From each list of places, the first that lies within the frame and clear of earlier labels. */
export function placeLabels(choices: Iterable<Iterable<Label>>, frame: Size): Label[] {
  const placed: Label[] = [];
  const reach = ({ text }: Label): number => (CHARACTER_WIDTH * text.length) / 2 + 2;
  const fits = (label: Label): boolean =>
    Math.min(label.x, frame.width - label.x) >= reach(label) &&
    Math.min(label.y, frame.height - label.y) >= LINE_HEIGHT / 2 &&
    placed.every(
      (other) =>
        Math.abs(other.x - label.x) >= reach(other) + reach(label) ||
        Math.abs(other.y - label.y) >= LINE_HEIGHT,
    );
  for (const places of choices) {
    const label = [...places].find(fits);
    if (label) placed.push(label);
  }
  return placed;
}
