import type * as vscode from "vscode";
import * as library from "../library";
import { registerCommands } from "./commands";
import { Inspectors } from "./inspectors";
import { startServices } from "./services";

/** Other extensions get the library entry, which starts no thread until it is called. */
export function activate(context: vscode.ExtensionContext): typeof library {
  const services = startServices(context);
  const inspectors = new Inspectors(services);
  context.subscriptions.push(inspectors, ...registerCommands(services, inspectors));
  return library;
}
