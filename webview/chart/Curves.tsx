import { bisectLeft, bisectRight } from "d3";
import type { ComponentChildren, VNode } from "preact";
import type { Frame } from "./frame";
import { Key, RampKey } from "./Legend";
import { dotPath, linePath, type Locate, nearest } from "./paths";
import { Plot } from "./Plot";
import { fitAxis, indexDomain } from "./scale";
import { SERIES_COLOURS, seriesColour, useTheme } from "./theme";
import type { Hint, Point } from "./Tooltip";
import { useZoom } from "./zoom";

interface Props {
  readonly description: string;
  /** Ascending whole numbers from 1 to `last`. */
  readonly steps: readonly number[];
  readonly last: number;
  /** curves[c][i] belongs to steps[i]. */
  readonly curves: readonly (Float64Array | readonly (number | null)[])[];
  readonly kind: "log" | "linear";
  readonly xLabel: string;
  readonly yLabel: string;
  readonly describe: (curve: number, at: number) => Pick<Hint, "title" | "lines">;
  /** The curves that are limits to compare the others with. They are dashed, and have no dots. */
  readonly levels?: readonly number[];
  readonly headroom?: number;
  readonly marks?: (frame: Frame) => ComponentChildren;
}

const PIXELS_PER_DOT = 8;

/** Curves over shared steps. More than there are series colours take theirs from the ramp, in order. */
export function Curves(props: Props): VNode {
  const { description, steps, last, curves, kind, xLabel, yLabel, describe, headroom } = props;
  const { levels = [] } = props;
  const zoom = useZoom("across");
  const { ramp } = useTheme();
  const domain = indexDomain(last);
  const [from, to] = zoom.view?.x ?? domain;
  const [first, end] = [bisectLeft(steps, from), bisectRight(steps, to)];
  const count = end - first;
  const many = curves.length > SERIES_COLOURS;
  const style = (curve: number): { stroke: string } => ({
    stroke: many ? ramp(1 - curve / (curves.length - 1)) : `var(${seriesColour(curve)})`,
  });
  const locator =
    ({ x, y }: Frame, curve: number, start: number): Locate =>
    (at) => {
      const height = y.at(curves[curve][start + at] ?? NaN);
      return Number.isFinite(height) ? [x.at(steps[start + at]), height] : undefined;
    };
  const lines = (frame: Frame): VNode[] =>
    curves.map((_, curve) => (
      <path
        class={levels.includes(curve) ? "curve level" : many ? "curve thin" : "curve"}
        style={style(curve)}
        d={linePath(count + 2, locator(frame, curve, first - 1))}
      />
    ));
  const dots = (frame: Frame): VNode[] =>
    curves.map((_, curve) => (
      <path
        class={many ? "dots crowded" : "dots"}
        style={style(curve)}
        d={dotPath(levels.includes(curve) ? 0 : count, locator(frame, curve, first))}
      />
    ));
  const hint = (frame: Frame, pointer: Point): Hint | undefined => {
    const locators = curves.map((_, curve) => locator(frame, curve, first));
    const locate: Locate = (at) => locators[Math.floor(at / count)](at % count);
    const near = nearest(curves.length * count, locate, pointer, 0.3);
    return (
      near && { ...near, ...describe(Math.floor(near.index / count), first + (near.index % count)) }
    );
  };
  const seen = curves.flatMap((curve) => [...curve.slice(first, end)]);
  return (
    <Plot
      description={description}
      x={{ kind: "index", domain, label: xLabel }}
      y={fitAxis(seen, kind, yLabel)}
      headroom={headroom}
      zoom={zoom}
      regions={lines}
      marks={(frame) => [
        count * PIXELS_PER_DOT <= frame.width && dots(frame),
        props.marks?.(frame),
      ]}
      hint={hint}
    />
  );
}

/** The keys to `Curves`. A curve that has no name gets none. */
export function CurveKeys({
  names,
  levels = [],
}: Pick<Props, "levels"> & { names: readonly string[] }): VNode {
  const { ramp } = useTheme();
  if (names.length > SERIES_COLOURS) {
    return (
      <RampKey
        label=""
        low={names[0]}
        high={names[names.length - 1]}
        ramp={(level) => ramp(1 - level)}
      />
    );
  }
  return (
    <>
      {names.map(
        (name, curve) =>
          name && (
            <Key shape={levels.includes(curve) ? "dashes" : "line"} colour={seriesColour(curve)}>
              {name}
            </Key>
          ),
      )}
    </>
  );
}
