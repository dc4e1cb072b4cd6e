import { existsSync } from "node:fs";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { findProgram, root, run } from "../programs.mjs";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const MAC_CHROME = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome";

/** A headless Chromium that can reach nothing but loopback. */
export function launchChromium() {
  return chromium.launch({
    executablePath: provideChromium(),
    args: ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server"],
  });
}

export function provideChromium() {
  return findChromium() ?? installChromium();
}

function findChromium() {
  const known = [chromium.executablePath(), MAC_CHROME].find((path) => existsSync(path));
  return process.env.CHROMIUM ?? findProgram(...NAMES) ?? known;
}

/** Root on Debian, as in a container, takes the package with its libraries; others, Playwright's. */
function installChromium() {
  const playwright = join(root, "node_modules", "playwright-core", "cli.js");
  const ways = [() => run(process.execPath, [playwright, "install", "--no-shell", "chromium"])];
  if (process.getuid?.() === 0 && findProgram("apt-get")) ways.unshift(installPackage);
  for (const install of ways) {
    try {
      install();
    } catch (error) {
      console.warn(error.message);
    }
    const found = findChromium();
    if (found) return found;
  }
  throw new Error("Chromium could not be installed. Set CHROMIUM to a Chrome or Chromium binary.");
}

function installPackage() {
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  const packages = ["chromium", "fonts-liberation", "fonts-dejavu-core"];
  run("apt-get", ["update", "-qq"], { env });
  run("apt-get", ["install", "-y", "-qq", "--no-install-recommends", ...packages], { env });
}
