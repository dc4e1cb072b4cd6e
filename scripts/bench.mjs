// npm run bench [-- NAME...]: runs bench/NAME.ts, or all of them, each in a process of its own.
// NAME:PART passes PART on, for a benchmark that can run one of its parts alone.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import { build } from "esbuild";
import { buildAll } from "./bundles.mjs";

const all = readdirSync("bench")
  .filter((file) => file.endsWith(".ts"))
  .map((file) => file.slice(0, -3));
const wanted = process.argv.length > 2 ? process.argv.slice(2) : all;

await buildAll();
console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}`);
for (const [name, ...parts] of wanted.map((word) => word.split(":"))) {
  if (!all.includes(name)) {
    console.error(`There is no benchmark "${name}". There are ${all.join(", ")}.`);
    process.exit(2);
  }
  const outfile = `dist/bench/${name}.js`;
  const contents = `
    import { resolve } from "node:path";
    import { run } from "./bench/${name}";
    import { setThreads } from "./src/engine/kernels/pool";
    import { loadEngine } from "./src/jobs/engine";
    loadEngine(resolve("dist"));
    setThreads(2);
    run(process.argv[2]);`;
  const options = { bundle: true, platform: "node", mainFields: ["module", "main"], outfile };
  const external = ["playwright-core", "@vscode/vsce"];
  await build({ ...options, external, stdin: { contents, resolveDir: "." } });
  const { status } = spawnSync(process.execPath, [outfile, ...parts], { stdio: "inherit" });
  if (status !== 0) process.exitCode = 1;
}
