import { buildAll } from "./bundles.mjs";

await buildAll();
