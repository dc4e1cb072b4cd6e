import { createRequire } from "node:module";
import { join } from "node:path";
import { compileFunction } from "node:vm";
import { build } from "esbuild";
import { root } from "./programs.mjs";

/** The exports of a TypeScript module of the project, for a script to use. */
export async function importSource(path) {
  const { outputFiles } = await build({
    entryPoints: [join(root, path)],
    bundle: true,
    write: false,
    platform: "node",
    mainFields: ["module", "main"],
  });
  const module = { exports: {} };
  const load = compileFunction(outputFiles[0].text, ["module", "require", "__dirname"]);
  load(module, createRequire(import.meta.url), join(root, "dist"));
  return module.exports;
}

export async function loadCatalogue() {
  return (await importSource("src/jobs/catalogue/index.ts")).describeCatalogue();
}

export async function loadGallery() {
  return (await importSource("src/jobs/gallery/index.ts")).gallery;
}
