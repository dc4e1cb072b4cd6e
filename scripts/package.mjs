import { buildAll } from "./bundles.mjs";
import { packExtension } from "./editor/vsix.mjs";

await buildAll();
packExtension({ stdio: "inherit" });
