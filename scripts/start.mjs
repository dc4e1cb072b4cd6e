/** Opens the samples in VS Code with the extension: the desktop's if there is one, else a browser's. */
import { randomBytes } from "node:crypto";
import { cpSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { buildAll } from "./bundles.mjs";
import { QUIET_SETTINGS, startCodeServer } from "./editor/code-server.mjs";
import { packExtension } from "./editor/vsix.mjs";
import { cache, findProgram, root, run } from "./programs.mjs";

await buildAll();
const profile = join(cache, "start");
// A copy, so that trying things out leaves the repository as it was.
const samples = join(profile, "samples");
mkdirSync(profile, { recursive: true, mode: 0o700 });
cpSync(join(root, "media", "samples"), samples, { recursive: true, force: false });

const desktop = findDesktop();
if (desktop) run(desktop, ["--new-window", `--extensionDevelopmentPath=${root}`, samples]);
else await serve();

function findDesktop() {
  const { DISPLAY, WAYLAND_DISPLAY } = process.env;
  const hasScreen = process.platform !== "linux" || DISPLAY || WAYLAND_DISPLAY;
  return hasScreen ? findProgram("code", "code-insiders") : undefined;
}

async function serve() {
  const password = process.env.PASSWORD || randomBytes(12).toString("base64url");
  const { url, stop } = await startCodeServer({
    profile,
    extensions: [packExtension({ out: join(profile, "matrix-inspector.vsix") })],
    settings: QUIET_SETTINGS,
    password,
    port: process.env.PORT,
  });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(signal, stop);
  console.log(`
  Open      ${url}?folder=${encodeURI(samples)}
  Password  ${password}

Right-click a file and choose Compute SVD. Ctrl+C stops the server.`);
}
