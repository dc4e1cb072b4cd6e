/** The marks, keys and gestures that plots of values share, by index and in the plane. */
import { sum } from "d3";
import type { VNode } from "preact";
import { formatCount, plural } from "../chart/format";
import type { Frame } from "../chart/frame";
import { type Label, placeLabels } from "../chart/labels";
import { Key } from "../chart/Legend";
import { Dots, Labels } from "../chart/Marks";
import type { Locate } from "../chart/paths";
import type { Annotations, Clusters } from "./annotations";

/** With more clusters than this in view, their sizes are left to the tooltip. */
const MOST_LABELS = 24;

interface Props {
  readonly annotations: Annotations;
  readonly frame: Frame;
  /** Gives nothing for a value that is out of view. */
  readonly locate: Locate;
  readonly crowded: boolean;
  readonly children: VNode;
}

/** Puts clusters under the values' own marks, and doubts and the selection over them. */
export function Annotated({ annotations, frame, locate, crowded, children }: Props): VNode {
  const { clusters, doubtful, selection } = annotations;
  const chosen = selection.index === undefined ? undefined : locate(selection.index);
  const size = crowded ? "crowded" : "";
  return (
    <>
      {clusters && <Dots name="clustered" among={clusters.groups.flat()} locate={locate} />}
      {children}
      <Dots name={`doubtful ${size}`} among={doubtful} locate={locate} hollow />
      {clusters && <Labels labels={clusterLabels(clusters, frame, locate)} />}
      {chosen && <circle class="chosen" cx={chosen[0]} cy={chosen[1]} r={6.5} />}
    </>
  );
}

function clusterLabels({ groups }: Clusters, frame: Frame, locate: Locate): Label[] {
  const choices = groups.flatMap((group) => {
    const at = locate(group[group.length >> 1]);
    const text = `×${formatCount(group.length)}`;
    return at ? [[-14, 14].map((offset) => ({ x: at[0], y: at[1] + offset, text }))] : [];
  });
  // The largest clusters come first, and those that stand out from the rest keep their labels.
  const common = choices[MOST_LABELS]?.[0].text;
  return placeLabels(
    choices.slice(0, MOST_LABELS).filter(([{ text }]) => text !== common),
    frame,
  );
}

export function AnnotationKeys({ annotations }: { annotations: Annotations }): VNode {
  const { doubtful, clusters } = annotations;
  const clustered = sum(clusters?.groups ?? [], (group) => group.length);
  return (
    <>
      {doubtful.length > 0 && (
        <Key shape="ring" colour="--series-2">
          {formatCount(doubtful.length)} cannot be trusted
        </Key>
      )}
      {clusters && (
        <Key shape="dot" colour="--cluster">
          {clustered > 0
            ? `${formatCount(clustered)} values in ${plural(clusters.groups.length, "cluster")}`
            : "No clusters"}
          , to {clusters.digits} digits
        </Key>
      )}
    </>
  );
}
