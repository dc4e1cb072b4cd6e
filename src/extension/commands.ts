import * as vscode from "vscode";
import type { TaskDescription } from "../jobs/catalogue/types";
import type { InspectorState } from "../jobs/worker/protocol";
import { pickOtherMatrix } from "./compare";
import { newFromGallery } from "./gallery";
import type { Inspector } from "./inspector";
import type { Inspectors } from "./inspectors";
import { DocumentOrigin } from "./origin";
import { pickFile } from "./pickers";
import { pickMethod } from "./run-method";
import type { Services } from "./services";
import type { Session } from "./session";

const MOST_INPUTS = 2;

/** The arguments with which a menu calls a command. */
type Click = [clicked?: unknown, selected?: unknown];

/** Each command that runs a job resolves with the inspector's state once the job has ended. */
export function registerCommands(
  { installation, log }: Services,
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
    const request = await pickMethod(inspector, installation);
    return request ? inspector.run(request) : inspector.state;
  }

  /** The first file is inspected, and the others are its rivals. */
  async function compareMatrices(...click: Click): Promise<InspectorState | undefined> {
    const selected = click[0] instanceof vscode.Uri ? originsAtHand(...click).slice(1) : [];
    const inspector = await target([click[0], click[1] && []]);
    if (!inspector) return undefined;
    await inspector.run();
    const others =
      selected.length > 0 ? selected : [await pickOtherMatrix(installation, inspector.origins[0])];
    const rivals = others.flatMap((origin) => (origin ? [{ origin }] : []));
    return rivals.length > 0 ? inspector.compare({ rivals }) : inspector.state;
  }

  async function compareMethods(...click: Click): Promise<InspectorState | undefined> {
    const inspector = await target(click);
    return (await inspector?.run())?.phase === "ready" ? inspector?.compare({}) : inspector?.state;
  }

  async function gallery(): Promise<InspectorState | undefined> {
    const uri = await newFromGallery(installation);
    return uri && start([uri, []]);
  }

  /** That of the active inspector, or else all. */
  function sessions(): Session[] {
    const { active, all } = inspectors;
    return (active ? [active] : all).map(({ session }) => session);
  }

  const register = (id: string, action: (...click: Click) => unknown): vscode.Disposable =>
    vscode.commands.registerCommand(`matrixInspector.${id}`, action);
  return [
    register("inspect", (...click) => start(click)),
    register("runMethod", runMethod),
    register("compareMethods", compareMethods),
    register("compareMatrices", compareMatrices),
    register("gallery", gallery),
    register("stop", () => sessions().forEach((session) => session.stop())),
    register("cancel", () => sessions().forEach((session) => session.cancel())),
    register("showLog", () => log.show()),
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
