import type { ResultSummary } from "../../src/jobs/worker/protocol";
import { Store, useStore } from "../host/store";

/** The value whose details are shown. The plots and the list share it. */
export interface Selection {
  readonly index?: number;
  choose(index: number | undefined): void;
  /** Moves so many places along, or starts from the nearer end. */
  step(by: number): void;
}

const store = new Store<{ run?: number; index?: number }>({});

export function useSelection({ run, values }: ResultSummary): Selection {
  const held = useStore(store);
  const index = held.run === run ? held.index : undefined;
  const last = values.re.length - 1;
  const choose = (chosen: number | undefined): void => store.set({ run, index: chosen });
  const from = (by: number): number => index ?? (by > 0 ? -1 : last + 1);
  return { index, choose, step: (by) => choose(Math.max(0, Math.min(last, from(by) + by))) };
}
