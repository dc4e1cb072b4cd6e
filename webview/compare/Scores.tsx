import { greatest } from "d3";
import type { VNode } from "preact";
import type { ResultSummary } from "../../src/jobs/worker/protocol";
import { formatCount, formatNumber, formatSeconds, labelOf } from "../chart/format";
import { Button, Icon } from "../controls/controls";
import { host } from "../host/connection";
import { type Entrant, historyOf } from "./entrants";
import { EntrantKey } from "./Overlay";

const COLUMNS = ["Time", "Iterations", "Checks", "Closest to its bound", "Largest difference"];

/** A row for each entrant. In a narrow window, each cell carries its own heading. */
export function Scores({ entrants }: { entrants: readonly Entrant[] }): VNode {
  return (
    <table class="scores">
      <thead>
        <tr>
          <th>Result</th>
          {COLUMNS.map((column) => (
            <th>{column}</th>
          ))}
          <td />
        </tr>
      </thead>
      <tbody>
        {entrants.map((entrant) => (
          <Row key={entrant.id ?? entrant.place} entrant={entrant} />
        ))}
      </tbody>
    </table>
  );
}

function Row({ entrant }: { entrant: Entrant }): VNode {
  const { id, label, result, failure } = entrant;
  return (
    <tr>
      <th scope="row">
        <EntrantKey {...entrant} />
      </th>
      {result ? (
        cellsOf(result, entrant).map((cell, at) => <td data-heading={COLUMNS[at]}>{cell}</td>)
      ) : (
        <td colSpan={COLUMNS.length} class={failure ? "remark" : "remark muted"}>
          {failure && <Icon name="error" tone="bad" />}
          {failure?.message ?? "Waiting…"}
        </td>
      )}
      <td class="remove">
        {id && (
          <Button
            kind="quiet"
            icon="close"
            title={`Remove ${label}`}
            onClick={() => host.notify("dismiss", [id])}
          />
        )}
      </td>
    </tr>
  );
}

function cellsOf(result: ResultSummary, { place, differences }: Entrant): (VNode | string)[] {
  const { seconds, factors, trace, checks } = result;
  const series = historyOf(result);
  const steps = series && (trace.counts[series.id] ?? series.steps.at(-1));
  const tightest = greatest(checks.list, ({ value, bound }) => (value === 0 ? 0 : value / bound));
  const passed = checks.list.filter((check) => check.passed).length;
  const noted = (figure: string, note?: string | false): VNode => (
    <>
      {figure} {note && <span class="muted">{note}</span>}
    </>
  );
  const largest = differences?.largest === undefined ? "–" : formatNumber(differences.largest, 2);
  return [
    noted(formatSeconds(seconds.solve), factors.length === 0 && "values only"),
    steps === undefined ? "–" : noted(formatCount(steps), series?.title),
    <span title={checks.summary}>
      <Icon name={checks.passed ? "check" : "close"} tone={checks.passed ? "good" : "bad"} />
      {result.converged ? `${passed} of ${checks.list.length} passed` : "Not converged"}
    </span>,
    tightest
      ? noted(
          `${formatNumber(tightest.value, 2)} of ${formatNumber(tightest.bound, 2)}`,
          labelOf(tightest.name),
        )
      : "–",
    place === 0 ? <span class="muted">reference</span> : largest,
  ];
}
