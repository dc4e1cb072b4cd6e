import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { TaskDescription } from "../../src/jobs/catalogue/types";
import type { BatchMember } from "../../src/jobs/result";
import { formatNumber } from "../chart/format";
import type { Frame } from "../chart/frame";
import { Key, Legend } from "../chart/Legend";
import { dotPath } from "../chart/paths";
import { Plot } from "../chart/Plot";
import { fitDomain, indexDomain } from "../chart/scale";
import type { Hint, Point } from "../chart/Tooltip";
import { useZoom } from "../chart/zoom";
import { Panel, Placeholder } from "../controls/Panel";
import { useInspection } from "../host/inspection";
import { shapeOf } from "../pattern/matrices";
import "./batch.css";
import { hasFailed, membersOf, nameOf, useMemberIndex } from "./members";

/** Beyond this many matrices to a pixel, dots shrink so that their density shows. */
const CROWDED = 0.25;

/** The values of every matrix of a batch, a column for each. */
export function BatchSpectrum({ task }: { task: TaskDescription }): VNode {
  const inspection = useInspection();
  const members = membersOf(inspection);
  const values = inspection.result?.values.re;
  return (
    <Panel name="spectrum batch" title={`${task.values.label} by matrix`} expandable>
      {values?.length && members.length > 0 ? (
        <Columns values={values} members={members} label={task.values.label} />
      ) : (
        <Placeholder>{values ? "There are none." : "Computing…"}</Placeholder>
      )}
    </Panel>
  );
}

interface Props {
  readonly values: Float64Array;
  readonly members: readonly BatchMember[];
  readonly label: string;
}

function Columns({ values, members, label }: Props): VNode {
  const [chosen, choose] = useMemberIndex();
  const zoom = useZoom("across", values);
  const domain = useMemo(() => fitDomain(values, "log"), [values]);
  const valuesOf = ({ first, count }: BatchMember): Float64Array =>
    values.subarray(first, first + count);
  const heightOf = (frame: Frame, value: number): number => frame.y.at(value || domain[0]);
  const indexAt = (frame: Frame, { x }: Point): number =>
    Math.max(0, Math.min(members.length - 1, Math.round(frame.x.valueAt(x)) - 1));

  const dots = (frame: Frame, wanted: (member: BatchMember, index: number) => boolean): string => {
    const points: [number, number][] = [];
    members.forEach((member, index) => {
      const x = frame.x.at(index + 1);
      if (x < 0 || x > frame.width || !wanted(member, index)) return;
      for (const value of valuesOf(member)) points.push([x, heightOf(frame, value)]);
    });
    return dotPath(points.length, (at) => points[at]);
  };
  const hint = (frame: Frame, pointer: Point): Hint => {
    const index = indexAt(frame, pointer);
    const member = members[index];
    const own = valuesOf(member);
    const range = `${formatNumber(own.at(-1) ?? 0)} to ${formatNumber(own.at(0) ?? 0)}`;
    return {
      x: frame.x.at(index + 1),
      y: heightOf(frame, own.at(0) ?? 0),
      title: `${nameOf(member, index)}, ${shapeOf(member)}`,
      lines: [range, `condition ${formatNumber(member.condition ?? Infinity)}`],
    };
  };
  return (
    <>
      <Plot
        description={`${label} of each of ${members.length} matrices`}
        x={{ kind: "index", domain: indexDomain(members.length), label: "Matrix" }}
        y={{ kind: "log", domain, label: "Value (log scale)" }}
        zoom={zoom}
        hint={hint}
        onPick={(frame, pointer) => choose(indexAt(frame, pointer))}
        onStep={(by) => choose(chosen + by)}
        marks={(frame) => (
          <g class={1 / (frame.x.at(1) - frame.x.at(0)) > CROWDED ? "crowded" : undefined}>
            <path class="dots every" d={dots(frame, () => true)} />
            <path class="dots failed" d={dots(frame, hasFailed)} />
            <path class="dots followed" d={dots(frame, (_, index) => index === chosen)} />
          </g>
        )}
      />
      <Legend>
        <Key shape="dot" colour="--series-2">
          {nameOf(members[chosen], chosen)}
        </Key>
        <Key shape="dot" colour="--series-1">
          The others; click to choose one
        </Key>
        {members.some(hasFailed) && (
          <Key shape="dot" colour="--bad">
            Failed a check
          </Key>
        )}
        {values.includes(0) && <span>Exact zeros sit on the floor</span>}
      </Legend>
    </>
  );
}
