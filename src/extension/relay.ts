import { setTimeout as sleep } from "node:timers/promises";

/** A page that is hidden, or has moved to another window, may never answer. */
const PATIENCE_MILLISECONDS = 2000;
const LONGEST_REST_MILLISECONDS = 500;

/**
 * Passes reports on no faster than they are drawn, and drops those that are overtaken meanwhile.
 * A queue of them would hold up Stop, Cancel and the result.
 */
export class Relay<Report> {
  private waiting?: Report;
  private busy = false;

  /** `deliver` resolves once the report is drawn. */
  constructor(private readonly deliver: (report: Report) => Promise<void>) {}

  send(report: Report): void {
    this.waiting = report;
    if (!this.busy) void this.drain();
  }

  /** Delivers the report that waits, if any, so that it precedes the next message. */
  async flush(): Promise<void> {
    const { waiting } = this;
    this.waiting = undefined;
    // A closed inspector has no use for reports.
    if (waiting !== undefined) await this.deliver(waiting).catch(() => undefined);
  }

  private async drain(): Promise<void> {
    this.busy = true;
    while (this.waiting !== undefined) {
      const start = performance.now();
      await Promise.race([this.flush(), sleep(PATIENCE_MILLISECONDS)]);
      // Resting as long again leaves the page half of its time for the user.
      await sleep(Math.min(performance.now() - start, LONGEST_REST_MILLISECONDS));
    }
    this.busy = false;
  }
}
