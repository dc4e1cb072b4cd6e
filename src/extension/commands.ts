import * as vscode from "vscode";
import type { TaskDescription } from "../jobs/catalogue/types";
import type { InspectorState } from "../jobs/worker/protocol";
import type { Inspectors } from "./inspectors";
import type { Installation } from "./installation";
import { DocumentOrigin } from "./origin";
import { pickFile } from "./pickers";

/** Each command that runs a job resolves with the inspector's state once the job has ended. */
export function registerCommands(
  installation: Installation,
  inspectors: Inspectors,
): vscode.Disposable[] {
  const start =
    (task?: TaskDescription) =>
    async (clicked?: unknown, selected?: unknown): Promise<InspectorState | undefined> => {
      const request = task && { task: task.id };
      if (!(clicked instanceof vscode.Uri) && inspectors.active) {
        return inspectors.active.run(request);
      }
      const wanted = task?.inputs ?? ["matrix"];
      const origins = originsAtHand(clicked, selected).slice(0, wanted.length);
      for (const input of wanted.slice(origins.length)) {
        const title = `${task?.title ?? "Inspect Matrix"}: choose the ${input}`;
        const picked = await pickFile(installation, title, origins[0]?.uri);
        if (!picked) return undefined;
        origins.push(picked);
      }
      return inspectors.show(origins, request);
    };
  const cancel = (): void =>
    (inspectors.active ? [inspectors.active] : inspectors.all).forEach((each) => each.cancel());

  const { registerCommand } = vscode.commands;
  return [
    registerCommand("matrixInspector.inspect", start()),
    registerCommand("matrixInspector.cancel", cancel),
    ...installation.catalogue.tasks.map((task) =>
      registerCommand(`matrixInspector.${task.id}`, start(task)),
    ),
  ];
}

/**
 * The Explorer passes the clicked file and a list of all that are selected, an editor's menu
 * passes its file alone, and the palette passes nothing.
 */
function originsAtHand(clicked: unknown, selected: unknown): DocumentOrigin[] {
  const editor = vscode.window.activeTextEditor;
  if (!(clicked instanceof vscode.Uri)) {
    if (editor) return [DocumentOrigin.ofEditor(editor)];
    // A file over 50 MB has a tab, but no editor that an extension can see.
    const input = vscode.window.tabGroups.activeTabGroup.activeTab?.input;
    return input instanceof vscode.TabInputText ? [new DocumentOrigin(input.uri)] : [];
  }
  const isClicked = (uri: vscode.Uri): boolean => uri.toString() === clicked.toString();
  if (Array.isArray(selected)) {
    const others = (selected as vscode.Uri[]).filter((uri) => !isClicked(uri));
    return [clicked, ...others].map((uri) => new DocumentOrigin(uri));
  }
  const inEditor = editor && isClicked(editor.document.uri);
  return [inEditor ? DocumentOrigin.ofEditor(editor) : new DocumentOrigin(clicked)];
}
