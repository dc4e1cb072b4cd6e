import { useState } from "preact/hooks";
import type { Freedom, View } from "./view";

export interface Zoom {
  readonly freedom: Freedom;
  /** Nothing while the whole plot is in view. */
  readonly view?: View;
  show(view: View | undefined): void;
}

/** The state of a `Plot` that pans and zooms. It starts afresh when `subject` changes. */
export function useZoom(freedom: Freedom, subject?: unknown): Zoom {
  const [state, setState] = useState<{ view?: View; subject?: unknown }>({});
  return {
    freedom,
    view: state.subject === subject ? state.view : undefined,
    show: (view) => setState({ view, subject }),
  };
}
