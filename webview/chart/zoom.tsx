import { type ComponentChildren, createContext, type VNode } from "preact";
import { useContext, useState } from "preact/hooks";
import { useRemembered } from "../host/remembered";
import type { Freedom, View } from "./view";

export interface Zoom {
  readonly freedom: Freedom;
  /** Nothing while the whole plot is in view. */
  readonly view?: View;
  show(view: View | undefined): void;
}

type Memory = readonly [view: View | undefined, keep: (view: View | undefined) => void];

const MemoryContext = createContext<Memory | undefined>(undefined);

/** The state of a `Plot` that pans and zooms. It starts afresh when `subject` changes. */
export function useZoom(freedom: Freedom, subject?: unknown): Zoom {
  const [state, setState] = useState<{ view?: View; subject?: unknown }>({});
  const [view, show]: Memory = useContext(MemoryContext) ?? [
    state.subject === subject ? state.view : undefined,
    (view) => setState({ view, subject }),
  ];
  return { freedom, view, show };
}

interface KeptProps {
  readonly name: string;
  /** Says what is plotted, in the same words after a reload. It replaces the plot's own subject. */
  readonly subject: string;
  readonly children: ComponentChildren;
}

/** Keeps the zoom of the one plot within it through a reload of the window. */
export function KeptZoom({ name, subject, children }: KeptProps): VNode {
  const [kept, keep] = useRemembered<{ view?: View; subject?: string }>(`${name}-zoom`, {});
  const view = kept.subject === subject ? kept.view : undefined;
  return (
    <MemoryContext.Provider value={[view, (view) => keep({ view, subject })]}>
      {children}
    </MemoryContext.Provider>
  );
}
