import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type {
  CatalogueDescription,
  MethodDescription,
  TaskDescription,
} from "../../src/jobs/catalogue/types";
import type { InspectorState } from "../../src/jobs/worker/protocol";

/** What every view may know. */
export interface Inspection extends InspectorState {
  readonly catalogue: CatalogueDescription;
  /** The task of the latest request. */
  readonly task?: TaskDescription;
}

export const InspectionContext = createContext<Inspection | undefined>(undefined);

export function useInspection(): Inspection {
  const inspection = useContext(InspectionContext);
  if (!inspection) throw new Error("A view was drawn outside the inspector.");
  return inspection;
}

export function findMethod(
  { methods }: CatalogueDescription,
  { task, method }: { readonly task: string; readonly method: string },
): MethodDescription | undefined {
  return methods.find((entry) => entry.task === task && entry.id === method);
}

/** A reload does not count: it gives way to whatever the user asks for. */
export function isBusy({ phase }: InspectorState): boolean {
  return phase === "reading" || phase === "solving";
}

/** The task whose result is shown or awaited, if there is one. */
export function taskAtHand(inspection: Inspection): TaskDescription | undefined {
  return isBusy(inspection) || inspection.result ? inspection.task : undefined;
}
