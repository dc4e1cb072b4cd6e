import * as vscode from "vscode";
import type { Request } from "../jobs/request";
import { Channel, type Handlers, type Message } from "../jobs/worker/channel";
import type { HostCalls, InspectorState, WebviewNotices } from "../jobs/worker/protocol";
import { pack, unpack } from "../jobs/worker/wire";
import type { Installation } from "./installation";
import type { DocumentOrigin } from "./origin";
import { loadPage } from "./page";
import { pickFile, pickKey } from "./pickers";
import type { Problems } from "./problems";
import { copyMatrix, save } from "./save";
import { Session } from "./session";

/** One panel: joins its webview to its session, and asks the user for what a run lacks. */
export class Inspector {
  readonly session: Session;
  private readonly view: Channel<WebviewNotices, HostCalls>;

  constructor(
    readonly panel: vscode.WebviewPanel,
    public origins: readonly DocumentOrigin[],
    private readonly installation: Installation,
    private readonly problems: Problems,
  ) {
    const { webview } = panel;
    this.view = new Channel((sent) => void webview.postMessage(pack(sent)), this.handlers());
    this.session = new Session(installation.uri("dist/keeper.js").fsPath, {
      onState: (state) => this.view.notify("state", state),
      onProgress: (progress) => this.view.notify("progress", progress),
    });
    webview.onDidReceiveMessage((message) => this.view.receive(unpack(message) as Message));
    panel.onDidDispose(() => this.dispose());
    loadPage(webview, installation);
  }

  get state(): InspectorState {
    return this.session.state;
  }

  /** Reads the inputs and carries out the request, if any. Resolves when that has ended. */
  async run(request?: Request): Promise<InspectorState> {
    const task = this.installation.task(request?.task);
    if (task && this.origins.length < task.inputs.length) {
      // If the user declines, there is still the first matrix to show.
      if (!(await this.chooseSecondInput(task.id))) return this.state.run ? this.state : this.run();
    }
    if (!this.view.open) return this.state;
    this.clearProblems();
    const running = this.session.run(this.origins, request);
    const { run } = this.state;
    const progress = { location: vscode.ProgressLocation.Window, title: task?.title ?? "Reading" };
    await vscode.window.withProgress(progress, () => running);
    if (run !== this.state.run) return this.state;
    if (await this.chooseKey()) return this.run(request);
    const { failure } = this.state;
    const location = this.failureLocation();
    if (failure && location) this.problems.report(location, failure.message);
    return this.state;
  }

  private handlers(): Handlers<HostCalls> {
    return {
      catalogue: () => this.installation.catalogue,
      state: () => this.state,
      run: (request) => void this.run(request),
      cancel: () => this.session.cancel(),
      chooseSecondInput: async (task) => {
        if (await this.chooseSecondInput(task)) void this.run();
      },
      revealFailure: () => this.revealFailure(),
      copy: async (text) => vscode.env.clipboard.writeText(text),
      copyMatrix: (subject) => copyMatrix(subject, this.session),
      save: (request) => save(request, this.session, this.origins[0].uri),
      query: (query) => this.session.query(query),
    };
  }

  private async chooseSecondInput(taskId: string): Promise<boolean> {
    const task = this.installation.task(taskId);
    const [first] = this.origins;
    const title = `${task?.title}: choose the ${task?.inputs[1]}`;
    const second = await pickFile(this.installation, title, first.uri);
    if (second) this.origins = [first, second];
    return second !== undefined;
  }

  /** If a source turned out to hold several matrices, asks which one is meant. */
  private async chooseKey(): Promise<boolean> {
    const { keys, input = 0 } = this.state.failure ?? {};
    if (!keys?.length) return false;
    const origin = this.origins[input];
    const key = await pickKey(origin.name, keys);
    if (key !== undefined) this.origins = this.origins.with(input, origin.withKey(key));
    return key !== undefined;
  }

  private failureLocation(): vscode.Location | undefined {
    const { failure } = this.state;
    if (failure?.line === undefined) return undefined;
    const origin = this.origins[failure.input ?? 0];
    return new vscode.Location(origin.uri, origin.rangeOf(failure));
  }

  private async revealFailure(): Promise<void> {
    const location = this.failureLocation();
    if (!location) return;
    const options = { selection: location.range, viewColumn: vscode.ViewColumn.One };
    // Unlike showTextDocument, this opens files too large to be shared with an extension.
    await vscode.commands.executeCommand("vscode.openWith", location.uri, "default", options);
  }

  private clearProblems(): void {
    for (const { uri } of this.origins) this.problems.clear(uri);
  }

  private dispose(): void {
    this.view.close({ kind: "failed", message: "The inspector was closed." });
    void this.session.dispose();
  }
}
