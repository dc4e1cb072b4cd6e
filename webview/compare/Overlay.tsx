import { range } from "d3";
import type { VNode } from "preact";
import { Dots } from "../chart/Marks";
import type { Frame } from "../chart/frame";
import { Key, Legend } from "../chart/Legend";
import { linePath, type Locate, nearest } from "../chart/paths";
import { Plot } from "../chart/Plot";
import type { AxisSpec } from "../chart/scale";
import { SERIES_COLOURS, seriesColour } from "../chart/theme";
import type { Hint, Point } from "../chart/Tooltip";
import { useZoom } from "../chart/zoom";

/** One entrant's points. */
export interface Layer {
  readonly place: number;
  readonly label: string;
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number | null>;
  describe(at: number): string;
}

interface Props {
  readonly description: string;
  readonly x: AxisSpec;
  readonly y: AxisSpec;
  readonly layers: readonly Layer[];
  /** Points in the plane; points against their index; or those, joined by a line. */
  readonly style: "plane" | "dots" | "lines";
  /** The layers may well lie on one another, and must still all be seen. */
  readonly coincident?: boolean;
}

const DOT_PIXELS = 5;
const WIDEST_PIXELS = 12;

export function Overlay(props: Props): VNode {
  const { description, x, y, layers, style } = props;
  const zoom = useZoom(style === "plane" ? "free" : "across", description);
  const locator =
    (frame: Frame, layer: Layer): Locate =>
    (at) => {
      const [across, up] = [frame.x.at(layer.x[at]), frame.y.at(layer.y[at] ?? NaN)];
      return Number.isFinite(across + up) ? [across, up] : undefined;
    };
  const draw = (frame: Frame, layer: Layer, depth: number): VNode => {
    const locate = locator(frame, layer);
    const { among, pixels } = dotsOf(props, frame, depth);
    const look = { "--colour": `var(${seriesColour(layer.place)})`, "--dot": pixels };
    return (
      <g class={layer.place < SERIES_COLOURS ? "layer" : "layer again"} style={look}>
        {style === "lines" && <path class="curve" d={linePath(layer.y.length, locate)} />}
        <Dots name="" among={among} locate={locate} />
      </g>
    );
  };
  const hint = (frame: Frame, pointer: Point): Hint | undefined => {
    const near = layers.flatMap((layer) => {
      const found = nearest(
        layer.y.length,
        locator(frame, layer),
        pointer,
        style === "plane" ? 1 : 0.3,
      );
      return found ? [{ ...found, layer }] : [];
    });
    const best = nearest(near.length, (at) => [near[at].x, near[at].y], pointer);
    if (!best) return undefined;
    const here = near.filter((each) => Math.hypot(each.x - best.x, each.y - best.y) < 3);
    const title = style === "plane" ? "Value" : `${x.label} ${here[0].layer.x[here[0].index]}`;
    const lines = here.map(({ layer, index }) => `${layer.label}: ${layer.describe(index)}`);
    return { ...best, title, lines };
  };
  return (
    <>
      <Plot
        {...{ description, x, y, zoom, hint }}
        equalUnits={style === "plane" ? "widen" : undefined}
        {...{
          [zoom.view ? "regions" : "marks"]: (frame: Frame) =>
            layers.map((layer, depth) => draw(frame, layer, depth)),
        }}
      />
      <Legend>
        {layers.map(({ place, label }) => (
          <EntrantKey place={place} label={label} />
        ))}
      </Legend>
    </>
  );
}

/** Where layers coincide, their dots nest one within another, or take turns if they are many. */
function dotsOf(
  { layers, style, coincident }: Props,
  { x, width }: Frame,
  depth: number,
): { among: number[]; pixels: number } {
  const count = layers[depth].y.length;
  const all = range(count);
  const spacing =
    Math.abs(x.at(layers[depth].x[count - 1]) - x.at(layers[depth].x[0])) / (count - 1) || width;
  if (!coincident) {
    const crowded = spacing < DOT_PIXELS;
    return { among: crowded && style === "lines" ? [] : all, pixels: crowded ? 3 : DOT_PIXELS };
  }
  if (style === "plane" || spacing > WIDEST_PIXELS) {
    const ring = Math.min(3, (WIDEST_PIXELS - DOT_PIXELS) / Math.max(1, layers.length - 1));
    return { among: all, pixels: DOT_PIXELS + ring * (layers.length - 1 - depth) };
  }
  const turn = Math.ceil(WIDEST_PIXELS / spacing);
  return { among: range(depth * turn, count, layers.length * turn), pixels: DOT_PIXELS + 2 };
}

/** Once the colours have run out, they come round again with dashes. */
export function EntrantKey({ place, label }: Pick<Layer, "place" | "label">): VNode {
  return (
    <Key shape={place < SERIES_COLOURS ? "dot" : "dashes"} colour={seriesColour(place)}>
      {label}
    </Key>
  );
}
