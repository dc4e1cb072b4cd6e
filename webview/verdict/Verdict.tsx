import type { VNode } from "preact";
import type { Failure } from "../../src/jobs/failure";
import { capitalize, formatCount } from "../chart/format";
import { Button, Icon } from "../controls/controls";
import { host, progressStore } from "../host/connection";
import { isBusy, useInspection } from "../host/inspection";
import { useStore } from "../host/store";
import { Notice } from "./Notice";
import { isSubsetWarning, Subset } from "./Subset";
import { Trust } from "./Trust";
import "./verdict.css";

/** Where the job stands: its progress, its failure, or how far its answer can be trusted. */
export function Verdict(): VNode {
  const inspection = useInspection();
  const { phase, failure, result, inputs, stale } = inspection;
  const warnings =
    result?.warnings.filter((warning) => !isSubsetWarning(warning)) ??
    inputs.flatMap((input) => input.warnings);
  return (
    <div class="verdict" aria-live="polite">
      {(isBusy(inspection) || phase === "reloading") && <Working />}
      {phase === "cancelled" && <Notice icon="circle-slash">Cancelled.</Notice>}
      {failure && <Refused failure={failure} />}
      {stale && <Stale />}
      {result && <Trust result={result} />}
      <Subset />
      {warnings.map((warning) => (
        <Notice icon="warning" tone="caution">
          {warning}
        </Notice>
      ))}
    </div>
  );
}

function Stale(): VNode {
  const { request } = useInspection();
  const again = <Button onClick={() => host.notify("run", request)}>Run Again</Button>;
  return (
    <Notice icon="history" tone="caution" actions={again}>
      <b>Stale.</b> The matrix has changed since this result was computed.
    </Notice>
  );
}

function Working(): VNode {
  const { phase } = useInspection();
  const progress = useStore(progressStore);
  const stage = progress?.stage ?? (phase === "solving" ? "Starting" : capitalize(phase));
  const percent = progress?.fraction ? Math.round(100 * progress.fraction) : undefined;
  return (
    <div class="notice working">
      <Icon name="loading" tone="codicon-modifier-spin" />
      <p>{stage}…</p>
      <span class="muted" aria-hidden="true">
        {percent !== undefined && `${percent}%`}
      </span>
      {progress?.stoppable && (
        <Button
          title="Stop, and keep what has converged"
          onClick={() => host.notify("stop", undefined)}
        >
          Stop
        </Button>
      )}
      <div
        role="progressbar"
        aria-label={stage}
        aria-valuenow={percent}
        style={{ width: `${percent ?? 0}%` }}
      />
    </div>
  );
}

function Refused({ failure }: { failure: Failure }): VNode {
  const { names, request } = useInspection();
  const { message, line, keys, input } = failure;
  const file = names.length > 1 && input !== undefined ? `${names[input]}: ` : "";
  return (
    <div class="notice failure" role="alert">
      <Icon name={keys ? "question" : "error"} tone={keys ? "caution" : "bad"} />
      <p>
        {file}
        {message}
      </p>
      {line !== undefined && (
        <Button onClick={() => host.notify("revealFailure", undefined)}>
          Go to Line {formatCount(line)}
        </Button>
      )}
      {keys && <Button onClick={() => host.notify("run", request)}>Choose…</Button>}
    </div>
  );
}
