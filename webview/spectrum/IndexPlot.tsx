import { range } from "d3";
import type { ComponentChildren, VNode } from "preact";
import { useMemo } from "preact/hooks";
import { formatCount, formatExact, formatNumber, outOf, plural } from "../chart/format";
import type { Frame } from "../chart/frame";
import { Key, Legend } from "../chart/Legend";
import { Dots } from "../chart/Marks";
import { barPath, linePath, type Locate, nearest } from "../chart/paths";
import { Plot } from "../chart/Plot";
import { fitAxis, indexDomain, type Interval } from "../chart/scale";
import type { Point } from "../chart/Tooltip";
import { useZoom } from "../chart/zoom";
import { Annotated, AnnotationKeys } from "./Annotated";
import type { Annotations } from "./annotations";
import type { Kind } from "./settings";

interface Props {
  readonly title: string;
  readonly xLabel?: string;
  readonly yLabel: string;
  readonly values: Float64Array;
  readonly kind: Kind;
  /** Values at or below it do not count toward the rank. */
  readonly threshold?: number;
  /** ε‖A‖. Without a threshold, it takes its place on a log axis. */
  readonly rounding?: number;
  readonly annotations?: Annotations;
  /** Further marks, and further keys. */
  readonly marks?: (frame: Frame, locate: Locate) => ComponentChildren;
  readonly children?: ComponentChildren;
}

/** The threshold is drawn once the values come within this factor of it. */
const THRESHOLD_REACH = 1e3;
const PIXELS_PER_FULL_DOT = 6;
/** An error bar is drawn once it reaches this share of the values' range, and so leaves its dot. */
const LEAST_BAR_SHARE = 0.005;

/** Real values against their index. A log axis shows moduli, with zeros in a row of their own. */
export function IndexPlot(props: Props): VNode {
  const { title, xLabel = "Index", yLabel, values, kind, rounding = 0, annotations } = props;
  const threshold = props.threshold ?? (kind === "log" ? rounding : 0);
  const count = values.length;
  const logarithmic = kind === "log";
  const zoom = useZoom("across");
  const heights = useMemo(() => (logarithmic ? values.map(Math.abs) : values), [values, kind]);
  const kinds = useMemo(() => classify(values, logarithmic), [values, kind]);
  const [first, end] = indicesWithin(zoom.view?.x ?? [1, count], count);
  const inView = range(first, end);
  const seen = heights.subarray(first, end);
  const cut = threshold > 0 && seen.some((height) => height < THRESHOLD_REACH * threshold);
  const y = fitAxis(
    cut && !zoom.view ? [...seen, threshold] : seen,
    kind,
    logarithmic && kinds.negative.length > 0 ? `|${yLabel}|` : yLabel,
  );
  const bounds = annotations?.bounds;
  const room = (at: number): number => (logarithmic ? 10 * heights[at] : y.domain[1] - y.domain[0]);
  const barred = bounds ? inView.filter((at) => bounds[at] > LEAST_BAR_SHARE * room(at)) : [];

  const anywhere =
    (frame: Frame): Locate =>
    (at) =>
      Number.isFinite(heights[at]) ? [frame.x.at(at + 1), frame.y.at(heights[at])] : undefined;
  const locator = (frame: Frame): Locate => {
    const locate = anywhere(frame);
    return (at) => (at >= first && at < end ? locate(at) : undefined);
  };
  const regions = (frame: Frame): VNode => {
    const locate = anywhere(frame);
    // The line runs on to the neighbours of the values in view.
    const joined: Locate = (at) =>
      logarithmic && !values[first - 1 + at] ? undefined : locate(first - 1 + at);
    const level = frame.y.at(threshold);
    const bar = (at: number): [number, number, number] => {
      const [height, bound] = [heights[barred[at]], bounds?.[barred[at]] ?? 0];
      const low = logarithmic ? Math.max(0, height - bound) : height - bound;
      return [frame.x.at(barred[at] + 1), frame.y.at(height + bound), frame.y.at(low)];
    };
    return (
      <>
        {cut && <line class="threshold" x2={frame.width} y1={level} y2={level} />}
        {barred.length > 0 && <path class="error-bars" d={barPath(barred.length, bar, frame)} />}
        <path class="curve" d={linePath(seen.length + 2, joined)} />
      </>
    );
  };
  const marks = (frame: Frame): VNode => {
    const locate = locator(frame);
    const crowded = seen.length * PIXELS_PER_FULL_DOT > frame.width;
    const size = crowded ? "crowded" : "";
    const dots = (
      <>
        <Dots name={size} among={dotsWorthDrawing(inView, frame, locate)} locate={locate} />
        <Dots name={`negative ${size}`} among={kinds.negative} locate={locate} />
        <Dots name={`zeros ${size}`} among={kinds.zeros} locate={locate} />
        {props.marks?.(frame, locate)}
      </>
    );
    return annotations ? (
      <Annotated {...{ annotations, frame, locate, crowded }}>{dots}</Annotated>
    ) : (
      dots
    );
  };
  const near = (frame: Frame, pointer: Point): ReturnType<typeof nearest> =>
    nearest(count, locator(frame), pointer, 0.1);
  const describe =
    annotations?.describe ??
    ((at: number) => ({ title: outOf(at + 1, count), lines: [formatExact(values[at])] }));
  const ends = `from ${formatNumber(values[0])} to ${formatNumber(values[count - 1])}`;
  return (
    <>
      <Plot
        description={`${title}: ${plural(count, "value")} ${ends}, on a ${kind} axis`}
        x={{ kind: "index", domain: indexDomain(count), label: xLabel }}
        y={y}
        zoom={zoom}
        regions={regions}
        marks={marks}
        hint={(frame, pointer) => {
          const found = near(frame, pointer);
          return found && { ...found, ...describe(found.index) };
        }}
        onPick={
          annotations && ((frame, at) => annotations.selection.choose(near(frame, at)?.index))
        }
        onStep={annotations?.selection.step}
      />
      <Legend busy={annotations?.pending}>
        {props.children}
        {cut && (
          <Key shape="dashes" colour="--muted">
            {props.threshold ? "Rank threshold" : "Rounding level ε‖A‖ ="}{" "}
            {formatNumber(threshold, 2)}
          </Key>
        )}
        {!cut && !zoom.view && Boolean(props.threshold) && (
          <span>Rank threshold {formatNumber(threshold, 2)}, far below every value</span>
        )}
        <KindKeys kinds={kinds} />
        {barred.length > 0 && (
          <Key shape="line" colour="--error-bar">
            Error bound
          </Key>
        )}
        {annotations && <AnnotationKeys annotations={annotations} />}
      </Legend>
    </>
  );
}

function indicesWithin([from, to]: Interval, count: number): Interval {
  return [Math.max(0, Math.ceil(from) - 1), Math.min(count, Math.floor(to))];
}

/** Among very many values the line says all, except of those that stand apart from a neighbour. */
function dotsWorthDrawing(indices: number[], { width, height }: Frame, locate: Locate): number[] {
  if (indices.length <= 4 * width) return indices;
  const heights = indices.map((at) => locate(at)?.[1] ?? height);
  const apart = (at: number, other: number): boolean =>
    !(Math.abs(heights[at] - heights[other]) < 3);
  const lone = indices.filter((_, at) => apart(at, at - 1) || apart(at, at + 1));
  return lone.length <= width ? lone : [];
}

type Kinds = Record<"negative" | "zeros" | "nonfinite", number[]>;

/** The indices of the values that an axis cannot show as they are. */
function classify(values: Float64Array, logarithmic: boolean): Kinds {
  const kinds: Kinds = { negative: [], zeros: [], nonfinite: [] };
  values.forEach((value, at) => {
    if (!Number.isFinite(value)) kinds.nonfinite.push(at);
    else if (logarithmic && value <= 0) (value === 0 ? kinds.zeros : kinds.negative).push(at);
  });
  return kinds;
}

function KindKeys({ kinds: { negative, zeros, nonfinite } }: { kinds: Kinds }): VNode {
  return (
    <>
      {negative.length > 0 && (
        <Key shape="dot" colour="--series-4">
          {formatCount(negative.length)} negative
        </Key>
      )}
      {zeros.length > 0 && (
        <Key shape="dot" colour="--series-2">
          {plural(zeros.length, "exact zero")}
        </Key>
      )}
      {nonfinite.length > 0 && (
        <span>{formatCount(nonfinite.length)} not finite, and not drawn</span>
      )}
    </>
  );
}
