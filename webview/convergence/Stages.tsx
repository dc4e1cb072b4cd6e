import { greatest, sum } from "d3";
import type { VNode } from "preact";
import type { Stage } from "../../src/jobs/result";
import { formatSeconds } from "../chart/format";

/** Where the time went: a bar with a part for each stage, and the longest stage in words. */
export function Stages({ stages }: { stages: readonly Stage[] }): VNode {
  const total = sum(stages, (stage) => stage.seconds);
  const longest = greatest(stages, (stage) => stage.seconds) ?? stages[0];
  const describe = ({ label, seconds }: Stage): string => `${label}: ${formatSeconds(seconds)}`;
  return (
    <div class="stages">
      <div class="stage-bar" role="img" aria-label={stages.map(describe).join(", ")}>
        {stages.map((stage) => (
          <span
            class={stage === longest ? "longest" : undefined}
            title={describe(stage)}
            style={{ flexGrow: stage.seconds / total }}
          />
        ))}
      </div>
      <p class="muted">
        {describe(longest)} of {formatSeconds(total)}
      </p>
    </div>
  );
}
