/** A real VS Code with the packaged extension, for tests, benchmarks and screenshots. */
import { once } from "node:events";
import { cpSync, existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { buildAll } from "../bundles.mjs";
import { root } from "../programs.mjs";
import { launchChromium } from "./chromium.mjs";
import { QUIET_SETTINGS, startCodeServer } from "./code-server.mjs";
import { packExtension } from "./vsix.mjs";

const VIEWPORT = { width: 1440, height: 900 };
const PATIENCE_MILLISECONDS = 30_000;

export const THEMES = {
  light: "Default Light Modern",
  dark: "Default Dark Modern",
  "high-contrast": "Default High Contrast",
};

/** Builds, packs and installs the extension, and opens a private copy of the samples. */
export async function openWorkbench({ deviceScaleFactor = 1 } = {}) {
  const profile = mkdtempSync(join(tmpdir(), "matrix-inspector-"));
  const folder = join(profile, "matrices");
  const socket = join(profile, "driver.sock");
  const cleanups = [() => rmSync(profile, { recursive: true, force: true, maxRetries: 3 })];
  const close = async () => {
    while (cleanups.length > 0) await cleanups.pop()();
  };
  try {
    cpSync(join(root, "media", "samples"), folder, { recursive: true });
    await buildAll();
    const driver = join(root, "scripts", "editor", "driver");
    const server = await startCodeServer({
      profile,
      extensions: [
        packExtension({ out: join(profile, "extension.vsix") }),
        packExtension({ out: join(profile, "driver.vsix"), folder: driver }),
      ],
      settings: { ...QUIET_SETTINGS, "workbench.colorTheme": THEMES.dark },
      password: null,
      env: { EDITOR_DRIVER_SOCKET: socket },
    });
    cleanups.push(server.stop);
    const browser = await launchChromium();
    cleanups.push(() => browser.close());
    const permissions = ["clipboard-read", "clipboard-write"];
    const page = await browser.newPage({
      viewport: VIEWPORT,
      deviceScaleFactor,
      permissions,
      reducedMotion: "reduce",
      // Over loopback, compressing VS Code's scripts takes longer than sending them.
      extraHTTPHeaders: { "Accept-Encoding": "identity" },
    });
    page.setDefaultTimeout(PATIENCE_MILLISECONDS);
    const workbench = new Workbench({ page, folder, socket, close });
    await page.goto(`${server.url}?folder=${encodeURI(folder)}`);
    await until(() => existsSync(socket), "the extension host", 3 * PATIENCE_MILLISECONDS);
    await page.locator(".explorer-folders-view .monaco-list-row").first().waitFor();
    return workbench;
  } catch (error) {
    await close();
    throw error;
  }
}

export class Workbench {
  /** What inspectors have thrown or logged as errors since the last reset. */
  errors = [];
  #socket;

  constructor({ page, folder, socket, close }) {
    Object.assign(this, { page, folder, close });
    this.#socket = socket;
    const note = (message, origin = "") => {
      const violation = /violates the following Content Security Policy/.test(message);
      if (violation || origin.includes("/webview/")) this.errors.push(message);
    };
    page.on("pageerror", (error) => note(error.message, error.stack));
    page.on("console", (log) => log.type() === "error" && note(log.text(), log.location().url));
  }

  /** Runs `action(vscode, ...args)` in the extension host. Arguments and value travel as JSON. */
  async evaluate(action, ...args) {
    const connection = connect({ path: this.#socket, allowHalfOpen: true });
    await once(connection, "connect");
    connection.end(JSON.stringify({ source: String(action), args }));
    const { value, error } = JSON.parse(await text(connection));
    if (error) throw new Error(error);
    return value;
  }

  /** Runs a command to its end, with the URIs of these workspace files as the Explorer would. */
  command(id, ...files) {
    return this.evaluate(
      async (vscode, id, paths) => {
        const uris = paths.map((path) => vscode.Uri.file(path));
        await vscode.commands.executeCommand(id, ...(uris.length > 0 ? [uris[0], uris] : []));
      },
      id,
      files.map((file) => this.path(file)),
    );
  }

  path(file) {
    return join(this.folder, file);
  }

  write(file, content) {
    writeFileSync(this.path(file), content);
    return file;
  }

  copyIn(path) {
    cpSync(path, this.path(basename(path)));
    return basename(path);
  }

  openText(file) {
    return this.evaluate(async (vscode, path) => {
      await vscode.window.showTextDocument(vscode.Uri.file(path), { viewColumn: 1 });
    }, this.path(file));
  }

  explorerItem(name) {
    return this.page.locator(".explorer-folders-view").getByRole("treeitem", { name }).first();
  }

  async selectInExplorer(first, ...others) {
    for (const file of [...others, first]) await this.command("revealInExplorer", file);
    for (const file of others)
      await this.explorerItem(file).click({ modifiers: ["ControlOrMeta"] });
  }

  async rightClickInExplorer(file, ...items) {
    await this.command("revealInExplorer", file);
    await this.explorerItem(file).click({ button: "right" });
    await this.chooseFromMenu(...items);
  }

  /** Right-clicks on some text of the first editor, which keeps a selection around that text. */
  async rightClickInEditor(onText, ...items) {
    const lines = this.page.locator(".editor-instance .view-lines").first();
    await lines.getByText(onText).first().click({ button: "right" });
    await this.chooseFromMenu(...items);
  }

  async chooseFromMenu(...items) {
    for (const name of items) {
      const item = this.page.locator(".monaco-menu").getByRole("menuitem", { name }).first();
      await item.hover();
      // A menu ignores clicks in its first moments.
      await sleep(300);
      await item.click();
    }
  }

  async palette(title) {
    await this.command("workbench.action.showCommands");
    await this.pick(title, `>${title}`);
  }

  /** Chooses from the quick pick that is open, or about to be. */
  async pick(label, typed = label) {
    const widget = this.page.locator(".quick-input-widget");
    await widget.locator(".quick-input-box input").fill(typed);
    await widget.locator(".monaco-list-row", { hasText: label }).first().click();
  }

  /** Ticks the items with these descriptions, in a quick pick that takes several. */
  async pickSeveral(...descriptions) {
    const widget = this.page.locator(".quick-input-widget");
    for (const description of descriptions) {
      await widget.locator(".quick-input-box input").fill(description);
      await widget.locator(".label-description").getByText(description, { exact: true }).click();
    }
    await widget.getByRole("button", { name: "OK" }).click();
  }

  /** Types into the input box whose title holds `title`, and presses Enter. */
  async answer(title, typed) {
    const widget = this.page.locator(".quick-input-widget");
    await widget.locator(".quick-input-title", { hasText: title }).waitFor();
    await widget.locator(".quick-input-box input").fill(typed);
    await this.page.keyboard.press("Enter");
  }

  async answerSaveDialog(file) {
    const widget = this.page.locator(".quick-input-widget");
    const input = widget.locator(".quick-input-box input");
    await until(async () => (await input.inputValue()).startsWith(this.folder), "the save dialog");
    // The dialog drops an Enter that comes while it is still listing the folder.
    await until(async () => {
      await input.fill(this.path(file));
      await input.press("Enter");
      const closed = widget.waitFor({ state: "hidden", timeout: 2000 });
      const asking = () => widget.getByText("already exists").isVisible();
      return closed.then(() => true, asking);
    }, "the save dialog to take a name");
  }

  async reloadWindow() {
    const identify = () => this.evaluate(() => process.pid).catch(() => undefined);
    const before = await identify();
    const loaded = this.page.waitForEvent("load");
    await this.evaluate(({ commands }) => {
      setTimeout(() => commands.executeCommand("workbench.action.reloadWindow"), 100);
    });
    await loaded;
    await until(async () => ((await identify()) ?? before) !== before, "a new extension host");
  }

  /** The Playwright frame of the inspector whose heading holds `name`. */
  inspector(name) {
    return until(async () => {
      for (const frame of this.page.frames().slice(1)) {
        const heading = frame.locator(".inspector h1", { hasText: name });
        if (await heading.count().catch(() => 0)) return frame;
      }
      return undefined;
    }, `an inspector of ${name}`);
  }

  /** The same, once it shows that phase. */
  async settled(name, phase = "ready") {
    const frame = await this.inspector(name);
    await frame.locator(`.inspector[data-phase="${phase}"]`).waitFor();
    await until(async () => !(await frame.locator('[aria-busy="true"]').count()), "the plots");
    return frame;
  }

  /** Changes a user setting; `undefined` restores its default. */
  configure(key, value) {
    return this.evaluate(
      (vscode, key, value) =>
        vscode.workspace.getConfiguration().update(key, value ?? undefined, true),
      key,
      value,
    );
  }

  async setTheme(theme) {
    await this.configure("workbench.colorTheme", THEMES[theme]);
    const kind = { light: "vs", dark: "vs-dark", "high-contrast": "hc-black" }[theme];
    await this.page.locator(`.monaco-workbench.${kind}`).waitFor();
  }

  /** Closes every editor and pick, dropping unsaved text. */
  async reset() {
    await this.page.keyboard.press("Escape");
    await this.evaluate(async ({ commands, window }) => {
      await commands.executeCommand("workbench.action.closeQuickOpen");
      await commands.executeCommand("workbench.action.closePanel");
      while (window.tabGroups.all.some(({ tabs }) => tabs.length > 0)) {
        await commands.executeCommand("workbench.action.revertAndCloseActiveEditor");
        await commands.executeCommand("workbench.action.joinAllGroups");
      }
    });
    await this.page.setViewportSize(VIEWPORT);
    this.errors = [];
  }
}

/** Polls until the condition gives something, and returns that. */
export async function until(condition, what, patience = PATIENCE_MILLISECONDS) {
  for (const start = Date.now(); Date.now() - start < patience; await sleep(25)) {
    const value = await condition();
    if (value) return value;
  }
  throw new Error(`Timed out waiting for ${what}.`);
}
