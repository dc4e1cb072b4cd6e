import type { Input } from "../../problem";
import type { Request } from "../../request";
import type { Progress, Result } from "../../result";
import type { SolverCalls, SolverNotices } from "../solver";
import { RETIREMENT_BYTES, Standby } from "../link/standby";
import { Thread } from "../link/thread";

const IDLE_MILLISECONDS = 120_000;

/** A solver thread that is reused while it is small and in demand, and replaced otherwise. */
export class WarmSolver {
  private readonly standby: Standby<SolverCalls, SolverNotices>;
  private readonly stopFlag = new Int32Array(new SharedArrayBuffer(4));
  /** Set while a job runs. */
  private job?: { readonly onProgress: (progress: Progress) => void };

  constructor(script: string) {
    const progress = (report: Progress): void => this.job?.onProgress(report);
    this.standby = new Standby(
      () => new Thread<SolverCalls, SolverNotices>(script, { progress }),
      IDLE_MILLISECONDS,
    );
  }

  /** Starts the thread ahead of a job. With `rehearse`, it also compiles what most jobs need. */
  warm({ rehearse = false } = {}): void {
    void this.standby.use((thread) => rehearse && thread.notify("rehearse", undefined));
  }

  /** Cancels the job before it, if that is still running. */
  solve(
    request: Request,
    inputs: readonly Input[],
    onProgress: (progress: Progress) => void,
  ): Promise<Result> {
    this.cancel();
    const job = (this.job = { onProgress });
    return this.standby.use(async (thread) => {
      // After a failure, nothing is known of the engine's memory or its pool.
      let reusable = false;
      try {
        const stop = this.stopFlag;
        Atomics.store(stop, 0, 0);
        const { result, memoryBytes } = await thread.call("solve", { request, inputs, stop });
        reusable = memoryBytes <= RETIREMENT_BYTES;
        return result;
      } finally {
        if (this.job === job) this.job = undefined;
        if (!reusable) void thread.end();
      }
    });
  }

  /** A busy thread hears no message, so it is asked through shared memory. */
  stop(): void {
    Atomics.store(this.stopFlag, 0, 1);
  }

  cancel(): void {
    if (this.job) this.standby.end();
    this.job = undefined;
  }
}
