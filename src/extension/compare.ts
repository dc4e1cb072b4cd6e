import * as vscode from "vscode";
import type { TaskDescription } from "../jobs/catalogue/types";
import type { Request } from "../jobs/request";
import type { Installation } from "./installation";
import type { DocumentOrigin } from "./origin";
import { pickFile } from "./pickers";
import { type Askable, fittingMethods } from "./run-method";
import type { Challenge } from "./session";

type RivalItem = vscode.QuickPickItem & { readonly method?: string };

/** Asks which task a comparison is about, where there is no result to tell. */
export async function pickTask(tasks: readonly TaskDescription[]): Promise<Request | undefined> {
  const items = tasks.map(({ id, title, summary }) => ({
    label: title,
    detail: summary,
    request: { task: id },
  }));
  const options = { title: "Compare", placeHolder: "Choose a task", ignoreFocusOut: true };
  return (await vscode.window.showQuickPick(items, options))?.request;
}

/** Offers the methods that fit, and another matrix. */
export async function pickRivals(
  inspector: Askable,
  request: Request,
  installation: Installation,
): Promise<Challenge[]> {
  const [own] = inspector.origins;
  const { result, stale } = inspector.session.state;
  const shown = result?.task === request.task && !stale ? result.method : request.method;
  const methods = await fittingMethods(inspector, request, installation);
  const items: RivalItem[] = [
    {
      label: "$(file) Another matrix…",
      detail: "The same method, on a file that you choose next.",
    },
    { label: "Methods", kind: vscode.QuickPickItemKind.Separator },
    ...methods
      .filter(({ id }) => id !== shown)
      .map(({ id, title, when }) => ({ label: title, description: id, detail: when, method: id })),
  ];
  const picked = await vscode.window.showQuickPick(items, {
    title: `Compare on ${own.name}`,
    placeHolder: "Choose what to set beside the result",
    canPickMany: true,
    matchOnDescription: true,
    ignoreFocusOut: true,
  });
  const challenges: Challenge[] = [];
  for (const { method } of picked ?? []) {
    const origin = method ? undefined : await pickOtherMatrix(installation, own);
    if (method) challenges.push({ method });
    else if (origin) challenges.push({ origin });
  }
  return challenges;
}

export function pickOtherMatrix(
  installation: Installation,
  own: DocumentOrigin,
): Promise<DocumentOrigin | undefined> {
  return pickFile(installation, `Compare ${own.name} with`, own.uri);
}
