import type * as vscode from "vscode";
import type { InspectorState, ResultSummary } from "../jobs/worker/protocol";

/** Writes down what has happened between two states of an inspector. */
export function logChange(
  log: vscode.LogOutputChannel,
  before: InspectorState,
  state: InspectorState,
): void {
  const [name] = state.names;
  if (state.revision !== before.revision) {
    state.inputs.forEach(({ rows, cols, nonzeros }, input) =>
      log.info(`${state.names[input]}: read ${rows} × ${cols}, nonzeros ${nonzeros}`),
    );
  }
  if (state.result && state.result.run !== before.result?.run) logResult(log, name, state.result);
  for (const { id, other = name, method, result, failure } of state.rivals) {
    if (before.rivals.some((known) => known.id === id)) continue;
    if (result) logResult(log, other, result);
    else log.error(`${other}: ${method}: ${failure?.message}`);
  }
  if (state.stale && !before.stale) log.info(`${name}: changed, so its result is stale`);
  if (state.phase === before.phase) return;
  if (state.failure) log.error(`${name}: ${state.failure.message}`);
  else if (state.phase === "cancelled") log.info(`${name}: cancelled`);
  else log.debug(`${name}: ${state.phase}`);
}

function logResult(log: vscode.LogOutputChannel, name: string, result: ResultSummary): void {
  const { task, method, seconds, threads, checks, reason, warnings } = result;
  const run = `${task} by ${method} in ${seconds.solve.toFixed(3)} s, threads ${threads}`;
  log[checks.passed ? "info" : "warn"](`${name}: ${run}. ${checks.summary}`);
  if (reason) log.debug(`${name}: ${reason}`);
  for (const check of checks.list) {
    log.debug(`${name}: ${check.name} ${check.value}, bound ${check.bound}`);
  }
  for (const warning of warnings) log.warn(`${name}: ${warning}`);
}
