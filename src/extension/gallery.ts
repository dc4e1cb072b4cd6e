import { posix } from "node:path";
import * as vscode from "vscode";
import type { Option } from "../jobs/catalogue/types";
import type { GalleryDescription, Settings } from "../jobs/gallery/types";
import type { GeneratorCalls, Recipe } from "../jobs/worker/generator";
import { Thread } from "../jobs/worker/link/thread";
import type { Installation } from "./installation";
import { MATRIX_FORMATS } from "./save";
import { askForTarget, showFailure, type Target, writeByCopy } from "./target";

const ORDER: Option = {
  name: "order",
  type: "integer",
  default: 100,
  minimum: 1,
  description: "The number of rows.",
};

/** Asks for a gallery matrix and a place, and writes it there. Gives the file, if there is one. */
export async function newFromGallery(installation: Installation): Promise<vscode.Uri | undefined> {
  const recipe = await askForRecipe(installation.gallery);
  if (!recipe) return undefined;
  const folder = vscode.workspace.workspaceFolders?.[0].uri;
  const dialog = {
    title: "New Matrix",
    defaultUri: folder && vscode.Uri.joinPath(folder, `${recipe.id}-${recipe.order}.mtx`),
    filters: { Matrices: Object.keys(MATRIX_FORMATS) },
  };
  const extensions = Object.keys(MATRIX_FORMATS).map((extension) => `.${extension}`);
  const target = await askForTarget(dialog, extensions, ".mtx");
  return target && (await generate(installation, recipe, target)) ? target.uri : undefined;
}

async function askForRecipe(gallery: readonly GalleryDescription[]): Promise<Recipe | undefined> {
  const picked = await vscode.window.showQuickPick(
    gallery.map((entry) => ({
      entry,
      label: entry.title,
      description: entry.id,
      detail: entry.summary,
    })),
    {
      title: "New Matrix from Gallery",
      placeHolder: "Search by name or property",
      matchOnDescription: true,
      matchOnDetail: true,
    },
  );
  if (!picked) return undefined;
  const { entry } = picked;
  const order = await askForValue(entry.title, ORDER);
  const options = order && (await askForOptions(entry, `${entry.title}, order ${order}`));
  return options ? { id: entry.id, order: Number(order), options } : undefined;
}

/** Lists the options with their values, until the user accepts them. */
async function askForOptions(
  { options = [] }: GalleryDescription,
  title: string,
): Promise<Settings | undefined> {
  const given = new Map<string, string>();
  while (options.length > 0) {
    const items = options.map((option) => ({
      option,
      label: option.name,
      description: String(given.get(option.name) ?? option.default ?? "automatic"),
      detail: option.description,
    }));
    const picked = await vscode.window.showQuickPick<vscode.QuickPickItem & { option?: Option }>(
      [
        { label: "$(new-file) Create…" },
        { label: "Options", kind: vscode.QuickPickItemKind.Separator },
        ...items,
      ],
      { title, placeHolder: "Create the matrix, or change an option first" },
    );
    if (!picked) return undefined;
    if (!picked.option) break;
    const { name } = picked.option;
    const value = await askForValue(title, picked.option, given.get(name));
    if (value === "") given.delete(name);
    else if (value !== undefined) given.set(name, value);
  }
  return Object.fromEntries(given);
}

async function askForValue(
  title: string,
  option: Option,
  now?: string,
): Promise<string | undefined> {
  if (option.type === "boolean" || option.type === "choice") {
    const choices = option.type === "choice" ? option.choices : ["true", "false"];
    return vscode.window.showQuickPick(choices, { title, placeHolder: option.description });
  }
  const text = await vscode.window.showInputBox({
    title: `${title}: ${option.name}`,
    prompt: option.description,
    value: now ?? String(option.default ?? ""),
    validateInput: (typed) => objection(option, typed.trim()),
  });
  return text?.trim();
}

/** Catches slips while they can still be mended. The generator has the last word. */
function objection(option: Option, text: string): string | undefined {
  if (option.type !== "integer" && option.type !== "number") return undefined;
  if (text === "" && option.default === undefined) return undefined;
  const { minimum = -Infinity, maximum = Infinity } = option;
  const value = text === "" ? NaN : Number(text);
  if (option.type === "integer" && !Number.isInteger(value)) return "Enter a whole number.";
  if (!Number.isFinite(value)) return "Enter a number.";
  if (value < minimum) return `The least is ${minimum}.`;
  return value > maximum ? `The most is ${maximum}.` : undefined;
}

function generate(installation: Installation, recipe: Recipe, target: Target): Thenable<boolean> {
  const name = posix.basename(target.uri.path);
  const title = `Writing the ${recipe.id} matrix of order ${recipe.order}`;
  const progress = { title, location: vscode.ProgressLocation.Notification, cancellable: true };
  return vscode.window.withProgress(progress, async (_, token) => {
    const script = installation.uri("dist/generator.js").fsPath;
    const thread = new Thread<GeneratorCalls, object>(script, {});
    token.onCancellationRequested(() => void thread.end());
    try {
      // A thread that is ended midway leaves nothing in the user's folder this way.
      await writeByCopy(target, (path) => thread.call("write", { recipe, path }));
      return true;
    } catch (error) {
      if (!token.isCancellationRequested) showFailure(`${name} was not written.`, error);
      return false;
    } finally {
      await thread.end();
    }
  });
}
