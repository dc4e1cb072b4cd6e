import type { VNode } from "preact";
import { formatCount, formatExact, formatNumber, plural } from "../chart/format";
import type { Frame } from "../chart/frame";
import { Key, Legend } from "../chart/Legend";
import { dotPath, linePath, type Locate, nearest } from "../chart/paths";
import { Plot } from "../chart/Plot";
import { fitDomain, indexDomain, isPlottable } from "../chart/scale";
import type { Hint, Point } from "../chart/Tooltip";

interface Props {
  readonly label: string;
  readonly values: Float64Array;
  readonly kind: "log" | "linear";
  /** Values at or below it do not count toward the rank. */
  readonly threshold?: number;
}

/** The threshold is drawn once the values come within this factor of it. */
const THRESHOLD_REACH = 1e3;
const PIXELS_PER_FULL_DOT = 6;

/** Real values against their index. A log axis has no place for zero, so zeros sit on its floor. */
export function IndexPlot({ label, values, kind, threshold = 0 }: Props): VNode {
  const count = values.length;
  const cut = threshold > 0 && values.some((value) => value < THRESHOLD_REACH * threshold);
  const domain = fitDomain(cut ? [...values, threshold] : values, kind);
  const isFloored = (index: number): boolean => kind === "log" && values[index] === 0;
  const zeros = values.filter((_, index) => isFloored(index)).length;

  const locator =
    ({ x, y, height }: Frame, keep: (index: number) => boolean = () => true): Locate =>
    (index) => {
      if (!keep(index)) return undefined;
      if (isFloored(index)) return [x.at(index + 1), height];
      return isPlottable(values[index], kind) ? [x.at(index + 1), y.at(values[index])] : undefined;
    };
  const marks = (frame: Frame): VNode => {
    const placed = locator(frame, (index) => !isFloored(index));
    const crowded = count * PIXELS_PER_FULL_DOT > frame.width ? "crowded" : "";
    const level = frame.y.at(threshold);
    return (
      <>
        {cut && <line class="threshold" x2={frame.width} y1={level} y2={level} />}
        <path class="curve" d={linePath(count, placed)} />
        {count <= 20 * frame.width && <path class={`dots ${crowded}`} d={dotPath(count, placed)} />}
        {zeros > 0 && <path class="dots zeros" d={dotPath(count, locator(frame, isFloored))} />}
      </>
    );
  };
  const hint = (frame: Frame, pointer: Point): Hint | undefined => {
    const near = nearest(count, locator(frame), pointer, 0.05);
    if (!near) return undefined;
    const title = `${formatCount(near.index + 1)} of ${formatCount(count)}`;
    return { ...near, title, lines: [formatExact(values[near.index])] };
  };
  const ends = `from ${formatNumber(values[0])} to ${formatNumber(values[count - 1])}`;
  return (
    <>
      <Plot
        description={`${label}: ${plural(count, "value")} ${ends}, on a ${kind} axis`}
        x={{ kind: "index", domain: indexDomain(count), label: "Index" }}
        y={{ kind, domain, label: kind === "log" ? "Value (log scale)" : "Value" }}
        marks={marks}
        hint={hint}
      />
      {(cut || zeros > 0) && (
        <Legend>
          {cut && (
            <Key shape="dashes" colour="--muted">
              Rank threshold {formatNumber(threshold, 2)}
            </Key>
          )}
          {zeros > 0 && (
            <Key shape="dot" colour="--series-2">
              {plural(zeros, "exact zero")}
            </Key>
          )}
        </Legend>
      )}
    </>
  );
}
