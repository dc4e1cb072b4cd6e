// npm run bench [-- NAME...]: runs bench/NAME.ts, or all of them, each in a process of its own.
// NAME:PART passes PART on, for a benchmark that can run one of its parts alone.
import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import { buildAll } from "./bundles.mjs";
import { runWithEngine } from "./with-engine.mjs";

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
  const statements = `import { run } from "./bench/${name}"; run(process.argv[2]);`;
  if (!(await runWithEngine(`bench/${name}`, statements, parts))) process.exitCode = 1;
}
