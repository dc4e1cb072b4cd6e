import type * as vscode from "vscode";
import { registerCommands } from "./commands";
import { Inspectors } from "./inspectors";
import { startServices } from "./services";

export function activate(context: vscode.ExtensionContext): void {
  const services = startServices(context);
  const inspectors = new Inspectors(services);
  context.subscriptions.push(inspectors, ...registerCommands(services, inspectors));
}
