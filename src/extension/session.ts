import type { Source } from "../formats/source";
import type { Request } from "../jobs/request";
import type { Progress } from "../jobs/result";
import { failureOf } from "../jobs/worker/link/channel";
import type { InspectorState, Order, Query, SaveOrder } from "../jobs/worker/protocol";
import type { Keeper, Keepers } from "./keepers";

/** Where an input comes from. */
export interface Origin {
  readonly name: string;
  /** Changes whenever the content does. */
  stamp(): Promise<string>;
  source(): Promise<Source>;
}

export interface Preferences extends Pick<InspectorState, "defaultMethods"> {
  readonly limits: Pick<Request, "threads" | "memoryLimit">;
}

export interface SessionHost {
  preferences(): Preferences;
  onState(state: InspectorState, before: InspectorState): void;
  onProgress(progress: Progress): void;
}

/** A rival to be computed: another method, or the result's own on another matrix. */
export type Challenge = { readonly method: string } | { readonly origin: Origin };

/** What a later session needs, besides the origins, to carry on from this one. */
export interface Bookmark {
  /** The file that holds the results. */
  readonly stash: string;
  readonly request?: Request;
  /** The task that the inputs were read for. */
  readonly readFor?: string;
}

type Steps = (keeper: Keeper, run: number) => Promise<void>;

const NO_RESULTS = { result: undefined, stale: false, rivals: [] };

/**
 * One inspector's jobs: its keeper thread, and the state that they lead to. The latest run wins,
 * and a failure becomes part of the state.
 */
export class Session {
  state: InspectorState;
  private keeper?: Keeper;
  /** Identifies what the keeper holds. */
  private held?: { stamp: string; dependsOnTask: boolean };
  /** The latest attempt to read, whether or not it succeeded. */
  private tried: { stamp?: string; task?: string } = {};
  private parsing = false;

  constructor(
    private readonly keepers: Pick<Keepers, "take">,
    private readonly host: SessionHost,
  ) {
    const { defaultMethods } = host.preferences();
    const counts = { run: 0, revision: 0 };
    this.state = {
      names: [],
      phase: "ready",
      inputs: [],
      defaultMethods,
      ...counts,
      ...NO_RESULTS,
    };
  }

  get busy(): boolean {
    return ["reading", "reloading", "solving"].includes(this.state.phase);
  }

  /** Reads the origins unless they are held already, and carries out the request, if any. */
  run(origins: readonly Origin[], request?: Request): Promise<void> {
    const start: Partial<InspectorState> = {
      names: origins.map((origin) => origin.name),
      phase: this.held && request ? "solving" : "reading",
      ...(request && { request, result: undefined, stale: false }),
    };
    return this.attempt(start, async (keeper, run) => {
      if (!(await this.holds(run, origins, request?.task))) {
        this.held = undefined;
        this.update({ phase: "reading", inputs: [], request, ...NO_RESULTS });
        await this.read(keeper, run, origins, { task: request?.task, again: false });
      }
      if (!request) return;
      this.update({ phase: "solving" });
      const order = this.order(run, request, this.state.defaultMethods[request.task]);
      this.update(await this.stillWanted(run, keeper.call("solve", order)));
    });
  }

  async hasChanged(origins: readonly Origin[]): Promise<boolean> {
    return (await stampOf(origins).catch(() => undefined)) !== this.tried.stamp;
  }

  /** Reads the origins again. The results stay, marked stale if they are. */
  reload(origins: readonly Origin[]): Promise<void> {
    this.tried.stamp = undefined;
    return this.attempt({ phase: "reloading" }, async (keeper, run) => {
      try {
        await this.read(keeper, run, origins, { task: this.tried.task, again: true });
      } catch (error) {
        if (run === this.state.run) this.update({ stale: this.state.result !== undefined });
        throw error;
      }
    });
  }

  /** Carries on from an earlier session, with nothing recomputed. */
  resume(origins: readonly Origin[], { stash, request, readFor }: Bookmark): Promise<void> {
    const names = origins.map((origin) => origin.name);
    return this.attempt({ names, phase: "reading", request }, async (keeper, run) => {
      await this.stillWanted(run, keeper.call("unstash", stash));
      await this.read(keeper, run, origins, { task: readFor, again: true });
    });
  }

  async bookmark(stash: string): Promise<Bookmark> {
    const bookmark = { stash, request: this.state.request, readFor: this.tried.task };
    await this.live.call("stash", stash);
    return bookmark;
  }

  /** Sets rivals beside the result, one after another, so that their times can be compared. */
  async compare(challenges: readonly Challenge[]): Promise<void> {
    const { request, result } = this.state;
    if (!request || !result) return;
    const queue = challenges.map((each) =>
      "origin" in each ? { method: result.method, other: each.origin.name } : each,
    );
    await this.attempt({ phase: "solving", queue }, async (keeper, run) => {
      for (const [done, challenge] of challenges.entries()) {
        const order =
          "origin" in challenge
            ? {
                ...this.order(run, request, result.method),
                other: await this.stillWanted(run, challenge.origin.source()),
              }
            : this.order(run, { ...request, method: challenge.method });
        const results = await this.stillWanted(run, keeper.call("compare", order));
        this.update({ ...results, queue: queue.slice(done + 1) });
      }
    });
  }

  async dismiss(ids: readonly string[]): Promise<void> {
    this.update({ rivals: (await this.live.call("dismiss", ids)).rivals });
  }

  stop(): void {
    if (this.state.phase === "solving") this.keeper?.notify("stop", undefined);
  }

  cancel(): void {
    if (!this.busy) return;
    this.interrupt();
    this.update({ phase: "cancelled", run: this.state.run + 1, queue: undefined });
  }

  async query(query: Query): Promise<unknown> {
    const { limits } = this.host.preferences();
    const limited = query.name === "fits" && { ...query, body: { ...query.body, ...limits } };
    return this.live.call("query", limited || query);
  }

  async save(order: SaveOrder): Promise<void> {
    return this.live.call("save", order);
  }

  async dispose(): Promise<void> {
    this.cancel();
    await this.keeper?.end();
  }

  /** Tells the host of a change. Without one, it takes in the latest preferences. */
  update(change?: Partial<InspectorState>): void {
    const { defaultMethods } = this.host.preferences();
    const before = this.state;
    this.state = { ...before, ...change, defaultMethods };
    this.host.onState(this.state, before);
  }

  private get live(): Keeper {
    if (!this.keeper) throw new Error("Nothing has been read yet.");
    return this.keeper;
  }

  private async attempt(start: Partial<InspectorState>, steps: Steps): Promise<void> {
    this.interrupt();
    const run = this.state.run + 1;
    const keeper = this.keeper?.open ? this.keeper : this.replaceKeeper();
    this.update({ run, failure: undefined, queue: undefined, ...start });
    try {
      await steps(keeper, run);
      this.update({ phase: "ready", queue: undefined });
    } catch (error) {
      if (run !== this.state.run) return;
      this.update({ phase: "failed", failure: failureOf(error), queue: undefined });
    }
  }

  private order(run: number, request: Request, preferred?: string): Order {
    return { run, request: { ...request, ...this.host.preferences().limits }, preferred };
  }

  private async holds(run: number, origins: readonly Origin[], task?: string): Promise<boolean> {
    const stamp = await this.stillWanted(run, stampOf(origins));
    const { held, tried } = this;
    return held?.stamp === stamp && !(held.dependsOnTask && task && task !== tried.task);
  }

  private async read(
    keeper: Keeper,
    run: number,
    origins: readonly Origin[],
    how: { task?: string; again: boolean },
  ): Promise<void> {
    const stamp = await this.stillWanted(run, stampOf(origins));
    this.tried = { stamp, task: how.task };
    const sources = await this.stillWanted(run, Promise.all(origins.map((each) => each.source())));
    this.parsing = true;
    const reply = keeper.call("read", { run, sources, ...how }).finally(() => {
      if (run === this.state.run) this.parsing = false;
    });
    const { dependsOnTask, ...reading } = await this.stillWanted(run, reply);
    this.held = { stamp, dependsOnTask };
    // A saved result brings its own task.
    const saved = reading.result?.run === run && { request: { task: reading.result.task } };
    this.update({ ...reading, revision: this.state.revision + 1, ...saved });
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
    if (!this.parsing) return this.keeper?.notify("cancel", undefined);
    void this.keeper?.end();
    this.forgetKeeper();
  }

  private forgetKeeper(): void {
    this.parsing = false;
    this.held = undefined;
    this.state = { ...this.state, inputs: [], ...NO_RESULTS };
  }

  private replaceKeeper(): Keeper {
    this.forgetKeeper();
    this.keeper = this.keepers.take(({ run, progress }) => {
      if (run === this.state.run) this.host.onProgress(progress);
    });
    return this.keeper;
  }
}

async function stampOf(origins: readonly Origin[]): Promise<string> {
  return (await Promise.all(origins.map((origin) => origin.stamp()))).join();
}
