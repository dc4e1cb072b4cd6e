import { buildAll } from "./bundles.mjs";
import { writeDeclarations } from "./declarations.mjs";

await buildAll();
writeDeclarations();
