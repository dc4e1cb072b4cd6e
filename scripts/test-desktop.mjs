/** Runs the extension-API suite in desktop VS Code, which it downloads. */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { runTests } from "@vscode/test-electron";
import { buildAll } from "./bundles.mjs";
import { root } from "./programs.mjs";

await buildAll();
const folder = mkdtempSync(join(tmpdir(), "matrix-inspector-"));
try {
  await runTests({
    extensionDevelopmentPath: root,
    extensionTestsPath: join(root, "test", "editor", "api-suite.cjs"),
    launchArgs: [folder, "--disable-extensions", "--disable-workspace-trust"],
  });
} finally {
  rmSync(folder, { recursive: true, force: true });
}
