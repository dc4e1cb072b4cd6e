import type { VNode } from "preact";
import type { Envelope } from "../../src/engine/structure/outline";
import { useChosenMember } from "../batch/members";
import { formatCount } from "../chart/format";
import { KeptZoom } from "../chart/zoom";
import { Button } from "../controls/controls";
import { Panel, Placeholder } from "../controls/Panel";
import { useInspection } from "../host/inspection";
import { useQuery } from "../host/query";
import { useRemembered } from "../host/remembered";
import { ColourSelect, usePatternColouring } from "./ColourKey";
import { idOf, listFactors, listInputs, shapeOf } from "./matrices";
import { useMatrixSelect } from "./MatrixSelect";
import { PatternPlot } from "./PatternPlot";

/** Where the nonzeros lie, in an input or in a factor. */
export function Pattern(): VNode {
  const inspection = useInspection();
  const member = useChosenMember();
  const matrices = member ? [member] : [...listInputs(inspection), ...listFactors(inspection)];
  const [matrix, select] = useMatrixSelect("Matrix shown", matrices);
  const [colouring, setColouring] = usePatternColouring();
  const [outlined, setOutlined] = useRemembered("pattern-outlined", true);
  const [reordered, setReordered] = useRemembered("pattern-reordered", false);
  const { reply, pending, failure } = useQuery(
    "reordering",
    reordered ? matrix?.subject : undefined,
  );
  if (!matrix) {
    return (
      <Panel name="pattern" title="Pattern">
        <Placeholder>This result was saved without its matrix.</Placeholder>
      </Panel>
    );
  }
  const actions = (
    <>
      <div class="pattern-selects">
        {select}
        <ColourSelect field={matrix.field} value={colouring} onChange={setColouring} />
      </div>
      <Button
        kind="quiet"
        icon="symbol-ruler"
        title="Outline the Band and Profile"
        pressed={outlined}
        onClick={() => setOutlined(!outlined)}
      />
      <Button
        kind="quiet"
        title="Reorder by Reverse Cuthill–McKee"
        pressed={reordered}
        onClick={() => setReordered(!reordered)}
      >
        RCM
      </Button>
    </>
  );
  // Until the ordering is known, the matrix stays as it is, and can still be zoomed.
  const change = pending ? undefined : reply;
  const shown = change ? { ...matrix, subject: { reordered: matrix.subject } } : matrix;
  return (
    <Panel name="pattern" title="Pattern" actions={actions} expandable>
      <KeptZoom name="pattern" subject={`${idOf(matrix)} ${shapeOf(matrix)}`}>
        <PatternPlot key={idOf(matrix)} matrix={shown} colouring={colouring} outlined={outlined}>
          {reordered && (
            <span class="reordering" role="status" aria-busy={pending}>
              {change ? describeChange(change) : pending ? "Reordering…" : failure?.message}
            </span>
          )}
        </PatternPlot>
      </KeptZoom>
    </Panel>
  );
}

function describeChange({ before, after }: Record<"before" | "after", Envelope>): string {
  const change = (measure: (envelope: Envelope) => number): string =>
    [before, after].map((envelope) => formatCount(measure(envelope))).join(" → ");
  const bandwidth = change((each) => Math.max(each.lowerBandwidth, each.upperBandwidth));
  return `Reordered: bandwidth ${bandwidth}, profile ${change(({ profile }) => profile)}`;
}
