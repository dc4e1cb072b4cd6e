import type { VNode } from "preact";
import type { CatalogueDescription } from "../../src/jobs/catalogue/types";
import { Compare } from "../compare/Compare";
import { Details } from "../details/Details";
import { Figures } from "../figures/Figures";
import { stateStore } from "../host/connection";
import { InspectionContext } from "../host/inspection";
import { useStore } from "../host/store";
import { Toolbar } from "../toolbar/Toolbar";
import { Verdict } from "../verdict/Verdict";
import { Header } from "./Header";
import "./shell.css";
import { Views } from "./Views";

export function App({ catalogue }: { catalogue: CatalogueDescription }): VNode | null {
  const state = useStore(stateStore);
  if (!state) return null;
  const task = catalogue.tasks.find(({ id }) => id === state.request?.task);
  const read = state.inputs.length > 0;
  return (
    <InspectionContext.Provider value={{ ...state, catalogue, task }}>
      <main class="inspector" data-phase={state.phase}>
        <div class="first-screen">
          <Header />
          <Toolbar />
          <Verdict />
          <Compare />
          {read && <Figures />}
          {read && <Views />}
        </div>
        {read && <Details />}
      </main>
    </InspectionContext.Provider>
  );
}
