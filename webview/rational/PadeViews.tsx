import type { VNode } from "preact";
import type { Place } from "../../src/engine/rational/cells";
import { Panel, Pending } from "../controls/Panel";
import { Convergence } from "../convergence/Convergence";
import { useInspection } from "../host/inspection";
import { useQuery } from "../host/query";
import { useRemembered } from "../host/remembered";
import { Approximant } from "./Approximant";
import { ContinuedFraction } from "./ContinuedFraction";
import { Graph } from "./Graph";
import { PadeTable } from "./PadeTable";
import { Poles } from "./Poles";
import "./rational.css";

/** The views of a Newton-Padé table, which all follow one chosen entry. */
export function PadeViews(): VNode {
  const { result } = useInspection();
  const { reply, failure, pending } = useQuery("padeGrid", result && null);
  const [chosen, choose] = useRemembered<Place | undefined>("pade-entry", undefined);
  if (!reply || pending) {
    return (
      <div class="views pade">
        <Panel name="pade-table" title="Table">
          <Pending failure={failure} />
        </Panel>
        <Convergence />
      </div>
    );
  }
  const { rows, blocks } = reply;
  const last = rows.length - 1;
  const cell =
    (chosen && rows[chosen[0]]?.[chosen[1]]) ?? rows[Math.ceil(last / 2)][Math.floor(last / 2)];
  return (
    <div class="views pade">
      <PadeTable grid={reply} chosen={cell} onChoose={choose} />
      <Approximant cell={cell} blocks={blocks} />
      <Graph place={cell.place} />
      <Poles place={cell.place} />
      <ContinuedFraction place={cell.place} />
      <Convergence />
    </div>
  );
}
