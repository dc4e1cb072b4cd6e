import type { VNode } from "preact";
import { BatchSpectrum } from "../batch/BatchSpectrum";
import { Convergence } from "../convergence/Convergence";
import { Details } from "../details/Details";
import { isBusy, progressStore } from "../host/connection";
import { useInspection } from "../host/inspection";
import { Pattern } from "../pattern/Pattern";
import { Statistics } from "../pattern/Statistics";
import { PadeViews } from "../rational/PadeViews";
import { Spectrum } from "../spectrum/Spectrum";
import { Figures } from "../figures/Figures";
import { Values } from "../values/Values";

/** The views that have something to show. shell.css places them. */
export function Views(): VNode | null {
  const inspection = useInspection();
  const { inputs, task, phase, result } = inspection;
  if (inputs.length === 0) return null;
  const solved = task !== undefined && (isBusy(inspection) || result !== undefined);
  if (solved && task.id === "newton-pade") {
    return (
      <>
        <Figures />
        <PadeViews />
      </>
    );
  }
  // The history of a solver that gave up shows why it did.
  const stalled = phase === "failed" && Boolean(progressStore.value?.trace.series.length);
  return (
    <>
      <Figures />
      <div class={solved ? "views with-result" : "views"}>
        {solved && (task.batchOf ? <BatchSpectrum task={task} /> : <Spectrum task={task} />)}
        <Pattern />
        {solved || stalled ? <Convergence /> : <Statistics />}
        {solved && <Values task={task} />}
      </div>
      <Details solved={solved} />
    </>
  );
}
