import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root, run } from "../programs.mjs";

const README = "dist/readme.md";

/** Packs the extension in `folder` as it has been built. By default, the .vsix goes there too. */
export function packExtension({ folder = root, out, stdio = "pipe" }) {
  const vsce = join(root, "node_modules", "@vscode", "vsce", "vsce");
  const flags = [
    "--no-dependencies",
    "--allow-missing-repository",
    ...(folder === root ? readmeFlags() : ["--skip-license", "--allow-star-activation"]),
    ...(out ? ["--out", out] : []),
  ];
  run(process.execPath, [vsce, "package", ...flags], { cwd: folder, stdio });
  return out;
}

/**
 * VS Code's page for an extension loads pictures and follows links only on the web. vsce points
 * relative ones at the manifest's `repository`; without one, they have to go.
 */
function readmeFlags() {
  const read = (path) => readFileSync(join(root, path), "utf8");
  if (JSON.parse(read("package.json")).repository) return [];
  writeFileSync(join(root, README), withoutRelativeLinks(read("README.md")));
  return ["--readme-path", README];
}

/** Drops each picture, and turns each link into its text and its path. */
function withoutRelativeLinks(markdown) {
  return markdown
    .replace(/!\[[^\]]*\]\((?!https:)[^)]*\)\n*/g, "")
    .replace(/\[([^\]]*)\]\((?!https?:|#)([^)#]*)[^)]*\)/g, (_, text, path) =>
      text.includes(path) ? text : `${text} (\`${path}\`)`,
    );
}
