import * as vscode from "vscode";
import type { Request } from "../jobs/request";
import type { Progress } from "../jobs/result";
import { Channel, type Handlers, type Message } from "../jobs/worker/link/channel";
import type { HostCalls, InspectorState, WebviewNotices } from "../jobs/worker/protocol";
import { pack, unpack } from "../jobs/worker/link/wire";
import { pickRivals, pickTask } from "./compare";
import { logChange } from "./log";
import type { DocumentOrigin } from "./origin";
import { loadPage } from "./page";
import { pickFile, pickKey } from "./pickers";
import { Relay } from "./relay";
import { copyMatrix, save } from "./save";
import type { Services } from "./services";
import { type Challenge, Session } from "./session";
import { keepsWarm, readPreferences } from "./settings";
import type { Shelved } from "./shelf";
import { Watcher } from "./watcher";

/** One panel: joins its webview to its session, and asks the user for what a run lacks. */
export class Inspector {
  readonly session: Session;
  private readonly view: Channel<WebviewNotices, HostCalls>;
  private readonly watcher = new Watcher(() => void this.reload());
  /** Where it keeps its state on the shelf. */
  private readonly place: { readonly key: string; stash: string };
  private shelving = Promise.resolve();

  constructor(
    readonly panel: vscode.WebviewPanel,
    public origins: readonly DocumentOrigin[],
    private readonly services: Services,
  ) {
    const { webview } = panel;
    const { installation, keepers, shelf, log } = services;
    this.place = { key: shelf.keyOf(origins[0]), stash: shelf.newStash() };
    this.view = new Channel((sent) => void webview.postMessage(pack(sent)), this.handlers());
    const reports = new Relay((progress: Progress) => this.view.call("progress", progress));
    this.session = new Session(keepers, {
      preferences: readPreferences,
      onState: (state, before) => {
        void reports.flush();
        this.view.notify("state", state);
        logChange(log, before, state);
      },
      onProgress: (progress) => reports.send(progress),
    });
    webview.onDidReceiveMessage((message) => this.view.receive(unpack(message) as Message));
    panel.onDidDispose(() => this.dispose());
    loadPage(webview, installation, this.place.key);
  }

  get state(): InspectorState {
    return this.session.state;
  }

  /** Reads the inputs and carries out the request, if any. Resolves when that has ended. */
  async run(request?: Request): Promise<InspectorState> {
    const task = this.services.installation.task(request?.task);
    if (task && this.origins.length < task.inputs.length) {
      // If the user declines, there is still the first matrix to show.
      if (!(await this.chooseSecondInput(task.id))) return this.state.run ? this.state : this.run();
    }
    if (!this.view.open) return this.state;
    this.watcher.watch(this.origins);
    const ended = await this.follow(
      task?.title ?? "Reading",
      this.session.run(this.origins, request),
    );
    return ended && (await this.chooseKey()) ? this.run(request) : this.state;
  }

  /** Carries on from where an inspector of an earlier window was. */
  async resume({ origins, ...bookmark }: Shelved): Promise<void> {
    this.origins = origins;
    this.place.stash = bookmark.stash;
    this.watcher.watch(origins);
    await this.follow("Reading", this.session.resume(origins, bookmark));
  }

  /** Sets rivals beside the result of a request. The user is asked for what is not given. */
  async compare(given: {
    request?: Request;
    rivals?: readonly Challenge[];
  }): Promise<InspectorState> {
    const { installation } = this.services;
    if (this.state.inputs.length === 0 && (await this.run()).phase !== "ready") return this.state;
    const request =
      given.request ?? this.state.request ?? (await pickTask(installation.catalogue.tasks));
    if (!request) return this.state;
    const rivals = given.rivals ?? (await pickRivals(this, request, installation));
    if (rivals.length === 0) return this.state;
    const { result, stale, request: answered } = this.state;
    const held = result && !stale && JSON.stringify(answered) === JSON.stringify(request);
    const { method } = (held ? result : (await this.run(request)).result) ?? {};
    const others = rivals.filter((rival) => !("method" in rival && rival.method === method));
    if (method && this.view.open) await this.follow("Comparing", this.session.compare(others));
    return this.state;
  }

  /** A change during a job waits for its end. */
  private async reload(): Promise<void> {
    const changed = await this.session.hasChanged(this.origins);
    if (!changed || !this.view.open) return;
    if (this.session.busy) this.watcher.schedule();
    else await this.follow("Reloading", this.session.reload(this.origins));
  }

  /** Sees a job that has just begun to its end, and says whether it was still the latest. */
  private async follow(title: string, job: Promise<void>): Promise<boolean> {
    const { problems, keepers } = this.services;
    const { run } = this.state;
    for (const { uri } of this.origins) problems.clear(uri);
    await vscode.window.withProgress(
      { location: vscode.ProgressLocation.Window, title },
      () => job,
    );
    if (run !== this.state.run) return false;
    const { failure } = this.state;
    const location = this.failureLocation();
    if (failure && location) problems.report(location, failure.message);
    if (keepsWarm()) keepers.prepare();
    this.shelve();
    // A watcher takes a moment to start, and misses a change within it.
    this.watcher.schedule();
    return true;
  }

  /** One write at a time, so that the last to finish is the latest. */
  private shelve(): void {
    const { shelf, log } = this.services;
    const write = async (): Promise<void> => {
      await shelf.open();
      if (!this.view.open || this.session.busy) return;
      const { origins, place } = this;
      const bookmark = await this.session.bookmark(place.stash);
      if (this.view.open) shelf.put(place.key, { ...bookmark, origins });
    };
    this.shelving = this.shelving.then(write).catch((error) => {
      if (this.view.open) log.warn(`${this.state.names[0]} will not survive a reload: ${error}`);
    });
  }

  private handlers(): Handlers<HostCalls> {
    return {
      state: () => this.state,
      run: (request) => void this.run(request),
      stop: () => this.session.stop(),
      cancel: () => this.session.cancel(),
      compare: (request) => void this.compare({ request }),
      dismiss: async (rivals) => {
        await this.session.dismiss(rivals);
        this.shelve();
      },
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
    const task = this.services.installation.task(taskId);
    const [first] = this.origins;
    const title = `${task?.title}: choose the ${task?.inputs[1]}`;
    const second = await pickFile(this.services.installation, title, first.uri);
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

  private dispose(): void {
    this.view.close({ kind: "failed", message: "The inspector was closed." });
    this.watcher.dispose();
    void this.services.shelf.remove(this.place.key, this.place.stash, this.session.dispose());
  }
}
