import { mkdir, writeFile } from "node:fs/promises";
import { build } from "esbuild";
import { loadCatalogue, loadGallery } from "../catalogue.mjs";

/** The extension, its threads, its page, and the catalogue and gallery as plain data. */
export async function buildEditor(common, forNode) {
  await mkdir(common.outdir, { recursive: true });
  const entryPoints = {
    extension: "src/extension/main.ts",
    analyst: "src/jobs/worker/analyst.ts",
    generator: "src/jobs/worker/generator.ts",
    keeper: "src/jobs/worker/keeper.ts",
    solver: "src/jobs/worker/solver.ts",
    pseudospectra: "src/jobs/worker/pseudospectra.ts",
  };
  await Promise.all([
    build({ ...forNode, entryPoints, external: ["vscode"] }),
    build({
      ...common,
      entryPoints: ["webview/main.tsx"],
      outdir: `${common.outdir}/webview`,
      loader: { ".ttf": "file" },
      minify: true,
      target: "chrome128",
    }),
    writeFile(`${common.outdir}/catalogue.json`, JSON.stringify(await loadCatalogue())),
    writeFile(`${common.outdir}/gallery.json`, JSON.stringify(await loadGallery())),
  ]);
}
