import type { VNode } from "preact";
import type { InputSummary, ResultSummary } from "../../src/jobs/worker/protocol";
import { formatCount, formatNumber, formatSeconds, outOf } from "../chart/format";
import { findMethod, type Inspection, useInspection } from "../host/inspection";
import { hasOneValue } from "../spectrum/settings";
import "./figures.css";

export type Figure = readonly [label: string, value: string | undefined];

/** The few numbers that people look for first: of the result, or else of the matrix. */
export function Figures(): VNode {
  const inspection = useInspection();
  const { result, inputs } = inspection;
  return <FigureList figures={result ? ofResult(result, inspection) : ofMatrix(inputs[0])} />;
}

/** Those without a value are left out. */
export function FigureList({ figures }: { figures: readonly Figure[] }): VNode {
  return (
    <dl class="figures">
      {figures
        .filter(([, value]) => value !== undefined)
        .map(([label, value]) => (
          <div>
            <dt>{label}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}

function ofResult(result: ResultSummary, { catalogue, task }: Inspection): Figure[] {
  const { values, rank, condition, totalValues, matrix, facts = [] } = result;
  const found = values.re.length;
  const partial = totalValues !== undefined && totalValues > found;
  const lone: Figure[] =
    task && hasOneValue(task) ? [[task.values.label, formatNumber(values.re[0])]] : [];
  return [
    ...lone,
    ["Values found", partial ? outOf(found, totalValues) : undefined],
    ["Rank", rank === undefined ? rank : outOf(rank, Math.min(matrix.rows, matrix.cols))],
    ["Condition number", condition === undefined ? condition : formatNumber(condition)],
    ...facts.map(({ label, value }): Figure => [label, formatFact(value)]),
    ["Method", findMethod(catalogue, result)?.title ?? result.method],
    ["Solved in", formatSeconds(result.seconds.solve)],
  ];
}

function formatFact(value: number | string): string {
  if (typeof value === "string") return value;
  return Number.isSafeInteger(value) ? formatCount(value) : formatNumber(value);
}

function ofMatrix(input: InputSummary): Figure[] {
  return [
    ["Frobenius norm", formatNumber(input.frobenius)],
    ["Lower bandwidth", formatCount(input.lowerBandwidth)],
    ["Upper bandwidth", formatCount(input.upperBandwidth)],
    ["Profile", formatCount(input.profile)],
    ["NaN or infinite", input.nonfinite > 0 ? formatCount(input.nonfinite) : undefined],
  ];
}
