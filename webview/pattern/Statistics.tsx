import { groups } from "d3";
import type { VNode } from "preact";
import type { Statistic } from "../../src/jobs/statistics";
import { formatCount, formatNumber } from "../chart/format";
import { Panel, Placeholder } from "../controls/Panel";
import { useInspection } from "../host/inspection";
import { useQuery } from "../host/query";
import { listFactors, listInputs } from "./matrices";
import { useMatrixSelect } from "./MatrixSelect";

/** What can be told of a matrix without solving. */
export function Statistics(): VNode | null {
  const inspection = useInspection();
  const matrices = [...listInputs(inspection), ...listFactors(inspection)];
  const [matrix, select] = useMatrixSelect("Matrix described", matrices);
  const { reply, pending, failure } = useQuery("statistics", matrix?.subject);
  if (!matrix) return null;
  return (
    <Panel name="statistics" title="Statistics" actions={select}>
      {pending || !reply ? (
        <Placeholder>{pending ? "Computing…" : failure?.message}</Placeholder>
      ) : (
        <div class="statistics-groups">
          {groups(reply, ({ group }) => group).map(([group, statistics]) => (
            <div>
              <h3>{group}</h3>
              <dl>
                {statistics.map((statistic) => (
                  <div>
                    <dt>{statistic.label}</dt>
                    <dd>{formatStatistic(statistic)}</dd>
                  </div>
                ))}
              </dl>
            </div>
          ))}
        </div>
      )}
    </Panel>
  );
}

function formatStatistic({ value, unit }: Statistic): string {
  if (typeof value === "string") return value;
  if (unit !== "share") return unit === "count" ? formatCount(value) : formatNumber(value);
  // Nearly symmetric must not read as symmetric.
  return value < 1 && value > 0.999 ? "> 99.9%" : `${formatNumber(100 * value, 3)}%`;
}
