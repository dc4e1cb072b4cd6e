import { range } from "d3";
import type { VNode } from "preact";
import { CurveKeys, Curves } from "../chart/Curves";
import { formatCount, formatExact, plural } from "../chart/format";
import { Legend } from "../chart/Legend";
import type { Kind } from "./settings";

export const MOST_COLUMNS = 32;

interface Props {
  readonly title: string;
  /** One column after another. */
  readonly values: Float64Array;
  readonly cols: number;
  readonly kind: Kind;
}

/** The solutions for several right-hand sides, a curve for each. */
export function ColumnsPlot({ title, values, cols, kind }: Props): VNode {
  const rows = values.length / cols;
  const heights = kind === "log" ? values.map(Math.abs) : values;
  const names = range(cols).map((col) => `Column ${col + 1}`);
  return (
    <>
      <Curves
        description={`${title}: ${cols} columns of ${plural(rows, "entry", "entries")}`}
        steps={range(1, rows + 1)}
        last={rows}
        curves={range(cols).map((col) => heights.subarray(col * rows, (col + 1) * rows))}
        kind={kind}
        xLabel="Row"
        yLabel={kind === "log" ? "|Value|" : "Value"}
        describe={(col, row) => ({
          title: `Row ${formatCount(row + 1)}, column ${col + 1}`,
          lines: [formatExact(values[row + col * rows])],
        })}
      />
      <Legend>
        <CurveKeys names={names} />
      </Legend>
    </>
  );
}
