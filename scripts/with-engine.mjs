import { spawnSync } from "node:child_process";
import { build } from "esbuild";

/**
 * Bundles TypeScript `statements` as dist/NAME.js, and runs them in a process of their own, with
 * the engine started on two threads. They import from the project's root. Call `buildAll` first.
 */
export async function runWithEngine(name, statements, words = []) {
  const outfile = `dist/${name}.js`;
  const contents = `
    import { resolve } from "node:path";
    import { setThreads } from "./src/engine/kernels/pool";
    import { loadEngine } from "./src/jobs/engine";
    loadEngine(resolve("dist"));
    setThreads(2);
    ${statements}`;
  const options = { bundle: true, platform: "node", mainFields: ["module", "main"], outfile };
  const external = ["playwright-core", "@vscode/vsce"];
  await build({ ...options, external, stdin: { contents, resolveDir: "." } });
  return spawnSync(process.execPath, [outfile, ...words], { stdio: "inherit" }).status === 0;
}
