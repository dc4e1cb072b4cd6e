import type { Calls } from "./channel";
import type { Thread } from "./thread";

/** WebAssembly memory cannot shrink, so a thread whose engine has grown past this is replaced. */
export const RETIREMENT_BYTES = 128e6;

/**
 * A thread that starts when it is needed, and ends once it has been idle a while.
 * While idle, it does not keep the process alive.
 */
export class Standby<Remote extends Calls<Remote>, Local extends Calls<Local> = object> {
  private thread?: Thread<Remote, Local>;
  private users = 0;
  private idleTimer?: NodeJS.Timeout;

  constructor(
    private readonly start: () => Thread<Remote, Local>,
    private readonly idleMilliseconds: number,
  ) {}

  async use<Outcome>(
    work: (thread: Thread<Remote, Local>) => Outcome | Promise<Outcome>,
  ): Promise<Outcome> {
    clearTimeout(this.idleTimer);
    if (!this.thread?.open) this.thread = this.start();
    this.thread.keepProcessAlive(true);
    this.users++;
    try {
      return await work(this.thread);
    } finally {
      if (--this.users === 0) {
        this.thread.keepProcessAlive(false);
        this.idleTimer = setTimeout(() => this.end(), this.idleMilliseconds).unref();
      }
    }
  }

  /** Ends the thread at once, and its calls reject. The next use starts another. */
  end(): void {
    void this.thread?.end();
  }
}
