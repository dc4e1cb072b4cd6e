import type { ComponentChildren, VNode } from "preact";
import { useMemo } from "preact/hooks";
import { formatCount, formatNumber, plural } from "../chart/format";
import type { Frame } from "../chart/frame";
import { Legend } from "../chart/Legend";
import { Plot } from "../chart/Plot";
import { type AxisSpec, isPlottable } from "../chart/scale";
import type { Hint, Point } from "../chart/Tooltip";
import { useZoom } from "../chart/zoom";
import { histogram, tightDomain } from "./histogram";
import type { Kind } from "./settings";

interface Props {
  readonly title: string;
  readonly values: Float64Array;
  readonly kind: Kind;
  readonly children?: ComponentChildren;
}

/** So that a lone value shows beside a bin of thousands. */
const LEAST_BAR_PIXELS = 2;

/** How many values lie where. Zooming bins them afresh. */
export function DensityPlot({ title, values, kind, children }: Props): VNode {
  const zoom = useZoom("across", kind);
  const sizes = useMemo(() => (kind === "log" ? values.map(Math.abs) : values), [values, kind]);
  const signed = kind === "log" && values.some((value) => value < 0);
  const x: AxisSpec = {
    kind,
    domain: tightDomain(sizes, kind),
    label: signed ? "|Value|" : "Value",
  };
  const counts = histogram(sizes, { ...x, domain: zoom.view?.x ?? x.domain });
  const hidden = sizes.filter((size) => !isPlottable(size, kind)).length;
  const top = (frame: Frame, bin: number): number =>
    Math.min(frame.y.at(counts[bin]), frame.height - (counts[bin] && LEAST_BAR_PIXELS));
  const bars = (frame: Frame): VNode[] => {
    const width = frame.width / counts.length;
    return Array.from(counts, (_, bin) => (
      <rect
        class="bin"
        x={bin * width + 0.5}
        y={top(frame, bin)}
        width={Math.max(0.5, width - 1)}
        height={frame.height - top(frame, bin)}
      />
    ));
  };
  const hint = (frame: Frame, pointer: Point): Hint => {
    const width = frame.width / counts.length;
    const bin = Math.max(0, Math.min(counts.length - 1, Math.floor(pointer.x / width)));
    const [from, to] = [bin, bin + 1].map((edge) => frame.x.valueAt(edge * width));
    const digits = 2 + Math.max(1, Math.ceil(Math.log10(Math.abs(to / (to - from)))));
    const lines = [`${formatNumber(from, digits)} to ${formatNumber(to, digits)}`];
    return {
      x: (bin + 0.5) * width,
      y: top(frame, bin),
      title: plural(counts[bin], "value"),
      lines,
    };
  };
  return (
    <>
      <Plot
        description={`${title}: a histogram of ${plural(values.length, "value")}, on a ${kind} axis`}
        x={x}
        y={{ kind: "index", domain: [0, 1.05 * Math.max(1, ...counts)], label: "Values per bin" }}
        zoom={zoom}
        marks={bars}
        hint={hint}
      />
      <Legend>
        {children}
        {hidden > 0 && (
          <span>
            {formatCount(hidden)} {kind === "log" ? "zero or not finite" : "not finite"}, and not
            drawn
          </span>
        )}
      </Legend>
    </>
  );
}
