import { readFileSync } from "node:fs";
import { join } from "node:path";
import { startEngine } from "../engine/kernels/pool";

let started = false;

/** Starts the engine once on this thread, from the files that the build puts beside each bundle. */
export function loadEngine(folder?: string): void {
  if (started) return;
  const path = (name: string): string => join(folder ?? __dirname, name);
  const fused = readFileSync(path("kernels-fused.wasm"));
  const binary = WebAssembly.validate(fused) ? fused : readFileSync(path("kernels.wasm"));
  startEngine(new WebAssembly.Module(binary), path("pool-thread.js"));
  started = true;
}
