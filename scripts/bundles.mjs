import { mkdirSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { loadCatalogue, loadGallery } from "./catalogue.mjs";
import { buildKernels, poolThreadEntry } from "./kernels.mjs";
import { writeNotices } from "./notices.mjs";

const common = { bundle: true, sourcemap: true, metafile: true, logLevel: "warning" };
const forNode = { ...common, platform: "node", target: "node20", mainFields: ["module", "main"] };

/** .npmignore and .vscodeignore say which of these go into each package. */
const ENTRIES = {
  cli: "src/cli/bin.ts",
  library: "src/library/index.ts",
  "library-thread": "src/library/worker/main.ts",
  extension: "src/extension/main.ts",
  analyst: "src/jobs/worker/analyst.ts",
  generator: "src/jobs/worker/generator.ts",
  keeper: "src/jobs/worker/keeper/main.ts",
  solver: "src/jobs/worker/solver.ts",
  pseudospectra: "src/jobs/worker/pseudospectra.ts",
};

/** Left external, the API would be required and copied by each file that imports it, on activation. */
const requireVscodeOnce = {
  name: "require-vscode-once",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^vscode$/ }, ({ path, namespace }) =>
      namespace === "shared" ? { path, external: true } : { path, namespace: "shared" },
    );
    onLoad({ filter: /^/, namespace: "shared" }, () => ({ contents: 'export * from "vscode";' }));
  },
};

/** Everything in dist/ that runs, and the notices for the code of others that went into it. */
export async function buildAll() {
  mkdirSync("dist", { recursive: true });
  const bundles = Promise.all([
    build({ ...forNode, entryPoints: ENTRIES, outdir: "dist", plugins: [requireVscodeOnce] }),
    build({ ...forNode, ...poolThreadEntry() }),
    build({
      ...common,
      entryPoints: ["webview/main.tsx"],
      outdir: "dist/webview",
      loader: { ".ttf": "file" },
      assetNames: "[name]",
      minify: true,
      target: "chrome128",
    }),
  ]);
  await Promise.all([
    bundles.then((built) => writeNotices(built.map(({ metafile }) => metafile))),
    buildKernels(),
    // As plain data, these can be listed without loading a solver.
    loadCatalogue().then((data) => writeFileSync("dist/catalogue.json", JSON.stringify(data))),
    loadGallery().then((data) => writeFileSync("dist/gallery.json", JSON.stringify(data))),
  ]);
}
