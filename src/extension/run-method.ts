import * as vscode from "vscode";
import type { MethodDescription, TaskDescription } from "../jobs/catalogue/types";
import type { Request } from "../jobs/request";
import type { MethodFit } from "../jobs/worker/queries/types";
import type { Installation } from "./installation";
import type { DocumentOrigin } from "./origin";
import type { Session } from "./session";

type MethodItem = vscode.QuickPickItem & { readonly request?: Request };

/** An inspector that has read its inputs. */
export interface Askable {
  readonly origins: readonly DocumentOrigin[];
  readonly session: Session;
}

/** Offers the methods that fit the inspector's matrix, under their tasks. */
export async function pickMethod(
  inspector: Askable,
  installation: Installation,
): Promise<Request | undefined> {
  const itemsOf = async (task: TaskDescription): Promise<MethodItem[]> => {
    const methods = await fittingMethods(inspector, { task: task.id }, installation);
    const items = methods.map(({ id, title, when }) => ({
      label: title,
      description: `${task.id} · ${id}`,
      detail: when,
      request: { task: task.id, method: id },
    }));
    const heading = { label: task.title, kind: vscode.QuickPickItemKind.Separator };
    return items.length > 0 ? [heading, ...items] : [];
  };
  const picked = await vscode.window.showQuickPick<MethodItem>(
    Promise.all(installation.catalogue.tasks.map(itemsOf)).then((groups) => groups.flat()),
    {
      title: `Methods that fit ${inspector.origins[0].name}`,
      placeHolder: "Search by task, name or purpose",
      matchOnDescription: true,
      matchOnDetail: true,
      ignoreFocusOut: true,
    },
  );
  return picked?.request;
}

/** Until a task has all its inputs, none of its methods can be ruled out. */
export async function fittingMethods(
  { origins, session }: Askable,
  { task, k, which, near, vectors }: Request,
  installation: Installation,
): Promise<MethodDescription[]> {
  const methods = installation.catalogue.methods.filter((method) => method.task === task);
  if (origins.length < (installation.task(task)?.inputs.length ?? 0)) return methods;
  const fits = await session.query({ name: "fits", body: { task, k, which, near, vectors } }).then(
    (reply) => reply as MethodFit[],
    // The task itself refuses the matrix.
    () => [],
  );
  return methods.filter(({ id }) => fits.some((fit) => fit.method === id && !fit.obstacle));
}
