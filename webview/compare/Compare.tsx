import type { VNode } from "preact";
import { Button } from "../controls/controls";
import { Panel } from "../controls/Panel";
import { host } from "../host/connection";
import { useInspection } from "../host/inspection";
import { useQuery } from "../host/query";
import "./compare.css";
import { listEntrants } from "./entrants";
import { Histories, RelativeDifferences, Spectra } from "./plots";
import { Scores } from "./Scores";

/** The result beside those of other methods or matrices. */
export function Compare(): VNode | null {
  const inspection = useInspection();
  const { result, rivals, queue = [], task } = inspection;
  const ids = rivals.map(({ id }) => id);
  const { reply, pending } = useQuery("differences", result && ids.length > 0 ? ids : undefined);
  if (!result || !task || ids.length + queue.length === 0) return null;
  const entrants = listEntrants(inspection, result, pending ? undefined : reply);
  const close = (
    <Button
      kind="quiet"
      icon="close-all"
      title="Close Comparison"
      onClick={() => host.notify("dismiss", ids)}
    />
  );
  return (
    <div class="compare" aria-busy={pending}>
      <Panel name="compare-scores" title="Comparison" actions={close}>
        <Scores entrants={entrants} />
      </Panel>
      <Panel name="compare-spectra" title={`${task.values.label} compared`}>
        <Spectra entrants={entrants} task={task} />
      </Panel>
      <Panel name="compare-differences" title="Relative difference">
        <RelativeDifferences entrants={entrants} />
      </Panel>
      <Panel name="compare-histories" title="Convergence compared">
        <Histories entrants={entrants} />
      </Panel>
    </div>
  );
}
