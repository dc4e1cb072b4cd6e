/** npm runs this before it packs the project, as it does for an install from git. */
import { existsSync, mkdirSync, readFileSync, realpathSync, unlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { root } from "./programs.mjs";

// For a global install from git, npm means to give its temporary clone the dependencies, but
// installs the clone itself, as a link (https://github.com/npm/cli/issues/8440).
if (!existsSync("node_modules/esbuild")) await import("./install.mjs");
await import("./build.mjs");

// That inner install, which has this variable set, still needs its link.
if (basename(root).startsWith("git-clone") && !process.env._PACOTE_NO_PREPARE_) removeLinkToClone();

/** npm would unpack the package through the link, and then delete it with the clone. */
function removeLinkToClone() {
  const { npm_config_global_prefix: prefix = "", npm_config_cache: cache } = process.env;
  const { name } = JSON.parse(readFileSync("package.json", "utf8"));
  const link = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules", name);
  const clone = realpathSync(root);
  if (!cache || !clone.startsWith(realpathSync(cache))) return;
  if (!existsSync(link) || realpathSync(link) !== clone) return;
  unlinkSync(link);
  mkdirSync(link);
}
