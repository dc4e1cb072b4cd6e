/** The caller's end of the library's thread. Calls take turns, since each may use every core. */
import { join } from "node:path";
import { CallError, type ParametersOf, type ReplyOf } from "../jobs/worker/link/channel";
import { RETIREMENT_BYTES, Standby } from "../jobs/worker/link/standby";
import { Thread } from "../jobs/worker/link/thread";
import { RefusalError, SolverError } from "./errors";
import type { LibraryCalls } from "./worker/main";

const IDLE_MILLISECONDS = 30_000;

const standby = new Standby(
  // Some of the caller's Node flags, such as --input-type, would stop a worker from starting.
  () =>
    new Thread<LibraryCalls, object>(join(__dirname, "library-thread.js"), {}, { execArgv: [] }),
  IDLE_MILLISECONDS,
);

/** What starts each call that has not settled, in order. The first is under way. */
const turns = new Set<() => void>();

export function enqueue<Name extends keyof LibraryCalls>(
  name: Name,
  given: ParametersOf<LibraryCalls[Name]>,
  signal?: AbortSignal,
): Promise<ReplyOf<LibraryCalls[Name]>> {
  return new Promise<ReplyOf<LibraryCalls[Name]>>((resolve, reject) => {
    signal?.throwIfAborted();
    // The caller may change its arrays while this call waits.
    const body = turns.size > 0 ? structuredClone(given) : given;
    const underWay = (): boolean => first() === start;
    const start = (): void => void call(name, body).then(resolve, reject).finally(leave);
    const abort = (): void => {
      reject(signal?.reason);
      if (underWay()) standby.end();
      else leave();
    };
    const leave = (): void => {
      signal?.removeEventListener("abort", abort);
      const makesWay = underWay();
      turns.delete(start);
      if (makesWay) first()?.();
    };
    signal?.addEventListener("abort", abort);
    turns.add(start);
    if (underWay()) start();
  }).catch((error: unknown) => {
    throw publicError(error);
  });
}

function first(): (() => void) | undefined {
  return turns.values().next().value;
}

function call<Name extends keyof LibraryCalls>(
  name: Name,
  body: ParametersOf<LibraryCalls[Name]>,
): Promise<ReplyOf<LibraryCalls[Name]>> {
  return standby.use(async (thread) => {
    try {
      return await thread.call(name, body);
    } catch (error) {
      // After a failure, nothing is known of the engine's memory or its pool.
      if (error instanceof CallError && error.failure.kind === "failed") void thread.end();
      throw error;
    } finally {
      const bytes = thread.open ? await thread.call("memoryBytes", undefined) : 0;
      if (bytes > RETIREMENT_BYTES) void thread.end();
    }
  });
}

function publicError(error: unknown): unknown {
  if (error instanceof CallError) {
    const { kind, message, ...place } = error.failure;
    return kind === "refused" ? new RefusalError(message, place) : new SolverError(message);
  }
  if (!(error instanceof DOMException && error.name === "DataCloneError")) return error;
  return new RefusalError("Inputs and options must be plain data, with no function or proxy.");
}
