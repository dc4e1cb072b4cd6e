import { group } from "d3";
import { useMemo } from "preact/hooks";
import type { ResultSummary } from "../../src/jobs/worker/protocol";
import { formatCount, formatExact, formatNumber, outOf } from "../chart/format";
import { useQuery } from "../host/query";
import { type Selection, useSelection } from "./selection";
import type { Settings } from "./settings";

/** What the plots of a result's values mark on them. */
export interface Annotations {
  readonly selection: Selection;
  readonly bounds?: Float64Array;
  /** The indices of the values that cannot be trusted. */
  readonly doubtful: ArrayLike<number>;
  readonly clusters?: Clusters;
  readonly pending: boolean;
  /** A value with all its digits, and what is known of its accuracy. */
  describe(index: number): { title: string; lines: string[] };
}

export interface Clusters {
  readonly digits: number;
  /** The members of each cluster of two or more, the largest first. */
  readonly groups: readonly (readonly number[])[];
}

export function useAnnotations(result: ResultSummary, settings: Settings): Annotations {
  const { values, errorBounds, residuals, conditionNumbers } = result;
  const { digits, hideErrors } = settings;
  const doubts = useQuery("doubtful", errorBounds && null);
  const linked = useQuery("clusters", digits === undefined ? undefined : { digits });
  const members = useMemo(
    () => linked.reply && group(linked.reply.keys(), (at) => linked.reply?.[at]),
    [linked.reply],
  );
  const groups = useMemo(
    () =>
      members &&
      [...members.values()].filter(({ length }) => length > 1).sort((a, b) => b.length - a.length),
    [members],
  );
  const describe = (index: number): { title: string; lines: string[] } => {
    const lines = [formatExact(values.re[index], values.im?.[index])];
    if (errorBounds) lines.push(`error up to ${formatNumber(errorBounds[index], 2)}`);
    if (residuals) lines.push(`residual ${formatNumber(residuals[index], 2)}`);
    if (conditionNumbers) lines.push(`condition ${formatNumber(conditionNumbers[index], 3)}`);
    const company = members?.get(linked.reply?.[index])?.length ?? 1;
    if (company > 1) lines.push(`in a cluster of ${formatCount(company)}`);
    return { title: outOf(index + 1, values.re.length), lines };
  };
  return {
    selection: useSelection(result),
    bounds: hideErrors ? undefined : errorBounds,
    doubtful: doubts.reply ?? [],
    clusters: groups && digits !== undefined ? { digits, groups } : undefined,
    pending: doubts.pending || linked.pending,
    describe,
  };
}
