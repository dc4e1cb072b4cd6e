import { readFileSync } from "node:fs";
import * as vscode from "vscode";
import type { CatalogueDescription, TaskDescription } from "../jobs/catalogue/types";
import type { GalleryDescription } from "../jobs/gallery/types";

/** The extension's own files. */
export class Installation {
  /** Written by the build, so that the host knows the tasks without loading their solvers. */
  readonly catalogue: CatalogueDescription;
  /** A glob for the files that can hold a matrix. */
  readonly matrixFiles: string;

  constructor(private readonly context: vscode.ExtensionContext) {
    this.catalogue = JSON.parse(this.read("dist/catalogue.json"));
    const [editor] = context.extension.packageJSON.contributes.customEditors;
    this.matrixFiles = `**/${editor.selector[0].filenamePattern}`;
  }

  get gallery(): GalleryDescription[] {
    return JSON.parse(this.read("dist/gallery.json"));
  }

  uri(path: string): vscode.Uri {
    return vscode.Uri.joinPath(this.context.extensionUri, path);
  }

  task(id: string | undefined): TaskDescription | undefined {
    return this.catalogue.tasks.find((task) => task.id === id);
  }

  read(path: string): string {
    return readFileSync(this.uri(path).fsPath, "utf8");
  }
}
