import type { VNode } from "preact";
import type { Series, Trace } from "../../src/jobs/result";
import { CurveKeys, Curves } from "../chart/Curves";
import { formatCount, formatNumber } from "../chart/format";
import type { Frame } from "../chart/frame";
import { Legend } from "../chart/Legend";
import { type Lane, lanesOf } from "./events";
import { levelsOf, scaleOf } from "./histories";

const LANE_PIXELS = 7;
const MOST_EVENTS_LISTED = 4;

/** A series' curves, under a row of marks for each kind of event. */
export function SeriesPlot({ series, trace }: { series: Series; trace: Trace }): VNode {
  const { steps, curves, legend } = series;
  const [scale, levels] = [scaleOf(series), levelsOf(series)];
  const last = steps.at(-1) ?? 0;
  const lanes = lanesOf(series.events);
  const names = curves.map((curve, at) =>
    legend && curve.every((value) => value === null) ? "" : (legend?.[at] ?? `No. ${at + 1}`),
  );
  const describe = (curve: number, at: number): { title: string; lines: string[] } => {
    const value = formatNumber(curves[curve][at] ?? NaN, series.scale === "log" ? 4 : 10);
    // A thinned series stands for the steps since the one before.
    const happened = lanes.flatMap(({ label, events }) => {
      const event = events.findLast(({ step }) => step <= steps[at] && step > (steps[at - 1] ?? 0));
      if (!event) return [];
      return event.value === undefined ? label : `${label}: ${formatNumber(event.value, 6)}`;
    });
    return {
      title: `${series.step} ${formatCount(steps[at])}`,
      lines: [
        curves.length > 1 ? `${names[curve]}: ${value}` : value,
        ...happened.slice(0, MOST_EVENTS_LISTED),
      ],
    };
  };
  // Totals are kept by kind, so one belongs to this series only if no other has that kind.
  const totalOf = ({ kind }: Lane): string => {
    const sharing = trace.series.filter(({ events }) =>
      events.some((event) => event.kind === kind),
    );
    return sharing.length === 1 && kind in trace.counts
      ? ` ×${formatCount(trace.counts[kind])}`
      : "";
  };
  return (
    <>
      <Curves
        description={`${series.title}: ${series.value} over ${formatCount(last)} steps`}
        {...{ steps, last, curves, levels, describe }}
        kind={scale}
        xLabel={series.step}
        yLabel={series.value}
        headroom={LANE_PIXELS * lanes.length}
        marks={(frame) =>
          lanes.map((lane, row) => <Events {...{ lane, frame }} rise={lanes.length - row} />)
        }
      />
      <Legend>
        {(curves.length > 1 || legend) && <CurveKeys {...{ names, levels }} />}
        {lanes.map((lane) => (
          <span class="key">
            <svg class="swatch" viewBox="-4 -4 8 8" aria-hidden="true">
              <path d={lane.shape} style={{ fill: lane.colour }} />
            </svg>
            {lane.label}
            {totalOf(lane)}
          </span>
        ))}
      </Legend>
    </>
  );
}

/** Marks that would run together become thin ticks. */
function Events({ lane, frame, rise }: { lane: Lane; frame: Frame; rise: number }): VNode {
  const pixels = lane.events.map(({ step }) => Math.round(frame.x.at(step)));
  const places = [...new Set(pixels)].filter((x) => x >= 0 && x <= frame.width);
  const crowded = places.length * LANE_PIXELS > frame.width;
  return (
    <g
      class="events"
      data-kind={lane.kind}
      style={{ fill: lane.colour }}
      transform={`translate(0 ${2 - LANE_PIXELS * rise})`}
    >
      {crowded ? (
        <path d={places.map((x) => `M${x} -2h1v4h-1z`).join("")} />
      ) : (
        places.map((x) => <path d={lane.shape} transform={`translate(${x} 0)`} />)
      )}
    </g>
  );
}
