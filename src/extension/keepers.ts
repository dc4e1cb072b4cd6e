import type { KeeperCalls, KeeperNotices } from "../jobs/worker/protocol";
import { Thread } from "../jobs/worker/link/thread";

export type Keeper = Thread<KeeperCalls, KeeperNotices>;
type OnProgress = KeeperNotices["progress"];

/** Leaves the processor to the page that is being drawn. */
const DELAY_MILLISECONDS = 1000;
const SPARE_MILLISECONDS = 120_000;

/** Starts keeper threads. For a while after each job, one stands ready for the next inspector. */
export class Keepers {
  private spare?: { keeper: Keeper; listeners: OnProgress[] };
  private timer?: NodeJS.Timeout;

  constructor(private readonly script: string) {}

  take(onProgress: OnProgress): Keeper {
    const { keeper, listeners } = this.spare?.keeper.open ? this.spare : this.start();
    this.spare = undefined;
    clearTimeout(this.timer);
    listeners.push(onProgress);
    return keeper;
  }

  prepare(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      if (!this.spare?.keeper.open) this.spare = this.start();
      this.spare.keeper.notify("warm", undefined);
      this.timer = setTimeout(() => this.dispose(), SPARE_MILLISECONDS);
    }, DELAY_MILLISECONDS);
  }

  /** Ends the spare. Those that were taken are their sessions' to end. */
  dispose(): void {
    clearTimeout(this.timer);
    void this.spare?.keeper.end();
    this.spare = undefined;
  }

  private start(): NonNullable<Keepers["spare"]> {
    const listeners: OnProgress[] = [];
    const progress: OnProgress = (report) => listeners.forEach((listener) => listener(report));
    return { keeper: new Thread<KeeperCalls, KeeperNotices>(this.script, { progress }), listeners };
  }
}
