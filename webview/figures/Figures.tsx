import type { VNode } from "preact";
import type { InputSummary, ResultSummary } from "../../src/jobs/worker/protocol";
import { formatCount, formatNumber, formatSeconds } from "../chart/format";
import { type Inspection, useInspection } from "../host/inspection";
import "./figures.css";

type Figure = readonly [label: string, value: string | undefined];

/** The few numbers that people look for first: of the result, or else of the matrix. */
export function Figures(): VNode {
  const { result, inputs, catalogue } = useInspection();
  const figures = result ? ofResult(result, catalogue) : ofMatrix(inputs[0]);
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

function ofResult(result: ResultSummary, { methods }: Inspection["catalogue"]): Figure[] {
  const { rank, condition, totalValues, matrix, facts = [] } = result;
  const found = result.values.re.length;
  const partial = totalValues !== undefined && totalValues > found;
  const method = methods.find(({ task, id }) => task === result.task && id === result.method);
  const outOf = (part: number, whole: number): string =>
    `${formatCount(part)} of ${formatCount(whole)}`;
  return [
    ["Values found", partial ? outOf(found, totalValues) : undefined],
    ["Rank", rank === undefined ? rank : outOf(rank, Math.min(matrix.rows, matrix.cols))],
    ["Condition number", condition === undefined ? condition : formatNumber(condition)],
    ...facts.map(({ label, value }): Figure => [label, formatFact(value)]),
    ["Method", method?.title ?? result.method],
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
