/** The keeper thread's entry point. Each inspector has one. */
import { join } from "node:path";
import { fieldOf } from "../../engine/matrix/matrix";
import { findTask } from "../catalogue";
import { describeFailure } from "../failure";
import type { Request } from "../request";
import type { Result } from "../result";
import { Derivations } from "./derivations";
import { Holdings } from "./holdings";
import type { KeeperCalls, KeeperNotices, ResultSummary } from "./protocol";
import { answerQueries } from "./queries";
import { save } from "./save";
import { connectToParent } from "./thread";
import { vectorsAreAffordable } from "./vectors";
import { WarmSolver } from "./warm-solver";

const holdings = new Holdings();
const derived = new Derivations(holdings, join(__dirname, "analyst.js"));
const queries = answerQueries(holdings, derived);
const solver = new WarmSolver(join(__dirname, "solver.js"));

const host = connectToParent<KeeperNotices, KeeperCalls>(
  {
    read: async ({ run, sources, task }) => {
      // The solver starts up while the files are read.
      if (task !== undefined) solver.warm();
      derived.forgetAll();
      await holdings.read(sources, task === undefined ? undefined : findTask(task));
      const { result, dependsOnTask } = holdings;
      const inputs = holdings.summarizeInputs();
      return { inputs, dependsOnTask, result: result && summarizeResult(result, run) };
    },
    solve: ({ run, request }) => solveHeld(run, request),
    cancel: () => solver.cancel(),
    save: (order) => save(order, holdings, derived),
    query: ({ name, body }) => queries[name](body as never),
  },
  describeFailure,
);

async function solveHeld(run: number, request: Request): Promise<ResultSummary> {
  const task = findTask(request.task);
  const inputs = holdings.inputsOf(task);
  const vectors = request.vectors ?? vectorsAreAffordable(task, request, inputs);
  holdings.result = undefined;
  derived.forgetResult();
  const solved = await solver.solve({ ...request, vectors }, inputs, (progress) =>
    host.notify("progress", { run, progress }),
  );
  holdings.result = { ...solved, seconds: { ...solved.seconds, read: holdings.readSeconds } };
  return summarizeResult(holdings.result, run);
}

function summarizeResult(result: Result, run: number): ResultSummary {
  const factors = Object.entries(result.factors ?? {}).map(([name, factor]) => ({
    name,
    rows: factor.rows,
    cols: factor.cols,
    field: fieldOf(factor),
  }));
  return { ...result, run, factors };
}
