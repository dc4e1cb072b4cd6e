import { resolve } from "node:path";
import { pathToFileURL } from "node:url";

/** Real VS Code. Its script finds the project from its own place, so it cannot be bundled. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export async function openEditor(): Promise<any> {
  const script = pathToFileURL(resolve("scripts/editor/workbench.mjs")).href;
  return (await import(script)).openWorkbench();
}
