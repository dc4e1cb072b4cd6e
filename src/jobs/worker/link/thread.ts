import { parentPort, Worker, type WorkerOptions } from "node:worker_threads";
import type { Failure } from "../../failure";
import { type Calls, Channel, type Handlers, type Message } from "./channel";

const CANCELLED: Failure = { kind: "failed", message: "Cancelled." };

/** A worker thread, as its parent sees it. If it dies, its calls reject with the cause. */
export class Thread<Remote extends Calls<Remote>, Local extends Calls<Local>> extends Channel<
  Remote,
  Local
> {
  private readonly worker: Worker;

  constructor(script: string, handlers: Handlers<Local>, options?: WorkerOptions) {
    const worker = new Worker(script, options);
    super((message) => worker.postMessage(message), handlers);
    this.worker = worker;
    worker.on("message", (message: Message) => this.receive(message));
    worker.on("error", (error) => this.close(describeCrash(error)));
    worker.on("exit", (status) => this.close(describeCrash(new Error(`exit status ${status}`))));
  }

  keepProcessAlive(alive: boolean): void {
    if (alive) this.worker.ref();
    else this.worker.unref();
  }

  /** Ends the thread at once, whatever it is doing, and with it the threads that it started. */
  async end(): Promise<void> {
    this.close(CANCELLED);
    await this.worker.terminate();
  }
}

function describeCrash(error: NodeJS.ErrnoException): Failure {
  return error.code === "ERR_WORKER_OUT_OF_MEMORY"
    ? { kind: "refused", message: "Ran out of memory." }
    : { kind: "failed", message: `The worker stopped unexpectedly (${error.message}).` };
}

/** The worker's own end of a `Thread`. */
export function connectToParent<Remote extends Calls<Remote>, Local extends Calls<Local>>(
  handlers: Handlers<Local>,
  describe: (error: unknown) => Failure,
): Channel<Remote, Local> {
  const port = parentPort;
  if (!port) throw new Error("This script runs only as a worker thread.");
  const channel = new Channel<Remote, Local>((sent) => port.postMessage(sent), handlers, describe);
  port.on("message", (message: Message) => channel.receive(message));
  return channel;
}
