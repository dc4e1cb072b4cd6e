import { posix } from "node:path";
import * as vscode from "vscode";
import type { Installation } from "./installation";
import { DocumentOrigin } from "./origin";

const MOST_FILES = 2000;

type FileItem = vscode.QuickPickItem & { readonly uri?: vscode.Uri };

/** Asks for one of the workspace's matrix files, or any other. Those beside `near` come first. */
export async function pickFile(
  installation: Installation,
  title: string,
  near?: vscode.Uri,
): Promise<DocumentOrigin | undefined> {
  const picked = await vscode.window.showQuickPick(fileItems(installation, near), {
    title,
    placeHolder: "Search files by name",
    matchOnDescription: true,
  });
  if (!picked) return undefined;
  const uri = picked.uri ?? (await vscode.window.showOpenDialog({ title }))?.[0];
  return uri && new DocumentOrigin(uri);
}

async function fileItems(installation: Installation, near?: vscode.Uri): Promise<FileItem[]> {
  const { findFiles, asRelativePath } = vscode.workspace;
  const uris = await findFiles(installation.matrixFiles, "**/{node_modules,.*}/**", MOST_FILES);
  const folder = near && posix.dirname(near.path);
  const distance = (uri: vscode.Uri): number => (posix.dirname(uri.path) === folder ? 0 : 1);
  const files = uris
    .sort((a, b) => distance(a) - distance(b) || a.path.localeCompare(b.path))
    .map((uri) => ({
      uri,
      label: withoutIcons(posix.basename(uri.path)),
      description: withoutIcons(posix.dirname(asRelativePath(uri)).replace(/^\.$/, "")),
    }));
  return [...files, { label: "$(folder-opened) Browse…", alwaysShow: true }];
}

export async function pickKey(name: string, keys: readonly string[]): Promise<string | undefined> {
  const items = keys.map((key) => ({ key, label: withoutIcons(key) }));
  const options = {
    title: `${name} holds ${keys.length} matrices`,
    placeHolder: "Choose one",
    // The inspector takes the focus as it loads.
    ignoreFocusOut: true,
  };
  return (await vscode.window.showQuickPick(items, options))?.key;
}

/** A quick pick would draw `$(name)` as an icon. */
function withoutIcons(text: string): string {
  return text.replaceAll("$(", "\\$(");
}
