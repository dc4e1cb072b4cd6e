import { build } from "esbuild";
import { buildEditor } from "./editor/bundles.mjs";
import { buildKernels, poolThreadEntry } from "./kernels.mjs";

const common = { bundle: true, sourcemap: true, logLevel: "warning", outdir: "dist" };
const forNode = { ...common, platform: "node", target: "node20", mainFields: ["module", "main"] };

/** Everything in dist/, one line a bundle. */
export async function buildAll() {
  await Promise.all([
    buildKernels(),
    build({ ...forNode, ...poolThreadEntry() }),
    buildEditor(common, forNode),
    build({ ...forNode, entryPoints: { cli: "src/cli/bin.ts" } }),
  ]);
}
