import * as vscode from "vscode";
import type { DocumentOrigin } from "./origin";

/** Typing, or a program that writes in pieces, has to pause for this long. */
const QUIET_MILLISECONDS = 400;

/** Says when some origins may have changed, on disk or in an editor. */
export class Watcher implements vscode.Disposable {
  private watching?: vscode.Disposable;
  private timer?: NodeJS.Timeout;

  constructor(private readonly onChange: () => void) {}

  /** Replaces the origins that are watched. A selection is a copy, and never changes. */
  watch(origins: readonly DocumentOrigin[]): void {
    const uris = origins.filter(({ part }) => !part.selection).map(({ uri }) => uri);
    const notice = (changed: vscode.Uri): void => {
      if (uris.some((uri) => uri.toString() === changed.toString())) this.schedule();
    };
    const edits = vscode.workspace.onDidChangeTextDocument(({ document }) => notice(document.uri));
    const files = origins.filter((origin) => origin.isWholeFile);
    const watchers = files.map(({ uri }) => {
      // A file's own name may mean something else as a glob.
      const pattern = new vscode.RelativePattern(vscode.Uri.joinPath(uri, ".."), "*");
      const watcher = vscode.workspace.createFileSystemWatcher(pattern);
      for (const on of [watcher.onDidChange, watcher.onDidCreate, watcher.onDidDelete]) on(notice);
      return watcher;
    });
    this.watching?.dispose();
    this.watching = vscode.Disposable.from(edits, ...watchers);
  }

  schedule(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(this.onChange, QUIET_MILLISECONDS);
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.watching?.dispose();
  }
}
