import type { ComponentChildren } from "preact";
import type { Disc } from "../../../src/engine/spectrum/gershgorin";
import type { Frame } from "../../chart/frame";
import { type Interval, isFlat } from "../../chart/scale";
import type { View } from "../../chart/view";

/** An overlay of the complex plane. */
export interface Layer {
  /** What the first view must hold, besides the values. */
  readonly extent?: readonly Disc[];
  readonly regions?: (frame: Frame) => ComponentChildren;
  readonly keys?: ComponentChildren;
  readonly pending?: boolean;
}

/** A view of all the discs, with a margin that is the given share of its longer side. */
export function fitPlane(discs: readonly Disc[], margin: number): View {
  const finite = discs.filter(({ re, im, radius }) =>
    Number.isFinite(re / 4 + im / 4 + radius / 4),
  );
  const span = (axis: "re" | "im"): Interval =>
    finite.reduce<Interval>(
      ([low, high], disc) => [
        Math.min(low, disc[axis] - disc.radius),
        Math.max(high, disc[axis] + disc.radius),
      ],
      finite.length > 0 ? [Infinity, -Infinity] : [0, 0],
    );
  const [x, y] = [span("re"), span("im")];
  const side = Math.max(x[1] - x[0], y[1] - y[0]);
  const size = Math.max(...[...x, ...y].map(Math.abs));
  const room = isFlat(size, size + side) ? size / 2 || 1 : margin * side;
  return { x: [x[0] - room, x[1] + room], y: [y[0] - room, y[1] + room] };
}

/** Browsers draw circles wrongly beyond this many pixels, and there the arc in view is straight. */
const LARGEST_RADIUS = 1e5;

/** The outlines of the discs that reach into the frame. */
export function discPath(discs: readonly Disc[], { x, y, width, height }: Frame): string {
  const pixelsPerUnit = width / (x.valueAt(width) - x.valueAt(0));
  const reach = Math.hypot(width, height);
  const outlines = discs.map((disc) => {
    let [dx, dy] = [x.at(disc.re) - width / 2, y.at(disc.im) - height / 2];
    let radius = disc.radius * pixelsPerUnit;
    const distance = Math.hypot(dx, dy);
    if (!(distance - radius < reach)) return "";
    if (radius - distance > reach) [dx, dy, radius] = [0, 0, reach];
    if (radius > LARGEST_RADIUS) {
      const closer = (distance - radius + LARGEST_RADIUS) / distance;
      [dx, dy, radius] = [dx * closer, dy * closer, LARGEST_RADIUS];
    }
    const [left, middle, r] = [width / 2 + dx - radius, height / 2 + dy, radius].map((pixels) =>
      pixels.toFixed(2),
    );
    const half = (direction: number): string => `a${r} ${r} 0 0 0 ${direction * 2 * Number(r)} 0`;
    return `M${left} ${middle}${half(1)}${half(-1)}`;
  });
  return [...new Set(outlines)].join("");
}
