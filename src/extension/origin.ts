import { posix } from "node:path";
import * as vscode from "vscode";
import type { Place, Source } from "../formats/source";
import { CallError } from "../jobs/worker/link/channel";
import type { Origin } from "./session";

const DATA_FILE = /\.(mtx|mm|jsonc?|csv|tsv)$/i;

/** Which part of a document is meant. */
interface Part {
  readonly key?: string;
  readonly cursor?: number;
  /** The text as it was when selected, and where it began. */
  readonly selection?: {
    readonly text: string;
    readonly start: Pick<vscode.Position, "line" | "character">;
  };
}

export interface PlainOrigin {
  readonly uri: string;
  readonly part: Part;
}

/** A file, an editor's unsaved text, or a selection. */
export class DocumentOrigin implements Origin {
  constructor(
    readonly uri: vscode.Uri,
    readonly part: Part = {},
  ) {}

  /** The selection if there is one, else the whole document with its cursor. */
  static ofEditor({ document, selection }: vscode.TextEditor): DocumentOrigin {
    const text = document.getText(selection);
    // A lone word is more likely left over from a search or a double click than meant as a matrix.
    const meant = /[\s,;[]/.test(text.trim());
    return new DocumentOrigin(
      document.uri,
      meant
        ? { selection: { text, start: selection.start } }
        : { cursor: document.offsetAt(selection.active) },
    );
  }

  static fromPlain({ uri, part }: PlainOrigin): DocumentOrigin {
    return new DocumentOrigin(vscode.Uri.parse(uri), part);
  }

  toPlain(): PlainOrigin {
    return { uri: this.uri.toString(), part: this.part };
  }

  get name(): string {
    const { key, selection } = this.part;
    const file = posix.basename(this.uri.path);
    const whole = selection ? `Selection in ${file}` : file;
    return key === undefined ? whole : `${whole} › ${key}`;
  }

  /** Whether a custom editor can stand for it. */
  get isWholeFile(): boolean {
    return !this.part.selection && this.onFileSystem;
  }

  withKey(key: string): DocumentOrigin {
    return new DocumentOrigin(this.uri, { ...this.part, key, cursor: undefined });
  }

  async stamp(): Promise<string> {
    const identity = JSON.stringify([this.uri.toString(), this.part]);
    if (this.part.selection) return identity;
    const unsaved = this.unsavedDocument();
    if (unsaved) return `${identity} version ${unsaved.version}`;
    const { mtime, size } = await this.access(vscode.workspace.fs.stat(this.uri));
    return `${identity} ${mtime} ${size}`;
  }

  async source(): Promise<Source> {
    const { key, cursor, selection } = this.part;
    // A name's extension hints at the format, which a selection need not share with its file.
    if (selection) return { name: "selection", key, text: selection.text };
    const common = { name: posix.basename(this.uri.path), key, cursor };
    // Only in an editor's text is a matrix sought around the cursor in source code or notes.
    const inProse = cursor !== undefined && !DATA_FILE.test(common.name);
    const document = inProse ? this.openDocument() : this.unsavedDocument();
    if (document) return { ...common, text: document.getText() };
    if (this.uri.scheme === "file") return { ...common, path: this.uri.fsPath };
    return { ...common, bytes: await this.access(vscode.workspace.fs.readFile(this.uri)) };
  }

  /** Where a place in the source lies in the document: from there to the end of its line. */
  rangeOf({ line = 1, column = 1 }: Place): vscode.Range {
    const start = this.part.selection?.start ?? new vscode.Position(0, 0);
    const row = start.line + line - 1;
    const indent = line === 1 ? start.character : 0;
    return new vscode.Range(row, indent + column - 1, row, 2 ** 30);
  }

  private get onFileSystem(): boolean {
    const { scheme } = this.uri;
    return scheme !== "untitled" && vscode.workspace.fs.isWritableFileSystem(scheme) !== undefined;
  }

  private openDocument(): vscode.TextDocument | undefined {
    const uri = this.uri.toString();
    return vscode.workspace.textDocuments.find((open) => open.uri.toString() === uri);
  }

  private unsavedDocument(): vscode.TextDocument | undefined {
    const document = this.openDocument();
    return document?.isDirty || !this.onFileSystem ? document : undefined;
  }

  private async access<Value>(operation: Thenable<Value>): Promise<Value> {
    try {
      return await operation;
    } catch (error) {
      const gone = !this.onFileSystem || (error as vscode.FileSystemError).code === "FileNotFound";
      const cause = gone ? "no longer exists." : `cannot be read: ${(error as Error).message}`;
      throw new CallError({ kind: "refused", message: `${this.name} ${cause}` });
    }
  }
}
