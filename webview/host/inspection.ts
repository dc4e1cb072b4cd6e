import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { CatalogueDescription, TaskDescription } from "../../src/jobs/catalogue/types";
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
