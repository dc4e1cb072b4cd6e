import type { Failure } from "../../src/jobs/failure";
import type { Series } from "../../src/jobs/result";
import type { Contender, ResultSummary } from "../../src/jobs/worker/protocol";
import type { Differences } from "../../src/jobs/worker/queries/types";
import { findMethod, type Inspection } from "../host/inspection";

/** One row of a comparison. The first is the inspector's own result. */
export interface Entrant {
  /** Its place in the table, which gives it its colour in every plot. */
  readonly place: number;
  readonly label: string;
  readonly id?: string;
  readonly result?: ResultSummary;
  readonly failure?: Failure;
  readonly differences?: Differences;
}

export function listEntrants(
  inspection: Inspection,
  result: ResultSummary,
  differences: readonly Differences[] = [],
): Entrant[] {
  const { rivals, queue = [], names, catalogue } = inspection;
  const contenders = [...rivals, ...queue];
  const severalMatrices = contenders.some(({ other }) => other !== undefined);
  const severalMethods = contenders.some(({ method }) => method !== result.method);
  const titleOf = (method: string): string =>
    findMethod(catalogue, { task: result.task, method })?.title ?? method;
  const labelOf = ({ method, other = names[0] }: Contender): string =>
    [severalMatrices && other, (severalMethods || !severalMatrices) && titleOf(method)]
      .filter(Boolean)
      .join(" · ");
  return [
    { label: labelOf(result), result },
    ...rivals.map((rival, at) => ({
      ...rival,
      label: labelOf(rival),
      differences: differences[at],
    })),
    ...queue.map((waiting) => ({ label: labelOf(waiting) })),
  ].map((entrant, place) => ({ ...entrant, place }));
}

/** The last history of steps, as against a list by index; on a log axis, if there is such a one. */
export function historyOf({ trace }: ResultSummary): Series | undefined {
  const histories = trace.series.filter(({ step }) => step !== "Index");
  return histories.findLast(({ scale }) => scale === "log") ?? histories.at(-1);
}
