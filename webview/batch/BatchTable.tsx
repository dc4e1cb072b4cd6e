import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import type { BatchMember } from "../../src/jobs/result";
import { formatCount, formatNumber } from "../chart/format";
import { Icon } from "../controls/controls";
import { Panel } from "../controls/Panel";
import { Grid } from "../grid/Grid";
import { useInspection } from "../host/inspection";
import { shapeOf } from "../pattern/matrices";
import { hasFailed, membersOf, nameOf, useMemberIndex } from "./members";

type Column = (member: BatchMember, values: Float64Array, index: number) => ComponentChildren;

const COLUMN_WIDTH = 124;
const orDash = (value?: number): string => (value === undefined ? "–" : formatNumber(value));

const COLUMNS: Readonly<Record<string, Column>> = {
  Matrix: (member, _, index) => <span title={member.name}>{nameOf(member, index)}</span>,
  Shape: shapeOf,
  Largest: (_, values) => orDash(values.at(0)),
  Smallest: (_, values) => orDash(values.at(-1)),
  Condition: ({ count, condition }) => orDash(count > 0 ? (condition ?? Infinity) : undefined),
  Sweeps: ({ sweeps }) => formatCount(sweeps),
  "Residual ratio": ({ residual }) => orDash(residual),
  Checks: (member) => (
    <>
      {hasFailed(member) && <Icon name="error" tone="bad" />} {verdictOf(member)}
    </>
  ),
};

function verdictOf({ passed, converged }: BatchMember): string {
  if (!converged) return "Unconverged";
  return passed === undefined ? "–" : passed ? "Passed" : "Failed";
}

/** A row for each matrix of a batch. */
export function BatchTable({ values }: { values: Float64Array }): VNode {
  const members = membersOf(useInspection());
  const [row, choose] = useMemberIndex();
  const [col, setCol] = useState(0);
  const columns = Object.values(COLUMNS);
  return (
    <Panel name="entries batch-table" title="Matrices">
      <Grid
        label="The matrices of the batch"
        rows={members.length}
        cols={columns.length}
        columnWidth={COLUMN_WIDTH}
        headings={Object.keys(COLUMNS)}
        cell={(row, col) => {
          const { first, count } = members[row];
          return columns[col](members[row], values.subarray(first, first + count), row);
        }}
        cursor={{ row, col }}
        onCursor={({ row, col }) => {
          choose(row);
          setCol(col);
        }}
      />
    </Panel>
  );
}
