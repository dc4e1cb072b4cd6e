import type { VNode } from "preact";
import type { Size } from "./size";

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** A note on the mark at a point. */
export interface Hint extends Point {
  readonly title: string;
  readonly lines: readonly string[];
}

/** A ring on the point, and a note that slides sideways with it so as to stay within the plot. */
export function Tooltip({ hint, within }: { hint: Hint; within: Size }): VNode {
  const across = (-100 * hint.x) / within.width;
  const down = hint.y < within.height / 2 ? "12px" : "calc(-100% - 12px)";
  return (
    <div class="hint" style={{ left: `${hint.x}px`, top: `${hint.y}px` }}>
      <div class="hint-ring" />
      <div class="tooltip" role="tooltip" style={{ translate: `${across}% ${down}` }}>
        <div class="muted">{hint.title}</div>
        {hint.lines.map((line) => (
          <div class="number">{line}</div>
        ))}
      </div>
    </div>
  );
}
