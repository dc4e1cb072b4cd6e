import * as vscode from "vscode";
import type { TaskDescription } from "../jobs/catalogue/types";
import type { InspectorState } from "../jobs/worker/protocol";
import type { Inspector } from "./inspector";
import type { Inspectors } from "./inspectors";
import type { Installation } from "./installation";
import { DocumentOrigin } from "./origin";
import { pickFile } from "./pickers";
import { pickMethod } from "./run-method";

const MOST_INPUTS = 2;

/** The arguments with which a menu calls a command. */
type Click = [clicked?: unknown, selected?: unknown];

/** Each command that runs a job resolves with the inspector's state once the job has ended. */
export function registerCommands(
  installation: Installation,
  inspectors: Inspectors,
): vscode.Disposable[] {
  const { catalogue } = installation;

  /** The inspector that a command is meant for. The user is asked for inputs that are missing. */
  async function target(click: Click, task?: TaskDescription): Promise<Inspector | undefined> {
    if (!(click[0] instanceof vscode.Uri) && inspectors.active) return inspectors.active;
    const wanted = task?.inputs ?? ["matrix"];
    const most = task?.batchOf ? Infinity : (task?.inputs.length ?? MOST_INPUTS);
    const origins = originsAtHand(...click).slice(0, most);
    for (const input of wanted.slice(origins.length)) {
      const title = `${task?.title ?? "Matrix Inspector"}: choose the ${input}`;
      const picked = await pickFile(installation, title, origins[0]?.uri);
      if (!picked) return undefined;
      origins.push(picked);
    }
    return inspectors.show(origins);
  }

  async function start(click: Click, task?: TaskDescription): Promise<InspectorState | undefined> {
    return (await target(click, task))?.run(task && { task: task.id });
  }

  async function runMethod(...click: Click): Promise<InspectorState | undefined> {
    const inspector = await target(click);
    if (!inspector || (await inspector.run()).phase !== "ready") return inspector?.state;
    const request = await pickMethod(inspector, catalogue);
    return request ? inspector.run(request) : inspector.state;
  }

  function cancel(): void {
    const { active, all } = inspectors;
    for (const { session } of active ? [active] : all) session.cancel();
  }

  const register = (id: string, action: (...click: Click) => unknown): vscode.Disposable =>
    vscode.commands.registerCommand(`matrixInspector.${id}`, action);
  return [
    register("inspect", (...click) => start(click)),
    register("runMethod", runMethod),
    register("cancel", cancel),
    ...catalogue.tasks.map((task) => register(task.id, (...click) => start(click, task))),
  ];
}

/**
 * The Explorer passes the clicked file and a list of all that are selected, an editor's menu
 * passes its file alone, and the palette passes nothing.
 */
function originsAtHand(clicked?: unknown, selected?: unknown): DocumentOrigin[] {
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
