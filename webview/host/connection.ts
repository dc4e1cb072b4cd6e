import { Channel, type Message } from "../../src/jobs/worker/link/channel";
import type { Progress } from "../../src/jobs/result";
import type { HostCalls, InspectorState, WebviewNotices } from "../../src/jobs/worker/protocol";
import { pack, unpack } from "../../src/jobs/worker/link/wire";
import { editor } from "./editor";
import { Store } from "./store";

export const stateStore = new Store<InspectorState | undefined>(undefined);
/** Apart from the state, so that a report redraws only the views that follow it. */
export const progressStore = new Store<Progress | undefined>(undefined);

export const host = new Channel<HostCalls, WebviewNotices>(
  (message) => editor.postMessage(pack(message)),
  { state: acceptState, progress: drawProgress },
);

window.addEventListener("message", (event) => host.receive(unpack(event.data) as Message));

export function acceptState(state: InspectorState): void {
  const { run, queue } = stateStore.value ?? {};
  if (state.run !== run || state.queue?.length !== queue?.length) progressStore.set(undefined);
  stateStore.set(state);
}

/** The host holds its next report back until this one is on the screen. */
function drawProgress(progress: Progress): Promise<void> {
  progressStore.set(progress);
  return new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
}
