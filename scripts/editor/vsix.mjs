import { join } from "node:path";
import { root, run } from "../programs.mjs";

/** Packs the extension in `folder` as it has been built. By default, the .vsix goes there too. */
export function packExtension({ folder = root, out, stdio = "pipe" }) {
  const vsce = join(root, "node_modules", "@vscode", "vsce", "vsce");
  const flags = [
    "--no-dependencies",
    "--allow-missing-repository",
    "--no-rewrite-relative-links",
    "--skip-license",
    "--allow-star-activation",
    ...(out ? ["--out", out] : []),
  ];
  run(process.execPath, [vsce, "package", ...flags], { cwd: folder, stdio });
  return out;
}
