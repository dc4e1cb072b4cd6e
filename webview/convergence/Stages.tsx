import { greatest, max, sum } from "d3";
import type { VNode } from "preact";
import type { Progress, Stage } from "../../src/jobs/result";
import { formatSeconds } from "../chart/format";

interface Props {
  readonly stages: readonly Stage[];
  /** Given while the job runs. */
  readonly running?: Progress;
}

const describe = ({ label, seconds }: Stage): string => `${label}: ${formatSeconds(seconds)}`;

/** Where the time went: a bar with a part for each stage, and the running or longest stage in words. */
export function StageBar({ stages, running }: Props): VNode {
  const total = sum(stages, (stage) => stage.seconds);
  const named =
    stages.find(({ label }) => label === running?.stage) ??
    greatest(stages, (stage) => stage.seconds) ??
    stages[0];
  return (
    <span class="stages">
      <span class="stage-bar" role="img" aria-label={stages.map(describe).join(", ")}>
        {stages.map((stage) => (
          <span
            class={stage === named ? "named" : undefined}
            title={describe(stage)}
            style={{ flexGrow: stage.seconds / total }}
          />
        ))}
      </span>
      <span class="stage-name muted">
        {describe(named)} of {formatSeconds(total)}
      </span>
    </span>
  );
}

/** Every stage with its time, in order. */
export function StageTable({ stages, running }: Props): VNode {
  const longest = max(stages, (stage) => stage.seconds) || 1;
  return (
    <table class="stage-table" aria-label="Stages">
      <tbody>
        {stages.map(({ id, label, seconds }) => (
          <tr key={id}>
            <th scope="row">
              {label}
              {label === running?.stage && (
                <span class="muted"> {Math.floor(100 * running.fraction)}%</span>
              )}
            </th>
            <td class="share">
              <span style={{ width: `${(100 * seconds) / longest}%` }} />
            </td>
            <td>{formatSeconds(seconds)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
