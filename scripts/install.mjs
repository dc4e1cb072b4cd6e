/** Installs the dependencies, unless those in node_modules are the locked ones. */
import { existsSync, lstatSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root, run } from "./programs.mjs";

const read = (path) => JSON.parse(readFileSync(join(root, path), "utf8"));

function isInstalled([folder, { version, optional }]) {
  if (folder === "" || optional) return true;
  const manifest = join(folder, "package.json");
  return existsSync(join(root, manifest)) && read(manifest).version === version;
}

if (!Object.entries(read("package-lock.json").packages).every(isInstalled)) {
  if (lstatSync(join(root, "node_modules"), { throwIfNoEntry: false })?.isSymbolicLink()) {
    throw new Error("node_modules is out of date, and a link. Run `npm ci` where it leads.");
  }
  // No dependency needs its install script. An outer npm would pass on its own place.
  const place = ["--global=false", "--location=project", "--prefix=."];
  run("npm", ["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund", ...place]);
}
