import { posix } from "node:path";
import * as vscode from "vscode";
import type { SaveContent, SaveRequest } from "../jobs/worker/protocol";
import type { Shown } from "../jobs/worker/queries/picture-types";
import type { Session } from "./session";
import { askForTarget, hasExtension, showFailure, type Target, writeByCopy } from "./target";

interface Format extends vscode.QuickPickItem {
  /** The file's extension. */
  readonly description: string;
  readonly content: SaveContent;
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

/** A worker reaches only the local disk, so a file for elsewhere is copied from there. */
function write(session: Session, content: SaveContent, target: Target): Promise<void> {
  const { uri, overwrite } = target;
  if (uri.scheme === "file") return session.save({ content, path: uri.fsPath, overwrite });
  return writeByCopy(target, (path) => session.save({ content, path, overwrite: false }));
}
