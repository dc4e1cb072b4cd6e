import type { VNode } from "preact";
import type { TaskDescription } from "../../src/jobs/catalogue/types";
import { Panel, Placeholder } from "../controls/Panel";
import { useInspection } from "../host/inspection";
import { IndexPlot } from "./IndexPlot";
import { PlanePlot } from "./PlanePlot";
import "./spectrum.css";

export function Spectrum({ task }: { task: TaskDescription }): VNode {
  return (
    <Panel name="spectrum" title={task.values.label}>
      <Content values={task.values} />
    </Panel>
  );
}

function Content({ values: { label, scale } }: Pick<TaskDescription, "values">): VNode {
  const { result } = useInspection();
  if (!result) return <Placeholder>Computing…</Placeholder>;
  const { re, im } = result.values;
  if (re.length === 0) return <Placeholder>There are none.</Placeholder>;
  if (im?.some((part) => part !== 0)) return <PlanePlot label={label} re={re} im={im} />;
  const logarithmic = scale === "log" && re.every((x) => x >= 0) && re.some((x) => x > 0);
  const kind = logarithmic ? "log" : "linear";
  return <IndexPlot label={label} values={re} kind={kind} threshold={result.rankThreshold} />;
}
