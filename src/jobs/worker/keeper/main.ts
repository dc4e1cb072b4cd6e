/** The keeper thread's entry point. Each inspector has one. */
import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { fieldOf } from "../../../engine/matrix/matrix";
import type { Source } from "../../../formats/source";
import { findTask } from "../../catalogue";
import type { Operand, Task } from "../../catalogue/types";
import { describeFailure } from "../../failure";
import type { Result } from "../../result";
import { CallError } from "../link/channel";
import { withDefaults, withKnownOptions } from "./defaults";
import { Derivations } from "./derivations";
import { fingerprint } from "./fingerprint";
import { Holdings } from "./holdings";
import type { KeeperCalls, KeeperNotices, Order, Results, ResultSummary, Rival } from "../protocol";
import { answerQueries } from "../queries";
import { save } from "./save";
import { stash, unstash } from "./stash";
import { connectToParent } from "../link/thread";
import { WarmSolver } from "./warm-solver";

const holdings = new Holdings();
const derived = new Derivations(holdings, join(__dirname, "analyst.js"));
const queries = answerQueries(holdings, derived);
const solver = new WarmSolver(join(__dirname, "solver.js"));
/** The run that gave the result. */
let resultRun = 0;
/** The run whose job is wanted. */
let currentRun: number | undefined;

const host = connectToParent<KeeperNotices, KeeperCalls>(
  {
    warm: () => solver.warm({ rehearse: true }),
    read: async ({ run, sources, task, again }) => {
      if (!again) holdings.clear();
      // The solver starts up while the files are read.
      if (!again && task !== undefined) solver.warm();
      derived.forgetAll();
      const before = holdings.result;
      await holdings.read(sources, task === undefined ? undefined : findTask(task));
      if (holdings.result !== before) resultRun = run;
      const { dependsOnTask } = holdings;
      return { inputs: holdings.summarizeInputs(), dependsOnTask, ...results() };
    },
    solve: solveHeld,
    compare,
    dismiss: (ids) => withRivals(holdings.computed.rivals.filter(({ id }) => !ids.includes(id))),
    stop: () => solver.stop(),
    cancel: () => {
      currentRun = undefined;
      solver.cancel();
    },
    stash: (path) => stash(holdings.computed, path),
    unstash: async (path) => void (holdings.computed = await unstash(path)),
    save: (order) => save(order, holdings, derived),
    query: ({ name, body }) => queries[name](body as never),
  },
  describeFailure,
);

async function solveHeld(order: Order): Promise<Results> {
  const task = findTask(order.request.task);
  const inputs = holdings.inputsOf(task);
  currentRun = order.run;
  holdings.computed = { ...holdings.computed, result: undefined };
  derived.forgetResult();
  // The fingerprint is taken while the solver works.
  const [solved, basis] = await Promise.all([solve(order, task, inputs), fingerprint(inputs)]);
  holdings.hold({ ...solved, seconds: { ...solved.seconds, read: holdings.readSeconds } }, basis);
  resultRun = order.run;
  return results();
}

/** A rival that fails is listed with the cause. It replaces one of the same method and matrix. */
async function compare({ other, ...order }: Order & { other?: Source }): Promise<Results> {
  const task = findTask(order.request.task);
  const method = order.request.method ?? order.preferred ?? "auto";
  let rival: Rival = { id: randomUUID(), task: task.id, method, other: other?.name };
  currentRun = order.run;
  try {
    const request = withKnownOptions(task, order.request);
    const own = holdings.inputsOf(task);
    const inputs = other ? own.with(0, await readAside(other, task)) : own;
    const result = summarizeResult(await solve({ ...order, request }, task, inputs), order.run);
    rival = { ...rival, method: result.method, result };
  } catch (error) {
    if (currentRun !== order.run) throw error;
    rival = {
      ...rival,
      failure: error instanceof CallError ? error.failure : describeFailure(error),
    };
  }
  const differs = (held: Rival): boolean =>
    held.method !== rival.method || held.other !== rival.other;
  return withRivals([...holdings.computed.rivals.filter(differs), rival]);
}

async function readAside(source: Source, task: Task): Promise<Operand> {
  const aside = new Holdings();
  await aside.read([source], task);
  return aside.inputs[0];
}

function solve(order: Order, task: Task, inputs: Operand[]): Promise<Result> {
  const { run } = order;
  if (run !== currentRun) throw new Error("Cancelled.");
  return solver.solve(withDefaults(task, order, inputs), inputs, (progress) =>
    host.notify("progress", { run, progress }),
  );
}

function withRivals(rivals: readonly Rival[]): Results {
  holdings.computed = { ...holdings.computed, rivals };
  return results();
}

function results(): Results {
  const { result, rivals } = holdings.computed;
  return { result: result && summarizeResult(result, resultRun), stale: holdings.stale, rivals };
}

function summarizeResult(result: Result, run: number): ResultSummary {
  const factors = Object.entries(result.factors ?? {}).map(([name, factor]) => ({
    name,
    rows: factor.rows,
    cols: factor.cols,
    field: fieldOf(factor),
  }));
  // The entries of a Newton-Padé table stay behind too, and are asked for one at a time.
  const extra = result.extra && { ...result.extra, entries: undefined };
  return { ...result, run, factors, extra };
}
