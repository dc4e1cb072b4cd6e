import type { VNode } from "preact";
import { BatchSpectrum } from "../batch/BatchSpectrum";
import { Convergence } from "../convergence/Convergence";
import { Answer, leadingFactors } from "../factors/Answer";
import { progressStore } from "../host/connection";
import { taskAtHand, useInspection } from "../host/inspection";
import { Pattern } from "../pattern/Pattern";
import { Statistics } from "../pattern/Statistics";
import { PadeViews } from "../rational/PadeViews";
import { hasOneValue } from "../spectrum/settings";
import { Spectrum } from "../spectrum/Spectrum";
import { Values } from "../values/Values";

/** The panels of the first screen. shell.css places them. */
export function Views(): VNode {
  const inspection = useInspection();
  const task = taskAtHand(inspection);
  if (task?.id === "newton-pade") return <PadeViews />;
  if (!task) {
    // The history of a solver that gave up shows why it did.
    const stalled = inspection.phase === "failed" && progressStore.value?.trace.series.length;
    return (
      <div class="views">
        <Pattern key="pattern" />
        {stalled ? <Convergence key="convergence" /> : <Statistics />}
      </div>
    );
  }
  const factors = leadingFactors(inspection);
  const Plotted = task.batchOf ? BatchSpectrum : Spectrum;
  return (
    <div class="views with-result">
      {factors ? <Answer factors={factors} /> : <Plotted task={task} />}
      <Pattern key="pattern" />
      <Convergence key="convergence" />
      {factors && !hasOneValue(task) ? <Spectrum task={task} /> : <Values task={task} />}
    </div>
  );
}
