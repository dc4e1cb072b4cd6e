import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, posix } from "node:path";
import * as vscode from "vscode";
import { failureOf } from "../jobs/worker/link/channel";
import type { SaveContent, SaveRequest } from "../jobs/worker/protocol";
import type { Shown } from "../jobs/worker/queries/picture-types";
import type { Session } from "./session";

interface Format extends vscode.QuickPickItem {
  /** The file's extension. */
  readonly description: string;
  readonly content: SaveContent;
}

export interface Target {
  readonly uri: vscode.Uri;
  /** The user has agreed to replace the file that is there. */
  readonly overwrite: boolean;
}

export const MATRIX_FORMATS = {
  mtx: "Matrix Market",
  json: "JSON",
  csv: "CSV",
  npy: "NumPy array",
};
const RESULT_FORMATS = {
  "matrix-result.json": "Whole result, which reopens in the inspector",
  npz: "Values and factors, as NumPy arrays",
};
const NOTICE_MILLISECONDS = 5000;
const KNOWN_EXTENSION = /(\.matrix-result)?\.[^.]*(\.gz)?$/i;

/** Asks for a format and a place, beside the file `near`, and has the keeper write there. */
export async function save(
  request: SaveRequest,
  session: Session,
  near: vscode.Uri,
): Promise<void> {
  const shown = (): string => `${session.state.revision} ${session.state.result?.run}`;
  const before = shown();
  const title = `Save ${request.name}`;
  const formats = formatsOf(request);
  const picked = await vscode.window.showQuickPick(formats, { title, placeHolder: "Format" });
  if (!picked) return;
  const dialog = {
    title,
    defaultUri: suggest(near, request.name, picked.description),
    filters: { [picked.label]: [posix.extname(`name${picked.description}`).slice(1)] },
  };
  const extensions = formats.map(({ description }) => description);
  const target = await askForTarget(dialog, extensions, picked.description);
  if (!target) return;
  const { content } =
    formats.find(({ description }) => hasExtension(target.uri, description)) ?? picked;
  const name = posix.basename(target.uri.path);
  try {
    if (!("bytes" in content) && shown() !== before) throw new Error("It has changed meanwhile.");
    const progress = { location: vscode.ProgressLocation.Window, title: `Saving ${name}` };
    await vscode.window.withProgress(progress, () => write(session, content, target));
    vscode.window.setStatusBarMessage(`Saved ${name}`, NOTICE_MILLISECONDS);
  } catch (error) {
    showFailure(`${name} was not saved.`, error);
  }
}

export async function copyMatrix(subject: Shown, session: Session): Promise<void> {
  try {
    const text = await session.query({ name: "text", body: subject });
    await vscode.env.clipboard.writeText(text as string);
    vscode.window.setStatusBarMessage("Copied the matrix", NOTICE_MILLISECONDS);
  } catch (error) {
    showFailure("Nothing was copied.", error);
  }
}

function formatsOf(request: SaveRequest): Format[] {
  if ("svg" in request) {
    return [
      { label: "SVG", description: ".svg", content: { bytes: request.svg } },
      { label: "PNG", description: ".png", content: { bytes: request.png } },
    ];
  }
  const labels = "matrix" in request ? MATRIX_FORMATS : RESULT_FORMATS;
  return Object.entries(labels).map(([extension, label]) => ({
    label,
    description: `.${extension}`,
    content: request,
  }));
}

function suggest(near: vscode.Uri, name: string, extension: string): vscode.Uri | undefined {
  const folder = vscode.workspace.fs.isWritableFileSystem(near.scheme)
    ? vscode.Uri.joinPath(near, "..")
    : vscode.workspace.workspaceFolders?.[0].uri;
  const stem = posix.basename(near.path).replace(KNOWN_EXTENSION, "");
  const suffix = name.replace(/[^\p{L}\p{N}]+/gu, "-").replace(/^-|-$/g, "");
  return folder && vscode.Uri.joinPath(folder, `${stem}-${suffix}${extension}`);
}

/** A name that was typed with one of `extensions` stands. Any other gets the `usual` one. */
export async function askForTarget(
  dialog: vscode.SaveDialogOptions,
  extensions: readonly string[],
  usual: string,
): Promise<Target | undefined> {
  const uri = await vscode.window.showSaveDialog(dialog);
  if (!uri) return undefined;
  const typed = extensions.some((extension) => hasExtension(uri, extension));
  return typed ? confirmedByDialog(uri) : withExtension(uri, usual);
}

function hasExtension(uri: vscode.Uri, extension: string): boolean {
  return uri.path.toLowerCase().endsWith(extension);
}

/** The save dialog has asked about a file that exists. One that appears later is left alone. */
async function confirmedByDialog(uri: vscode.Uri): Promise<Target> {
  return { uri, overwrite: await exists(uri) };
}

/** The dialog has not seen this name, so a file that has it needs a question of its own. */
async function withExtension(bare: vscode.Uri, extension: string): Promise<Target | undefined> {
  const stem = extension.endsWith(".json") ? bare.path.replace(/\.json$/i, "") : bare.path;
  const uri = bare.with({ path: stem + extension });
  if (!(await exists(uri))) return { uri, overwrite: false };
  const question = `${posix.basename(uri.path)} already exists. Do you want to replace it?`;
  const answer = await vscode.window.showWarningMessage(question, { modal: true }, "Replace");
  return answer && { uri, overwrite: true };
}

async function exists(uri: vscode.Uri): Promise<boolean> {
  return vscode.workspace.fs.stat(uri).then(
    () => true,
    () => false,
  );
}

/** A worker reaches only the local disk, so a file for elsewhere is copied from there. */
function write(session: Session, content: SaveContent, target: Target): Promise<void> {
  const { uri, overwrite } = target;
  if (uri.scheme === "file") return session.save({ content, path: uri.fsPath, overwrite });
  return writeByCopy(target, (path) => session.save({ content, path, overwrite: false }));
}

/** Has a draft written in a temporary folder, and copies it into place. */
export async function writeByCopy(
  { uri, overwrite }: Target,
  writeDraft: (path: string) => Promise<void>,
): Promise<void> {
  const folder = await mkdtemp(join(tmpdir(), "matrix-inspector-"));
  try {
    const path = join(folder, `draft${posix.extname(uri.path)}`);
    await writeDraft(path);
    await vscode.workspace.fs.copy(vscode.Uri.file(path), uri, { overwrite });
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

export function showFailure(outcome: string, error: unknown): void {
  // A notification would turn `[text](command:…)` in a file's name into a link.
  const message = `${outcome} ${failureOf(error).message}`.replaceAll("](", "] (");
  void vscode.window.showErrorMessage(message);
}
