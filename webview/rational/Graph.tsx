import { quantile } from "d3";
import type { VNode } from "preact";
import type { Place } from "../../src/engine/rational/cells";
import type { PadeGraph } from "../../src/jobs/worker/queries/rational-types";
import { formatNumber } from "../chart/format";
import { type Frame, pixelInView } from "../chart/frame";
import { Key, Legend } from "../chart/Legend";
import { Dots } from "../chart/Marks";
import { linePath, type Locate, nearest } from "../chart/paths";
import { Plot } from "../chart/Plot";
import { fitDomain, type Interval } from "../chart/scale";
import type { Hint, Point } from "../chart/Tooltip";
import { useZoom } from "../chart/zoom";
import { Panel, Pending } from "../controls/Panel";
import { useQuery } from "../host/query";
import { nameOf } from "./naming";

const ROLES = [
  { role: "fitted", label: "Data", shape: "dot", colour: "--series-2" },
  { role: "unattainable", label: "Unattainable", shape: "ring", colour: "--series-2" },
  { role: "later", label: "Not used", shape: "dot", colour: "--muted" },
] as const;

export function Graph({ place }: { place: Place }): VNode {
  const zoom = useZoom("free");
  const home = useQuery("padeGraph", { place });
  const close = useQuery("padeGraph", zoom.view && { place, across: zoom.view.x });
  if (!home.reply) {
    return (
      <Panel name="pade-graph" title="Graph">
        <Pending failure={home.failure} />
      </Panel>
    );
  }
  const { x, y, series, points } = close.reply ?? home.reply;
  const along =
    (frame: Frame, values: Float64Array): Locate =>
    (at) =>
      Number.isFinite(values[at]) ? [frame.x.at(x[at]), frame.y.at(values[at])] : undefined;
  const datum =
    (frame: Frame): Locate =>
    (at) =>
      pixelInView(frame, points[at].x, points[at].y);
  const hint = (frame: Frame, pointer: Point): Hint | undefined => {
    const near = nearest(x.length, along(frame, y), pointer, 0);
    if (!near || !pixelInView(frame, x[near.index], y[near.index])) return undefined;
    return {
      ...near,
      title: `z = ${formatNumber(x[near.index], 6)}`,
      lines: [formatNumber(y[near.index], 10)],
    };
  };
  const dots = (frame: Frame): VNode[] =>
    ROLES.map(({ role, shape }) => {
      const among = [...points.keys()].filter((at) => points[at].role === role);
      return <Dots name={role} among={among} locate={datum(frame)} hollow={shape === "ring"} />;
    });
  return (
    <Panel name="pade-graph" title="Graph" expandable>
      <Plot
        description={`The approximant ${nameOf(place)} against the data`}
        x={{ kind: "linear", domain: [home.reply.x[0], home.reply.x[x.length - 1]], label: "z" }}
        y={{ kind: "linear", domain: heightsOf(home.reply), label: "Value" }}
        zoom={zoom}
        regions={(frame) => [
          <path class="curve approximant" d={linePath(x.length, along(frame, y))} />,
          series && <path class="curve taylor" d={linePath(x.length, along(frame, series))} />,
        ]}
        marks={dots}
        hint={hint}
      />
      <Legend busy={home.pending || close.pending}>
        <Key shape="line" colour="--series-1">
          {nameOf(place)}
        </Key>
        {series && (
          <Key shape="dashes" colour="--series-2">
            Whole series
          </Key>
        )}
        {ROLES.filter(({ role }) => points.some((point) => point.role === role)).map(
          ({ label, shape, colour }) => (
            <Key shape={shape} colour={colour}>
              {label}
            </Key>
          ),
        )}
      </Legend>
    </Panel>
  );
}

/** It suits the data, so that a pole does not flatten the graph, and entries can be compared. */
function heightsOf({ points, series }: PadeGraph): Interval {
  const bulk = series ? [0.12, 0.88].map((share) => quantile(series, share) ?? null) : [];
  const [low, high] = fitDomain([...points.map(({ y }) => y), ...bulk], "linear");
  const room = 0.15 * high - 0.15 * low;
  return [Math.max(low - room, -Number.MAX_VALUE), Math.min(high + room, Number.MAX_VALUE)];
}
