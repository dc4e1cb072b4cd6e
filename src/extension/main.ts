import type * as vscode from "vscode";
import { registerCommands } from "./commands";
import { Inspectors } from "./inspectors";
import { Installation } from "./installation";

export function activate(context: vscode.ExtensionContext): void {
  const installation = new Installation(context);
  const inspectors = new Inspectors(installation);
  context.subscriptions.push(inspectors, ...registerCommands(installation, inspectors));
}
