/** Rewrites the files that follow from the catalogue. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { loadCatalogue } from "./catalogue.mjs";
import { contributions } from "./manifest.mjs";
import { methodsPage } from "./methods-page.mjs";
import { root } from "./programs.mjs";

const catalogue = await loadCatalogue();

const path = join(root, "package.json");
const manifest = JSON.parse(readFileSync(path, "utf8"));
manifest.contributes = { ...manifest.contributes, ...contributions(catalogue) };
writeFileSync(path, `${JSON.stringify(manifest, null, 2)}\n`);

writeFileSync(join(root, "docs/methods.md"), methodsPage(catalogue));
