/**
 * Fork and join over shared memory.
 *
 * A task is cut into parts, which threads claim in ascending order from one counter. The caller
 * claims parts too and waits only for those that are under way, so a helper that is still
 * starting, or asleep, delays nothing. Results depend on the number of parts, not on who ran
 * them. A part may wait for an earlier part, never for a later one.
 */
import { Worker } from "node:worker_threads";
import { allocate, confineHeap, createMemory, scoped } from "./heap";
import { instantiate, type SharedEngine } from "./instance";
import {
  ARGUMENT_DOUBLES,
  readArguments,
  type TaskArgument,
  writeArguments,
} from "./task-arguments";

/** Words of the control block. Those that threads spin on have cache lines to themselves. */
const enum Word {
  Unclaimed = 0,
  Unfinished = 16,
  Sleepers = 32,
  Threads,
  Task,
  Parts,
  Scratch,
  ScratchLength,
  Failed,
  Count = 48,
}

/** Polls before sleeping: a fraction of a millisecond, which outlasts most gaps between forks. */
const SPINS = 100_000;
/** Doubles that every part may allocate, enough for the product's packed panels. */
const BASIC_SCRATCH = 3 << 18;
const MESSAGE_BYTES = 256;

export interface HelperData extends SharedEngine {
  readonly index: number;
  readonly control: Int32Array;
  readonly slots: Float64Array;
  readonly message: Uint8Array;
}

export interface ParallelTask<Arguments extends TaskArgument[]> {
  run(parts: number, ...values: Arguments): void;
  /** The same, but the caller first does a chore of its own, while the helpers start on the parts. */
  runAfter(chore: () => void, parts: number, ...values: Arguments): void;
}

type Body<Arguments extends TaskArgument[]> = (
  part: number,
  parts: number,
  ...values: Arguments
) => void;

const bodies = new Map<number, Body<TaskArgument[]>>();
let pool: (Omit<HelperData, "index"> & { readonly script: string }) | undefined;
let helpers = 0;
let threads = 1;
let forked = false;

/** Starts the engine on this thread. `script` is the bundle that helper threads will run. */
export function startEngine(module: WebAssembly.Module, script: string): void {
  pool = {
    module,
    script,
    memory: createMemory(),
    control: new Int32Array(new SharedArrayBuffer(4 * Word.Count)),
    slots: new Float64Array(new SharedArrayBuffer(8 * ARGUMENT_DOUBLES)),
    message: new Uint8Array(new SharedArrayBuffer(MESSAGE_BYTES)),
  };
  instantiate(pool);
}

/** Threads to use from now on, the caller included. Helpers start when first needed. */
export function setThreads(count: number): void {
  threads = count;
  if (!pool) return;
  Atomics.store(pool.control, Word.Threads, count);
  Atomics.notify(pool.control, Word.Threads);
}

/** Threads that a fork could use now: one, within a task. */
export function availableThreads(): number {
  return forked ? 1 : threads;
}

/** How many parts to cut `work` into so that each has at least `grain` of it. */
export function partsFor(work: number, grain: number): number {
  return Math.max(1, Math.min(availableThreads(), Math.floor(work / grain)));
}

/** Where a part's even share of `total` items starts, at a multiple of `unit`. */
export function shareStart(total: number, part: number, parts: number, unit = 1): number {
  return Math.min(total, unit * Math.round((Math.ceil(total / unit) * part) / parts));
}

/**
 * Declares work that threads can share. Call it at a module's top level: the build puts every
 * such module into the helpers' bundle. A body may call any engine function, and forks within
 * it run in turn. `scratch` gives the doubles that one part allocates beyond small temporaries.
 */
export function defineTask<Arguments extends TaskArgument[]>(
  name: string,
  body: Body<Arguments>,
  scratch?: NoInfer<(...values: Arguments) => number>,
): ParallelTask<Arguments> {
  const id = [...name].reduce(
    (hash, letter) => (Math.imul(hash, 31) + letter.charCodeAt(0)) | 0,
    0,
  );
  if (bodies.has(id)) throw new Error(`two tasks are named like ${name}`);
  bodies.set(id, body as Body<TaskArgument[]>);
  const start = (parts: number, values: Arguments, chore?: () => void): void => {
    if (parts > 1 && availableThreads() > 1) {
      scoped(() => fork(id, parts, values, BASIC_SCRATCH + (scratch?.(...values) ?? 0), chore));
    } else {
      chore?.();
      for (let part = 0; part < parts; part++) scoped(() => body(part, parts, ...values));
    }
  };
  return {
    run: (parts, ...values) => start(parts, values),
    runAfter: (chore, parts, ...values) => start(parts, values, chore),
  };
}

function fork(
  id: number,
  parts: number,
  values: TaskArgument[],
  scratch: number,
  chore?: () => void,
): void {
  if (!pool) throw new Error("the engine has not been started");
  const { control, message } = pool;
  while (helpers < threads - 1) {
    new Worker(pool.script, { workerData: { ...pool, index: helpers++ }, execArgv: [] }).unref();
  }
  writeArguments(pool.slots, values);
  control[Word.Task] = id;
  control[Word.Parts] = parts;
  control[Word.ScratchLength] = 8 * Math.ceil(scratch / 8);
  control[Word.Scratch] = allocate(helpers * control[Word.ScratchLength]);
  Atomics.store(control, Word.Unfinished, parts);
  Atomics.store(control, Word.Unclaimed, parts);
  if (Atomics.load(control, Word.Sleepers) > 0) Atomics.notify(control, Word.Unclaimed, parts - 1);

  forked = true;
  let failure: unknown;
  try {
    chore?.();
  } catch (error) {
    failure = error;
  }
  for (let part = claim(control); part >= 0; part = claim(control)) {
    try {
      scoped(() => bodies.get(id)?.(part, parts, ...values));
    } catch (error) {
      failure ??= error;
    }
    Atomics.sub(control, Word.Unfinished, 1);
  }
  for (let spins = 0, left; (left = Atomics.load(control, Word.Unfinished)) > 0; spins++) {
    if (spins > SPINS) sleep(control, Word.Unfinished, left);
  }
  forked = false;
  if (Atomics.exchange(control, Word.Failed, 0)) {
    failure ??= new Error(new TextDecoder().decode(message.slice()).trimEnd());
  }
  if (failure) throw failure;
}

/** The next part, or −1. A claim keeps the task's description in place until the part ends. */
function claim(control: Int32Array): number {
  for (;;) {
    const left = Atomics.load(control, Word.Unclaimed);
    if (left === 0) return -1;
    if (Atomics.compareExchange(control, Word.Unclaimed, left, left - 1) === left) {
      return control[Word.Parts] - left;
    }
  }
}

function sleep(control: Int32Array, word: Word, whileEqualTo: number): void {
  Atomics.add(control, Word.Sleepers, 1);
  Atomics.wait(control, word, whileEqualTo);
  Atomics.sub(control, Word.Sleepers, 1);
}

/** A helper thread's whole life. It ends with the thread that started it. */
export function serve(data: HelperData): never {
  const { control, index } = data;
  instantiate(data);
  for (let spins = 0; ; spins++) {
    if (Atomics.load(control, Word.Unclaimed) === 0) {
      if (spins > SPINS) sleep(control, Word.Unclaimed, 0);
      continue;
    }
    const wanted = Atomics.load(control, Word.Threads);
    if (index + 1 >= wanted) {
      Atomics.wait(control, Word.Threads, wanted);
      continue;
    }
    const part = claim(control);
    if (part >= 0) help(data, part);
    spins = 0;
  }
}

function help({ control, index, slots, message }: HelperData, part: number): void {
  try {
    const start = control[Word.Scratch] + index * control[Word.ScratchLength];
    const end = start + control[Word.ScratchLength];
    confineHeap(start, end);
    const body = bodies.get(control[Word.Task]);
    if (!body) throw new Error("a task is missing from the helpers' bundle");
    body(part, control[Word.Parts], ...readArguments(slots));
  } catch (error) {
    const text = new TextEncoder().encode(String(error).padEnd(MESSAGE_BYTES));
    if (!Atomics.exchange(control, Word.Failed, 1)) message.set(text.subarray(0, MESSAGE_BYTES));
  }
  const last = Atomics.sub(control, Word.Unfinished, 1) === 1;
  if (last && Atomics.load(control, Word.Sleepers) > 0) Atomics.notify(control, Word.Unfinished);
}
