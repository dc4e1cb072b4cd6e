import type { ComponentChildren, VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { Axes } from "./Axes";
import "./chart.css";
import { type Frame, type FrameSpec, layOut } from "./frame";
import { useSize } from "./size";
import { type Hint, type Point, Tooltip } from "./Tooltip";

interface Props extends FrameSpec {
  /** What the plot shows, for those who cannot see it. */
  readonly description: string;
  readonly backdrop?: "grid" | "outline";
  /** HTML, such as a canvas, laid under the axes and over the frame's rectangle. */
  readonly underlay?: (frame: Frame) => ComponentChildren;
  /** SVG marks, in the frame's pixels. */
  readonly marks?: (frame: Frame) => ComponentChildren;
  /** What to say of the mark nearest to the pointer. */
  readonly hint?: (frame: Frame, pointer: Point) => Hint | undefined;
}

/** Axes that fill the space given, around the marks of a view. */
export function Plot(props: Props): VNode {
  const { x, y, description, backdrop = "grid", underlay, marks, hint } = props;
  const [watch, size] = useSize();
  const layout = JSON.stringify([size, x, y, props.equalUnits]);
  const frame = useMemo(() => size && layOut(size, props), [layout]);
  if (!frame) return <div class="plot" ref={watch} aria-busy="true" />;
  const { left, top, width, height } = frame;
  return (
    <div class="plot" ref={watch}>
      <div class="plot-layer" style={{ left: `${left}px`, top: `${top}px` }}>
        {underlay?.(frame)}
      </div>
      <svg role="img" aria-label={description}>
        <g transform={`translate(${left} ${top})`}>
          <Axes frame={frame} xLabel={x.label} yLabel={y.label} backdrop={backdrop} />
          <svg class="marks" width={width} height={height}>
            {marks?.(frame)}
          </svg>
        </g>
      </svg>
      {hint && <Probe frame={frame} hint={hint} />}
    </div>
  );
}

/** Follows the pointer by itself, so that moving it redraws no marks. */
function Probe({ frame, hint }: Required<Pick<Props, "hint">> & { frame: Frame }): VNode {
  const [pointer, setPointer] = useState<Point>();
  const shown = pointer && hint(frame, pointer);
  const { left, top, width, height } = frame;
  return (
    <div
      class="plot-layer probe"
      style={{ left: `${left}px`, top: `${top}px`, width: `${width}px`, height: `${height}px` }}
      onPointerMove={(event) => setPointer({ x: event.offsetX, y: event.offsetY })}
      onPointerLeave={() => setPointer(undefined)}
    >
      {shown && <Tooltip hint={shown} within={frame} />}
    </div>
  );
}
