import type { VNode } from "preact";
import type { Label } from "./labels";
import { dotPath, type Locate } from "./paths";

export function Labels({ labels }: { labels: readonly Label[] }): VNode {
  return (
    <g class="mark-labels">
      {labels.map(({ x, y, text }) => (
        <text x={x} y={y} dy="0.32em" text-anchor="middle">
          {text}
        </text>
      ))}
    </g>
  );
}

interface DotsProps {
  readonly name: string;
  /** The indices of the points to draw. */
  readonly among: ArrayLike<number>;
  readonly locate: Locate;
  readonly hollow?: boolean;
}

/** Dots on some of a plot's points. */
export function Dots({ name, among, locate, hollow }: DotsProps): VNode | null {
  const path = dotPath(among.length, (at) => locate(among[at]));
  if (!path) return null;
  return (
    <>
      <path class={`dots ${name}`} d={path} />
      {hollow && <path class={`holes ${name}`} d={path} />}
    </>
  );
}
