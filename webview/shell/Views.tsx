import type { VNode } from "preact";
import { Convergence } from "../convergence/Convergence";
import { useInspection } from "../host/inspection";
import { Pattern } from "../pattern/Pattern";
import { Spectrum } from "../spectrum/Spectrum";
import { Figures } from "../figures/Figures";
import { Values } from "../values/Values";

/** The views that have something to show. shell.css places them. */
export function Views(): VNode | null {
  const { inputs, task, phase, result } = useInspection();
  if (inputs.length === 0) return null;
  const solved = task !== undefined && (phase === "solving" || result !== undefined);
  return (
    <>
      <Figures />
      <div class={solved ? "views with-result" : "views"}>
        {solved && <Spectrum task={task} />}
        <Pattern />
        {solved && <Convergence />}
        {solved && <Values task={task} />}
      </div>
    </>
  );
}
