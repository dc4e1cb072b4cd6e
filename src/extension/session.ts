import type { Source } from "../formats/source";
import type { Request } from "../jobs/request";
import type { Progress } from "../jobs/result";
import { failureOf } from "../jobs/worker/channel";
import type {
  InspectorState,
  KeeperCalls,
  KeeperNotices,
  Query,
  SaveOrder,
} from "../jobs/worker/protocol";
import { Thread } from "../jobs/worker/thread";

type Keeper = Thread<KeeperCalls, KeeperNotices>;

/** Where an input comes from. */
export interface Origin {
  readonly name: string;
  /** Changes whenever the content does. */
  stamp(): Promise<string>;
  source(): Promise<Source>;
}

export interface SessionListener {
  onState(state: InspectorState): void;
  onProgress(progress: Progress): void;
}

/** One inspector's jobs: its keeper thread, and the state that they lead to. The latest run wins. */
export class Session {
  state: InspectorState = { names: [], phase: "ready", run: 0, revision: 0, inputs: [] };
  private keeper?: Keeper;
  /** Identifies what the keeper holds. */
  private held?: { stamp: string; task?: string; dependsOnTask: boolean };

  constructor(
    private readonly keeperScript: string,
    private readonly listener: SessionListener,
  ) {}

  get busy(): boolean {
    return this.state.phase === "reading" || this.state.phase === "solving";
  }

  /**
   * Reads the origins unless they are held already, and carries out the request, if any.
   * A failure becomes part of the state.
   */
  async run(origins: readonly Origin[], request?: Request): Promise<void> {
    this.interrupt();
    const run = this.state.run + 1;
    const keeper = this.liveKeeper();
    this.update({
      run,
      names: origins.map((origin) => origin.name),
      phase: this.held && request ? "solving" : "reading",
      failure: undefined,
      ...(request && { request, result: undefined }),
    });
    try {
      await this.read(keeper, run, origins, request);
      if (!request) return this.update({ phase: "ready" });
      this.update({ phase: "solving" });
      const result = await this.stillWanted(run, keeper.call("solve", { run, request }));
      this.update({ phase: "ready", result });
    } catch (error) {
      if (run === this.state.run) this.update({ phase: "failed", failure: failureOf(error) });
    }
  }

  cancel(): void {
    if (!this.busy) return;
    this.interrupt();
    this.update({ phase: "cancelled", run: this.state.run + 1 });
  }

  async query(query: Query): Promise<unknown> {
    if (!this.keeper) throw new Error("Nothing has been read yet.");
    return this.keeper.call("query", query);
  }

  async save(order: SaveOrder): Promise<void> {
    if (!this.keeper) throw new Error("Nothing has been read yet.");
    return this.keeper.call("save", order);
  }

  async dispose(): Promise<void> {
    this.cancel();
    await this.keeper?.end();
  }

  private async read(
    keeper: Keeper,
    run: number,
    origins: readonly Origin[],
    request?: Request,
  ): Promise<void> {
    const task = request?.task;
    const stamps = await this.stillWanted(run, Promise.all(origins.map((each) => each.stamp())));
    const { held } = this;
    if (held?.stamp === stamps.join() && (!held.dependsOnTask || held.task === task)) return;
    this.held = undefined;
    this.update({ phase: "reading", inputs: [], request, result: undefined });
    const sources = await this.stillWanted(run, Promise.all(origins.map((each) => each.source())));
    const reading = await this.stillWanted(run, keeper.call("read", { run, sources, task }));
    const { inputs, result, dependsOnTask } = reading;
    this.held = { stamp: stamps.join(), task, dependsOnTask };
    this.update({
      inputs,
      revision: this.state.revision + 1,
      ...(result && { result, request: { task: result.task } }),
    });
  }

  /** Waits for a step of a run, and abandons that run if a later one has begun meanwhile. */
  private async stillWanted<Value>(run: number, step: Promise<Value>): Promise<Value> {
    const value = await step;
    if (run !== this.state.run) throw new Error("A later run took over.");
    return value;
  }

  /** A keeper that is parsing hears nothing, so it is ended; one that waits ends its solver. */
  private interrupt(): void {
    if (!this.busy) return;
    if (this.held) this.keeper?.notify("cancel", undefined);
    else void this.keeper?.end();
  }

  private liveKeeper(): Keeper {
    if (this.keeper?.open) return this.keeper;
    this.held = undefined;
    this.keeper = new Thread<KeeperCalls, KeeperNotices>(this.keeperScript, {
      progress: ({ run, progress }) => {
        if (run === this.state.run) this.listener.onProgress(progress);
      },
    });
    return this.keeper;
  }

  private update(change: Partial<InspectorState>): void {
    this.state = { ...this.state, ...change };
    this.listener.onState(this.state);
  }
}
