import type { Input } from "../problem";
import type { Request } from "../request";
import type { Progress, Result } from "../result";
import type { SolverCalls, SolverNotices } from "./solver";
import { Thread } from "./thread";

const RETIREMENT_BYTES = 128e6;
const RETIREMENT_IDLE_MILLISECONDS = 120_000;

/** A solver thread that is reused while it is small and in demand, and replaced otherwise. */
export class WarmSolver {
  private thread?: Thread<SolverCalls, SolverNotices>;
  private idleTimer?: NodeJS.Timeout;
  /** Set while a job runs. */
  private onProgress?: (progress: Progress) => void;
  private readonly stopFlag = new Int32Array(new SharedArrayBuffer(4));

  constructor(private readonly script: string) {}

  warm(): Thread<SolverCalls, SolverNotices> {
    if (!this.thread?.open) {
      this.thread = new Thread<SolverCalls, SolverNotices>(this.script, {
        progress: (progress) => this.onProgress?.(progress),
      });
    }
    clearTimeout(this.idleTimer);
    this.idleTimer = setTimeout(
      () => this.onProgress ?? this.retire(),
      RETIREMENT_IDLE_MILLISECONDS,
    );
    return this.thread;
  }

  /** Cancels the job before it, if that is still running. */
  async solve(
    request: Request,
    inputs: readonly Input[],
    onProgress: (progress: Progress) => void,
  ): Promise<Result> {
    this.cancel();
    const thread = this.warm();
    this.onProgress = onProgress;
    // After a failure, nothing is known of the engine's memory or its pool.
    let reusable = false;
    try {
      const stop = this.stopFlag;
      Atomics.store(stop, 0, 0);
      const { result, memoryBytes } = await thread.call("solve", { request, inputs, stop });
      reusable = memoryBytes <= RETIREMENT_BYTES;
      return result;
    } finally {
      if (thread === this.thread) {
        this.onProgress = undefined;
        if (reusable) this.warm();
        else this.retire();
      }
    }
  }

  /** A busy thread hears no message, so it is asked through shared memory. */
  stop(): void {
    Atomics.store(this.stopFlag, 0, 1);
  }

  cancel(): void {
    if (this.onProgress) this.retire();
  }

  private retire(): void {
    void this.thread?.end();
    this.thread = undefined;
    this.onProgress = undefined;
  }
}
