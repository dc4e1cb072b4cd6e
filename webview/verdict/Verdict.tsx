import type { ComponentChildren, VNode } from "preact";
import type { Failure } from "../../src/jobs/failure";
import { formatCount } from "../chart/format";
import { Button, Icon } from "../controls/controls";
import { host, isBusy, progressStore } from "../host/connection";
import { useInspection } from "../host/inspection";
import { useStore } from "../host/store";
import { Trust } from "./Trust";
import "./verdict.css";

/** Where the job stands: its progress, its failure, or how far its answer can be trusted. */
export function Verdict(): VNode {
  const inspection = useInspection();
  const { phase, failure, result, inputs } = inspection;
  const warnings = result?.warnings ?? inputs.flatMap((input) => input.warnings);
  return (
    <div class="verdict" aria-live="polite">
      {isBusy(inspection) && <Working />}
      {phase === "cancelled" && <Notice icon="circle-slash">Cancelled.</Notice>}
      {failure && <Refused failure={failure} />}
      {result && <Trust result={result} />}
      {warnings.map((warning) => (
        <Notice icon="warning" tone="caution">
          {warning}
        </Notice>
      ))}
    </div>
  );
}

interface NoticeProps {
  readonly icon: string;
  readonly tone?: string;
  readonly children: ComponentChildren;
}

function Notice({ icon, tone, children }: NoticeProps): VNode {
  return (
    <div class="notice">
      <Icon name={icon} tone={tone} />
      <p>{children}</p>
    </div>
  );
}

function Working(): VNode {
  const { phase } = useInspection();
  const progress = useStore(progressStore);
  const stage = progress?.stage ?? (phase === "reading" ? "Reading" : "Starting");
  const percent = progress?.fraction ? Math.round(100 * progress.fraction) : undefined;
  return (
    <div class="notice working">
      <Icon name="loading" tone="codicon-modifier-spin" />
      <p>{stage}…</p>
      <span class="muted" aria-hidden="true">
        {percent !== undefined && `${percent}%`}
      </span>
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
