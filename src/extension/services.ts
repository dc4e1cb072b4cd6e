import * as vscode from "vscode";
import { Installation } from "./installation";
import { Keepers } from "./keepers";
import { Problems } from "./problems";
import { Shelf } from "./shelf";

/** What all inspectors share. */
export interface Services {
  readonly installation: Installation;
  readonly keepers: Keepers;
  readonly log: vscode.LogOutputChannel;
  readonly problems: Problems;
  readonly shelf: Shelf;
}

export function startServices(context: vscode.ExtensionContext): Services {
  const installation = new Installation(context);
  const keepers = new Keepers(installation.uri("dist/keeper.js").fsPath);
  const log = vscode.window.createOutputChannel("Matrix Inspector", { log: true });
  const problems = new Problems();
  const shelf = new Shelf(context);
  shelf.sweep().catch((error) => log.warn(`Old results were not cleared away: ${error}`));
  context.subscriptions.push(keepers, log, problems);
  return { installation, keepers, log, problems, shelf };
}
