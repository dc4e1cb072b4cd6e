import * as vscode from "vscode";
import type { CatalogueDescription, TaskDescription } from "../jobs/catalogue/types";
import type { Request } from "../jobs/request";
import type { MethodFit } from "../jobs/worker/queries/types";
import type { Inspector } from "./inspector";

type MethodItem = vscode.QuickPickItem & { readonly request?: Request };

/** Offers the methods that fit the inspector's matrix, under their tasks. */
export async function pickMethod(
  inspector: Inspector,
  { tasks, methods }: CatalogueDescription,
): Promise<Request | undefined> {
  const itemsOf = async (task: TaskDescription): Promise<MethodItem[]> => {
    const fits = await fitting(inspector, task);
    const items = methods
      .filter((method) => method.task === task.id && fits(method.id))
      .map(({ id, title, when }) => ({
        label: title,
        description: `${task.id} · ${id}`,
        detail: when,
        request: { task: task.id, method: id },
      }));
    const heading = { label: task.title, kind: vscode.QuickPickItemKind.Separator };
    return items.length > 0 ? [heading, ...items] : [];
  };
  const picked = await vscode.window.showQuickPick<MethodItem>(
    Promise.all(tasks.map(itemsOf)).then((groups) => groups.flat()),
    {
      title: `Methods that fit ${inspector.state.names[0]}`,
      placeHolder: "Search by task, name or purpose",
      matchOnDescription: true,
      matchOnDetail: true,
      ignoreFocusOut: true,
    },
  );
  return picked?.request;
}

/** Until a task has all its inputs, none of its methods can be ruled out. */
async function fitting(
  inspector: Inspector,
  task: TaskDescription,
): Promise<(method: string) => boolean> {
  if (inspector.origins.length < task.inputs.length) return () => true;
  const fits = await inspector.session.query({ name: "fits", body: { task: task.id } }).then(
    (reply) => reply as MethodFit[],
    // The task itself refuses the matrix.
    () => [],
  );
  return (id) => fits.some(({ method, obstacle }) => method === id && obstacle === undefined);
}
