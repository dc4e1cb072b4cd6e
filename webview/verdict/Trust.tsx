import type { VNode } from "preact";
import type { Check } from "../../src/jobs/result";
import type { ResultSummary } from "../../src/jobs/worker/protocol";
import { formatNumber, formatSeconds, labelOf, plural } from "../chart/format";
import { Icon } from "../controls/controls";
import { findMethod, useInspection } from "../host/inspection";
import { useQuery } from "../host/query";

/** One sentence on how far the answer can be trusted, which expands into the evidence. */
export function Trust({ result }: { result: ResultSummary }): VNode {
  const { checks, reason, seconds, threads } = result;
  const { catalogue, stale } = useInspection();
  const method = findMethod(catalogue, result);
  const failed = checks.list.filter((check) => !check.passed).length;
  const doubtful = useQuery("doubtful", result.errorBounds && null).reply?.length;
  const passedIcon = doubtful
    ? { name: "warning", tone: "caution" }
    : { name: "pass-filled", tone: "good" };
  const icon = checks.passed ? passedIcon : { name: "error", tone: "bad" };
  // A line may break at a hyphen, but not at a minus sign.
  const sentence = checks.summary.replace(/(?<=\de)-(?=\d)/g, "−");
  return (
    <details class="trust" data-passed={String(checks.passed)}>
      <summary class="notice">
        <Icon name={icon.name} tone={stale ? "muted" : icon.tone} />
        <span class={stale ? "sentence muted" : "sentence"}>{sentence}</span>
        <span class="tally muted">
          {plural(checks.list.length, "check")}
          {failed > 0 && `, ${failed} failed`}
        </span>
        <Icon name="chevron-right" />
      </summary>
      <div class="evidence">
        <Checks list={checks.list} />
        <p>
          <b>{method?.title ?? result.method}</b>
          {method && <span class="muted"> ({method.source})</span>}. {reason}
        </p>
        <p class="muted">
          Read {formatSeconds(seconds.read)} · Solve {formatSeconds(seconds.solve)} · Verify{" "}
          {formatSeconds(seconds.verify)} · {plural(threads, "thread")}
        </p>
      </div>
    </details>
  );
}

function Checks({ list }: { list: readonly Check[] }): VNode {
  return (
    <table class="checks">
      <thead>
        <tr>
          <th>Check</th>
          <th>Measures</th>
          <th class="amount">Value</th>
          <th class="amount">Bound</th>
        </tr>
      </thead>
      <tbody>
        {list.map(({ name, measures, value, bound, passed }) => (
          <tr>
            <th scope="row">
              <span role="img" aria-label={passed ? "Passed" : "Failed"}>
                <Icon name={passed ? "check" : "close"} tone={passed ? "good" : "bad"} />
              </span>
              {labelOf(name)}
            </th>
            <td class="muted">{measures}</td>
            <td class="amount number">{formatNumber(value, 3)}</td>
            <td class="amount number muted">{formatNumber(bound, 3)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
