/** npm runs this before it packs the project, as it does for an install from git. */
import { existsSync } from "node:fs";

// For a global install from git, npm leaves the clone without its dependencies.
if (!existsSync("node_modules/esbuild")) await import("./install.mjs");
await import("./build.mjs");
