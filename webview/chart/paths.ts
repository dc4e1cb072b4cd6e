/** SVG paths for many points. Their length is bounded by the plot's pixels, not by the data. */
import type { Size } from "./size";
import type { Point } from "./Tooltip";

/** The pixel of the `index`-th point, or nothing where it has no place. */
export type Locate = (index: number) => readonly [x: number, y: number] | undefined;

/** Far out of view, a coordinate is cut short of what a browser cannot draw. */
const pixel = (at: number): string => Math.max(-1e7, Math.min(1e7, at)).toFixed(1);
const point = (x: number, y: number): string => `${pixel(x)} ${pixel(y)}`;

/** Past this many dots, one is drawn for each few pixels. */
const MANY_DOTS = 5000;

/** A line through points that run left to right, with gaps where they have no place. */
export function linePath(count: number, locate: Locate): string {
  let path = "";
  let column: { x: number; top: number; bottom: number } | undefined;
  for (let index = 0; index < count; index++) {
    const [x, y] = locate(index) ?? [];
    if (x === undefined || y === undefined) column = undefined;
    else if (!column || x - column.x >= 0.5) {
      path += column ? `L${point(x, y)}` : `M${point(x, y)}h0`;
      column = { x, top: y, bottom: y };
    } else if (y < column.top - 0.5 || y > column.bottom + 0.5) {
      // Within half a pixel across, only a point beyond those already drawn can be seen.
      path += `L${point(x, y)}`;
      column = { x: column.x, top: Math.min(column.top, y), bottom: Math.max(column.bottom, y) };
    }
  }
  return path;
}

/** Strokes of no length, which round caps turn into dots. One is drawn for each pixel. */
export function dotPath(count: number, locate: Locate): string {
  const side = count > MANY_DOTS ? 2.5 : 1;
  const dots = new Map<number, string>();
  for (let index = 0; index < count; index++) {
    const at = locate(index);
    if (!at) continue;
    const cell = Math.round(at[0] / side) * 2 ** 16 + Math.round(at[1] / side);
    if (!dots.has(cell)) dots.set(cell, `M${point(...at)}h0`);
  }
  return [...dots.values()].join("");
}

/** Upright bars, cut to the frame. Those in one column of pixels are drawn as one. */
export function barPath(
  count: number,
  bar: (index: number) => readonly [x: number, top: number, bottom: number],
  { height }: Size,
): string {
  const columns = new Map<number, readonly [x: number, top: number, bottom: number]>();
  for (let index = 0; index < count; index++) {
    const [x, top, bottom] = bar(index);
    const [, high, low] = columns.get(Math.round(x)) ?? [x, top, bottom];
    columns.set(Math.round(x), [x, Math.min(high, top), Math.max(low, bottom)]);
  }
  return [...columns.values()]
    .filter(([, top, bottom]) => top <= bottom)
    .map(([x, top, bottom]) => `M${point(x, Math.max(0, top))}V${pixel(Math.min(height, bottom))}`)
    .join("");
}

/** A closed curve through [x, y] points. */
export function ringPath(points: readonly (readonly number[])[]): string {
  return points.length > 0 ? `M${points.map(([x, y]) => point(x, y)).join("L")}Z` : "";
}

/** The point nearest to the pointer, where a pixel upward counts for `upWeight` pixels across. */
export function nearest(
  count: number,
  locate: Locate,
  pointer: Point,
  upWeight = 1,
): (Point & { index: number }) | undefined {
  let best: (Point & { index: number }) | undefined;
  let least = Infinity;
  for (let index = 0; index < count; index++) {
    const [x, y] = locate(index) ?? [NaN, NaN];
    const distance = (x - pointer.x) ** 2 + (upWeight * (y - pointer.y)) ** 2;
    if (distance < least) [best, least] = [{ x, y, index }, distance];
  }
  return best;
}
