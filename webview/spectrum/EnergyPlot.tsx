import type { ComponentChildren, VNode } from "preact";
import { formatCount } from "../chart/format";
import type { Frame } from "../chart/frame";
import { placeLabels } from "../chart/labels";
import { Key } from "../chart/Legend";
import { Dots, Labels } from "../chart/Marks";
import type { Locate } from "../chart/paths";
import { Pending } from "../controls/Panel";
import { useQuery } from "../host/query";
import { IndexPlot } from "./IndexPlot";
import type { Kind } from "./settings";

const PERCENTAGES = [90, 99, 99.9];

/** The share of Σ|value|² in the k largest values. A log axis shows the share that they leave out. */
export function EnergyPlot({
  kind,
  children,
}: {
  kind: Kind;
  children?: ComponentChildren;
}): VNode {
  const { reply, failure } = useQuery("energy", null);
  if (!reply) return <Pending failure={failure} />;
  const { captured, remaining } = reply;
  const milestones = PERCENTAGES.map((percentage) => ({
    text: `${percentage}%`,
    index: captured.findIndex((share) => 100 * share >= percentage),
  })).filter(({ index }, at, all) => index >= 0 && index !== all[at + 1]?.index);
  const marks = (frame: Frame, locate: Locate): VNode => {
    const choices = milestones.map(({ index, text }) => {
      const [x, y] = locate(index) ?? [NaN, NaN];
      return [0, 20, -20].flatMap((dx) => [14, -14].map((dy) => ({ x: x + dx, y: y + dy, text })));
    });
    return (
      <>
        <Dots name="milestones" among={milestones.map(({ index }) => index)} locate={locate} />
        <Labels labels={placeLabels(choices, frame)} />
      </>
    );
  };
  return (
    <IndexPlot
      title="Cumulative energy"
      xLabel="Largest values kept"
      yLabel={kind === "log" ? "Share left out" : "Share of Σ|value|²"}
      values={kind === "log" ? remaining : captured}
      kind={kind}
      marks={marks}
    >
      {children}
      {milestones.length > 0 && (
        <Key shape="dot" colour="--series-3">
          {milestones.map(({ text, index }) => `${text} in ${formatCount(index + 1)}`).join(", ")}
        </Key>
      )}
    </IndexPlot>
  );
}
