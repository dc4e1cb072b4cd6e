import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Request } from "../../src/jobs/request";
import { formatCount } from "../chart/format";
import { Button } from "../controls/controls";
import { host } from "../host/connection";
import { isBusy, useInspection } from "../host/inspection";
import { formatTarget, parseTarget } from "../toolbar/target";
import { Notice } from "./Notice";

/** The warning of a subset that nobody asked for. It ends in flags, which here are buttons. */
export function isSubsetWarning(warning: string): boolean {
  return warning.startsWith("These are only ");
}

/** Says that a result holds only some of the values, and offers others. */
export function Subset(): VNode | null {
  const inspection = useInspection();
  const { result, request, task, inputs } = inspection;
  const [target, setTarget] = useState("");
  const [found, total = 0] = [result?.values.re.length ?? 0, result?.totalValues];
  if (!result || !request || !task || found === 0 || found >= total) return null;

  const k = Math.max(found, request.k ?? 0);
  const ask = (change: Partial<Request>): void => host.notify("run", { ...request, k, ...change });
  const end = (which: Request["which"]) => () => ask({ which, near: undefined });
  const askNear = (event: KeyboardEvent): void => {
    const near = event.key === "Enter" && parseTarget(target);
    if (near) ask({ which: undefined, near });
  };
  const more = Math.min(total, 2 * k);
  const actions = task.subsets && !inputs[0]?.absent && !isBusy(inspection) && (
    <>
      <Button title={`Compute ${formatCount(more)} values`} onClick={() => ask({ k: more })}>
        More
      </Button>
      {(request.which === "smallest" || request.near) && (
        <Button onClick={end("largest")}>Largest</Button>
      )}
      {request.which !== "smallest" && <Button onClick={end("smallest")}>Smallest</Button>}
      <input
        class="text-input"
        aria-label="Values near a target"
        title="Type a number, and press Enter"
        placeholder="Near…"
        value={target}
        onInput={(event) => setTarget(event.currentTarget.value)}
        onKeyDown={askNear}
      />
    </>
  );
  const chosen = request.near ? `nearest to ${formatTarget(request.near)}` : request.which;
  const share = `${formatCount(found)} of the ${formatCount(total)} ${task.values.label.toLowerCase()}`;
  const which = chosen && result.converged ? `: the ${chosen}` : "";
  const unasked = result.warnings.find(isSubsetWarning)?.replace(/\. .*/, ".");
  return (
    <Notice icon="filter" actions={actions}>
      {unasked ?? `Only ${share} ${found === 1 ? "is" : "are"} shown${which}.`}
    </Notice>
  );
}
