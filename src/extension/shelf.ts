import { createHash, randomUUID } from "node:crypto";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { mkdir, readdir, rm, stat } from "node:fs/promises";
import { join } from "node:path";
import type * as vscode from "vscode";
import { DocumentOrigin, type PlainOrigin } from "./origin";
import type { Bookmark } from "./session";

/** Tabs that were closed without ever being shown again leave their files behind for this long. */
const KEPT_MILLISECONDS = 14 * 24 * 3600e3;

export interface Shelved extends Bookmark {
  readonly origins: readonly DocumentOrigin[];
}

interface Note extends Bookmark {
  readonly origins: readonly PlainOrigin[];
}

/** Where open inspectors keep their state, in the workspace's storage, to outlive the window. */
export class Shelf {
  private readonly folder: string;
  private readonly version: string;

  constructor({ storageUri, globalStorageUri, extension }: vscode.ExtensionContext) {
    this.folder = join((storageUri ?? globalStorageUri).fsPath, "inspectors");
    this.version = extension.packageJSON.version;
  }

  /** The same for the same inspector in a later window, until the extension is updated. */
  keyOf({ uri, isWholeFile }: DocumentOrigin): string {
    return createHash("sha256").update(`${this.version} ${isWholeFile} ${uri}`).digest("hex");
  }

  newStash(): string {
    return join(this.folder, `${randomUUID()}.results`);
  }

  find(key: string): Shelved | undefined {
    try {
      const note: Note = JSON.parse(readFileSync(this.notePath(key), "utf8"));
      return { ...note, origins: note.origins.map(DocumentOrigin.fromPlain) };
    } catch {
      return undefined;
    }
  }

  async open(): Promise<void> {
    await mkdir(this.folder, { recursive: true });
  }

  put(key: string, { origins, ...bookmark }: Shelved): void {
    const note: Note = { ...bookmark, origins: origins.map((origin) => origin.toPlain()) };
    writeFileSync(this.notePath(key), JSON.stringify(note));
  }

  /** The note goes at once, since the file may be reopened before its stash has been let go. */
  async remove(key: string, stash: string, released: Promise<void>): Promise<void> {
    rmSync(this.notePath(key), { force: true });
    await released;
    await rm(stash, { force: true });
  }

  async sweep(): Promise<void> {
    for (const name of await readdir(this.folder).catch(() => [])) {
      const path = join(this.folder, name);
      if (Date.now() - (await stat(path)).mtimeMs > KEPT_MILLISECONDS) await rm(path);
    }
  }

  private notePath(key: string): string {
    return join(this.folder, `${key}.json`);
  }
}
