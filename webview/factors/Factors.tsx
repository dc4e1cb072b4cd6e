import type { VNode } from "preact";
import type { Colouring } from "../../src/jobs/worker/queries/picture-types";
import { useRemembered } from "../host/remembered";
import { ColourSelect } from "../pattern/ColourKey";
import type { Pictured } from "../pattern/matrices";
import { HeatMap } from "./HeatMap";

/** Matrices of the result, side by side. */
export function Factors({ factors }: { factors: readonly Pictured[] }): VNode {
  const [colouring, setColouring] = useRemembered<Colouring>("factor-colouring", "magnitude");
  const field = factors.some((factor) => factor.field === "complex") ? "complex" : "real";
  return (
    <>
      <div class="detail-controls">
        <span class="muted">Colour by</span>
        <ColourSelect field={field} value={colouring} onChange={setColouring} />
      </div>
      <div class="heat-maps">
        {factors.map((factor) => (
          <HeatMap key={factor.name} matrix={factor} colouring={colouring} />
        ))}
      </div>
    </>
  );
}
