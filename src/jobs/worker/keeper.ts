/** The keeper thread's entry point. Each inspector has one. */
import { join } from "node:path";
import { fieldOf } from "../../engine/matrix/matrix";
import { findTask } from "../catalogue";
import { describeFailure } from "../failure";
import { summarize } from "../problem";
import type { Request } from "../request";
import { Holdings } from "./holdings";
import type { KeeperCalls, KeeperNotices, ResultSummary } from "./protocol";
import { answerQueries } from "./queries";
import { connectToParent } from "./thread";
import { vectorsAreAffordable } from "./vectors";
import { WarmSolver } from "./warm-solver";

const holdings = new Holdings();
const queries = answerQueries(holdings);
const solver = new WarmSolver(join(__dirname, "solver.js"));

const host = connectToParent<KeeperNotices, KeeperCalls>(
  {
    read: async ({ sources, task }) => {
      // The solver starts up while the files are read.
      if (task !== undefined) solver.warm();
      await holdings.read(sources, task === undefined ? undefined : findTask(task));
      return holdings.inputs.map((input) => ({
        ...summarize(input),
        warnings: input.warnings ?? [],
      }));
    },
    solve: ({ run, request }) => solveHeld(run, request),
    cancel: () => solver.cancel(),
    query: ({ name, body }) => queries[name](body as never),
  },
  describeFailure,
);

async function solveHeld(run: number, request: Request): Promise<ResultSummary> {
  const task = findTask(request.task);
  const inputs = holdings.inputsOf(task);
  const vectors = request.vectors ?? vectorsAreAffordable(task, request, inputs);
  holdings.result = undefined;
  const solved = await solver.solve({ ...request, vectors }, inputs, (progress) =>
    host.notify("progress", { run, progress }),
  );
  holdings.result = { ...solved, seconds: { ...solved.seconds, read: holdings.readSeconds } };
  const factors = Object.entries(solved.factors ?? {}).map(([name, factor]) => ({
    name,
    rows: factor.rows,
    cols: factor.cols,
    field: fieldOf(factor),
  }));
  return { ...holdings.result, run, factors };
}
