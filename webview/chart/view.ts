/** The part of a plot that is in view, and how panning and zooming move it. */
import type { Frame, FrameSpec } from "./frame";
import { type AxisSpec, type Interval, makeScale } from "./scale";
import type { Point } from "./Tooltip";

export interface View {
  readonly x: Interval;
  readonly y: Interval;
}

/**
 * "across" moves only x, and leaves the plot to fit y to what is then in view. "within" moves both
 * axes. Neither leaves the plot's own domains; "free" may.
 */
export type Freedom = "across" | "within" | "free";

/** The picture grows by `factor` about a pixel, and then slides by some pixels. */
export interface Move {
  readonly factor?: number;
  readonly about?: Point;
  readonly slide?: Point;
}

/** Closer in than this share of their size, ticks could not be told apart. */
const FINEST_SHARE = 1e-12;
const FINEST_SPAN = 1e-305;
const FEWEST_INDICES = 3;

export function viewOf({ x, y, width, height }: Frame): View {
  return { x: [x.valueAt(0), x.valueAt(width)], y: [y.valueAt(height), y.valueAt(0)] };
}

/** The view after a move; nothing if that is the whole plot. A move too far is not made. */
export function moveView(
  frame: Frame,
  home: FrameSpec,
  freedom: Freedom,
  move: Move,
): View | undefined {
  const { width, height } = frame;
  const { factor = 1, about = { x: width / 2, y: height / 2 }, slide = { x: 0, y: 0 } } = move;
  const source = (axis: "x" | "y", pixel: number): number =>
    frame[axis].valueAt(about[axis] + (pixel - slide[axis] - about[axis]) / factor);
  const x: Interval = [source("x", 0), source("x", width)];
  const y: Interval = freedom === "across" ? home.y.domain : [source("y", height), source("y", 0)];
  const axes =
    freedom === "across" ? [isLegible(home.x, x)] : [isLegible(home.x, x), isLegible(home.y, y)];
  // A matrix of two rows can still be zoomed along its many columns.
  const legible = freedom === "free" ? axes.every(Boolean) : factor <= 1 || axes.some(Boolean);
  const view = legible ? { x, y } : viewOf(frame);
  if (freedom === "free") return view;
  const kept = {
    x: confine(view.x, home.x),
    y: confine(freedom === "across" ? y : view.y, home.y),
  };
  return kept.x === home.x.domain && kept.y === home.y.domain ? undefined : kept;
}

function isLegible({ kind }: AxisSpec, [from, to]: Interval): boolean {
  const span = Math.abs(to - from);
  const finest = Math.max(FINEST_SPAN, FINEST_SHARE * Math.abs(from));
  return Number.isFinite(span) && span >= (kind === "index" ? FEWEST_INDICES : finest);
}

/** Slides an interval into the axis's domain. One that is as long becomes the domain itself. */
function confine(interval: Interval, axis: AxisSpec): Interval {
  const share = makeScale(axis, [0, 1]);
  const [from, to] = interval.map(share.at);
  if (!(to - from < 1 - 1e-9)) return axis.domain;
  const excess = Math.min(0, from) + Math.max(0, to - 1);
  return excess === 0 ? interval : [share.valueAt(from - excess), share.valueAt(to - excess)];
}
