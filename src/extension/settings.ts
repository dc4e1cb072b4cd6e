import * as vscode from "vscode";
import type { Preferences } from "./session";

const SECTION = "matrixInspector";

/** Zero, or anything that is no positive number, leaves a limit to the machine. */
export function readPreferences(): Preferences {
  const settings = vscode.workspace.getConfiguration(SECTION);
  const positive = (key: string, unit: number): number | undefined => {
    const value = Math.floor(unit * Number(settings.get(key)));
    return value > 0 ? value : undefined;
  };
  return {
    limits: { threads: positive("threads", 1), memoryLimit: positive("memoryLimit", 1e6) },
    defaultMethods: { ...settings.get<Record<string, string>>("defaultMethods") },
  };
}

export function keepsWarm(): boolean {
  return vscode.workspace.getConfiguration(SECTION).get("keepWarm", true);
}

export function onSettingsChange(listener: () => void): vscode.Disposable {
  return vscode.workspace.onDidChangeConfiguration((change) => {
    if (change.affectsConfiguration(SECTION)) listener();
  });
}
