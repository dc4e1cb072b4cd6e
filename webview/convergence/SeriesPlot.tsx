import type { VNode } from "preact";
import type { Series } from "../../src/jobs/result";
import { formatCount, formatNumber } from "../chart/format";
import type { Frame } from "../chart/frame";
import { Key, Legend } from "../chart/Legend";
import { dotPath, linePath, type Locate, nearest } from "../chart/paths";
import { Plot } from "../chart/Plot";
import { fitDomain, indexDomain, isPlottable } from "../chart/scale";
import { seriesColour } from "../chart/theme";
import type { Hint, Point } from "../chart/Tooltip";

const PIXELS_PER_DOT = 8;

/** A value of zero has converged past the end of a log axis, so it is drawn on the floor. */
export function SeriesPlot({ series }: { series: Series }): VNode {
  const { steps, curves, scale, legend } = series;
  const last = steps.at(-1) ?? 0;
  const locator =
    ({ x, y, height }: Frame, curve: number): Locate =>
    (index) => {
      const value = curves[curve][index];
      if (isPlottable(value, scale)) return [x.at(steps[index]), y.at(value)];
      return value === 0 ? [x.at(steps[index]), height] : undefined;
    };
  const marks = (frame: Frame): VNode[] =>
    curves.map((_, curve) => {
      const style = { stroke: `var(${seriesColour(curve)})` };
      const locate = locator(frame, curve);
      return (
        <>
          <path class="curve" style={style} d={linePath(steps.length, locate)} />
          {steps.length * PIXELS_PER_DOT <= frame.width && (
            <path class="dots" style={style} d={dotPath(steps.length, locate)} />
          )}
        </>
      );
    });
  const hint = (frame: Frame, pointer: Point): Hint | undefined => {
    const place = (at: number): number[] => [Math.floor(at / steps.length), at % steps.length];
    const locate: Locate = (at) => locator(frame, place(at)[0])(place(at)[1]);
    const near = nearest(curves.length * steps.length, locate, pointer, 0.3);
    if (!near) return undefined;
    const [curve, index] = place(near.index);
    const value = formatNumber(curves[curve][index] ?? NaN);
    const title = `${series.step} ${formatCount(steps[index])}`;
    return { ...near, title, lines: [legend?.[curve] ? `${legend[curve]}: ${value}` : value] };
  };
  return (
    <>
      <Plot
        description={`${series.title}: ${series.value} over ${formatCount(last)} steps`}
        x={{ kind: "index", domain: indexDomain(last), label: series.step }}
        y={{ kind: scale, domain: fitDomain(curves.flat(), scale), label: series.value }}
        marks={marks}
        hint={hint}
      />
      {legend && (
        <Legend>
          {legend.map((name, curve) => (
            <Key shape="line" colour={seriesColour(curve)}>
              {name}
            </Key>
          ))}
        </Legend>
      )}
    </>
  );
}
