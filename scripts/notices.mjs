/** The licences of the packages whose code is in the bundles, found from esbuild's own record. */
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { root } from "./programs.mjs";

const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/;
const LICENCE_FILE = /^(licen[cs]e|copying|notice)/i;
const RULE = "=".repeat(80);

export function writeNotices(metafiles) {
  // The compiler of the kernels links its standard library into them.
  const users = new Map([
    [join(root, "node_modules", "assemblyscript"), new Set(["kernels.wasm"])],
  ]);
  for (const [file, { inputs }] of metafiles.flatMap(({ outputs }) => Object.entries(outputs))) {
    for (const [path, { bytesInOutput }] of Object.entries(inputs)) {
      const [folder] = PACKAGE_FOLDER.exec(path) ?? [];
      if (!folder || bytesInOutput === 0) continue;
      users.set(folder, (users.get(folder) ?? new Set()).add(basename(file)));
    }
  }
  const sections = [...users].map(([folder, files]) => noticeOf(folder, [...files].sort())).sort();
  const heading =
    "Matrix Inspector's extension and npm package are built with the work below, unchanged but\n" +
    "for bundling. Each entry names the built files that hold it.\n";
  writeFileSync("dist/THIRD-PARTY-NOTICES.txt", [heading, ...sections].join("\n"));
}

function noticeOf(folder, files) {
  const read = (file) => readFileSync(join(folder, file), "utf8").trim();
  const { name, version, license, author, repository } = JSON.parse(read("package.json"));
  const texts = readdirSync(folder).filter((file) => LICENCE_FILE.test(file));
  if (texts.length === 0) throw new Error(`${name} is bundled, but has no licence file to quote.`);
  const credits = [author?.name ?? author, repository?.url ?? repository].filter(Boolean);
  const lines = [`${name} ${version} (${license})`, ...credits, `In: ${files.join(", ")}`];
  return `${[RULE, ...lines, RULE].join("\n")}\n\n${texts.sort().map(read).join("\n\n")}\n`;
}
