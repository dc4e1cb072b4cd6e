import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Block } from "../../src/engine/rational/cells";
import type { PadeCell } from "../../src/jobs/worker/queries/rational-types";
import { Button } from "../controls/controls";
import { Panel, Pending } from "../controls/Panel";
import { host } from "../host/connection";
import { useQuery } from "../host/query";
import { ExactToggle, Formula, Quotient, Sum } from "./Formula";
import { describeBlock, nameOf } from "./naming";

export function Approximant({ cell, blocks }: { cell: PadeCell; blocks: readonly Block[] }): VNode {
  const [exact, setExact] = useState<boolean>();
  const { reply, failure, pending } = useQuery("padeFormula", { place: cell.place, exact });
  const actions = reply && (
    <>
      <ExactToggle exact={reply.exact} onChange={setExact} />
      <Button
        kind="quiet"
        icon="copy"
        title="Copy the Exact Formula"
        onClick={() => host.notify("copy", reply.source)}
      />
    </>
  );
  return (
    <Panel name="pade-approximant" title="Approximant" actions={actions}>
      {reply ? (
        <div aria-live="polite">
          <Formula label="The approximant" busy={pending}>
            <span class="subject">
              {nameOf(cell.place)} {reply.exact ? "=" : "≈"}
            </span>
            {reply.q.join() === "1" ? (
              <Sum terms={reply.p} />
            ) : (
              <Quotient above={reply.p} below={reply.q} />
            )}
          </Formula>
          <p class="remark muted">
            {describeBlock(cell, blocks)}.
            {reply.unattainable.length > 0 &&
              ` Both parts vanish at z = ${reply.unattainable.join(", ")}, so it need not fit the data there.`}
          </p>
        </div>
      ) : (
        <Pending failure={failure} />
      )}
    </Panel>
  );
}
