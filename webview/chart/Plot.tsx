import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useMemo } from "preact/hooks";
import { Axes } from "./Axes";
import "./chart.css";
import { type Frame, type FrameSpec, layOut } from "./frame";
import { type Gestures, Probe } from "./Probe";
import { useSize } from "./size";
import { moveView } from "./view";
import type { Zoom } from "./zoom";

interface Props extends FrameSpec, Gestures {
  /** What the plot shows, for those who cannot see it. */
  readonly description: string;
  readonly backdrop?: "grid" | "outline";
  /** HTML, such as a canvas, laid under the axes and over the frame's rectangle. */
  readonly underlay?: (frame: Frame) => ComponentChildren;
  /** SVG marks in the frame's pixels, cut off at its edge: areas, and lines that may run on. */
  readonly regions?: (frame: Frame) => ComponentChildren;
  /** SVG marks in the frame's pixels, above those. A dot on the edge shows whole. */
  readonly marks?: (frame: Frame) => ComponentChildren;
  /** Lets the user pan and zoom, starting from the domains given. */
  readonly zoom?: Zoom;
  readonly onFrame?: (frame: Frame) => void;
}

/** Axes that fill the space given, around the marks of a view. */
export function Plot(props: Props): VNode {
  const { description, backdrop = "grid", underlay, regions, marks, zoom, onFrame } = props;
  const [watch, size] = useSize();
  const spec = specInView(props);
  const frame = useMemo(() => size && layOut(size, spec), [JSON.stringify([size, spec])]);
  useLayoutEffect(() => frame && onFrame?.(frame), [frame]);
  if (!frame) return <div class="plot" ref={watch} aria-busy="true" />;
  const { left, top, width, height } = frame;
  return (
    <div class="plot" ref={watch}>
      <div class="plot-layer" style={{ left: `${left}px`, top: `${top}px` }}>
        {underlay?.(frame)}
      </div>
      <svg role="img" aria-label={description}>
        <g transform={`translate(${left} ${top})`}>
          <Axes frame={frame} xLabel={spec.x.label} backdrop={backdrop} />
          <svg class="marks regions" width={width} height={height}>
            {regions?.(frame)}
          </svg>
          <svg class="marks" width={width} height={height}>
            {marks?.(frame)}
          </svg>
        </g>
      </svg>
      <Probe
        frame={frame}
        hint={props.hint}
        onPick={props.onPick}
        onStep={props.onStep}
        onMove={zoom && ((move) => zoom.show(moveView(frame, props, zoom.freedom, move)))}
        onReset={zoom?.view && (() => zoom.show(undefined))}
      />
    </div>
  );
}

function specInView({ x, y, equalUnits, headroom, zoom }: Props): FrameSpec {
  if (zoom?.view) x = { ...x, domain: zoom.view.x };
  if (zoom?.view && zoom.freedom !== "across") y = { ...y, domain: zoom.view.y };
  return { x, y, equalUnits, headroom };
}
