import type { AnalystCalls } from "./analyst";
import type { ParametersOf, ReplyOf } from "./channel";
import { Thread } from "./thread";

const IDLE_MILLISECONDS = 5000;

/** One kind of call on an analyst thread of its own, which ends when it has been idle a while. */
export class Errand<Name extends keyof AnalystCalls> {
  private thread?: Thread<AnalystCalls, object>;
  private waiting = 0;
  private idleTimer?: NodeJS.Timeout;

  constructor(
    private readonly script: string,
    private readonly name: Name,
  ) {}

  async run(body: ParametersOf<AnalystCalls[Name]>): Promise<ReplyOf<AnalystCalls[Name]>> {
    clearTimeout(this.idleTimer);
    if (!this.thread?.open) this.thread = new Thread<AnalystCalls, object>(this.script, {});
    this.waiting++;
    try {
      return await this.thread.call(this.name, body);
    } finally {
      if (--this.waiting === 0) this.idleTimer = setTimeout(() => this.cancel(), IDLE_MILLISECONDS);
    }
  }

  /** Ends the thread at once. Its calls reject. */
  cancel(): void {
    void this.thread?.end();
  }
}
