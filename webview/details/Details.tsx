import type { VNode } from "preact";
import { BatchTable } from "../batch/BatchTable";
import { membersOf } from "../batch/members";
import { leadingFactors } from "../factors/Answer";
import { Approximation, countTriplets } from "../factors/Approximation";
import { Entries } from "../factors/Entries";
import { Factors } from "../factors/Factors";
import { taskAtHand, useInspection } from "../host/inspection";
import { listFactors, listInputs } from "../pattern/matrices";
import { Statistics } from "../pattern/Statistics";
import { hasOneValue } from "../spectrum/settings";
import { Values } from "../values/Values";
import { Comments } from "./Comments";
import { type Tab, Tabs } from "./Tabs";

/** The tabs below the first screen. Without a result, the statistics are on that screen instead. */
export function Details(): VNode | null {
  const inspection = useInspection();
  const { result } = inspection;
  const task = taskAtHand(inspection);
  if (task?.id === "newton-pade") return null;
  const factors = listFactors(inspection);
  const leading = leadingFactors(inspection);
  const others = factors.filter(({ name }) => !leading?.some((shown) => shown.name === name));
  const matrices = [...factors, ...listInputs(inspection)];
  const tabs: Tab[] = [];
  const offer = (label: string, wanted: boolean, content: VNode): unknown =>
    wanted && tabs.push({ label, content });
  if (result) {
    offer("Batch", membersOf(inspection).length > 0, <BatchTable values={result.values.re} />);
    offer("Factors", others.length > 0, <Factors factors={others} />);
    offer("Approximation", countTriplets(inspection) > 0, <Approximation result={result} />);
  }
  offer("Entries", matrices.length > 0, <Entries matrices={matrices} />);
  if (task) {
    offer("Values", leading !== undefined && !hasOneValue(task), <Values task={task} />);
    offer("Statistics", matrices.length > 0, <Statistics />);
  }
  const commented = inspection.inputs.some(({ comments }) => comments.length > 0);
  offer("Comments", commented, <Comments />);
  return tabs.length > 0 ? <Tabs label="Details" tabs={tabs} /> : null;
}
