// npm run papers [-- TOPIC...]: runs bench/papers/TOPIC.ts, or all of them, and rewrites their
// tables in docs/papers.md.
import { readdirSync } from "node:fs";
import { buildAll } from "./bundles.mjs";
import { runWithEngine } from "./with-engine.mjs";

const all = readdirSync("bench/papers").map((file) => file.replace(/\.ts$/, ""));
const wanted = process.argv.length > 2 ? process.argv.slice(2) : all;
const unknown = wanted.find((name) => !all.includes(name));
if (unknown) {
  console.error(`There is no topic "${unknown}". There are ${all.join(", ")}.`);
  process.exit(2);
}

await buildAll();
for (const name of wanted) {
  const statements = `
    import { topic } from "./bench/papers/${name}";
    import { publish } from "./bench/support/papers";
    publish("docs/papers.md", "${name}", topic);`;
  if (!(await runWithEngine(`papers/${name}`, statements))) process.exitCode = 1;
}
