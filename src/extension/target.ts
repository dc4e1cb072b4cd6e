/** Where a file is to be written: asking for the place, reaching it, and saying why not. */
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, posix } from "node:path";
import * as vscode from "vscode";
import { failureOf } from "../jobs/worker/link/channel";

export interface Target {
  readonly uri: vscode.Uri;
  /** The user has agreed to replace the file that is there. */
  readonly overwrite: boolean;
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

export function hasExtension(uri: vscode.Uri, extension: string): boolean {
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
