import { availableParallelism } from "node:os";
import { NotConverged, Unsuitable } from "../engine/errors";
import { scoped } from "../engine/kernels/heap";
import { setThreads } from "../engine/kernels/pool";
import type { Answer, Task } from "./catalogue/types";
import { type Candidate, chooseMethods } from "./choose";
import { loadEngine } from "./engine";
import { describeFailure, Misfit, Refusal, SolverFailure } from "./failure";
import { type Input, poseProblem, summarize } from "./problem";
import { type Listener, Recorder } from "./recorder";
import type { Request } from "./request";
import type { Check, Checks, Result } from "./result";
import { stackWarnings, taskFor } from "./stack";

/** `auto` gives up after this many methods have failed. */
const MOST_ATTEMPTS = 3;

interface Attempt extends Candidate {
  readonly answer: Answer;
  readonly checks: readonly Check[];
  readonly passed: boolean;
}

/**
 * Analyses, chooses, solves and verifies, on the calling thread and the engine's pool.
 * An answer that fails its checks is returned, marked so; without an answer, it throws.
 */
export function solve(request: Request, inputs: readonly Input[], listener?: Listener): Result {
  const start = performance.now();
  const task = taskFor(request, inputs);
  const threads = threadCount(request);
  loadEngine();
  setThreads(threads);
  const recorder = new Recorder(listener);
  recorder.stage("analysis");
  const base = poseProblem(task, request, inputs);
  const candidates = chooseMethods(task, base, request).slice(0, MOST_ATTEMPTS);
  const warnings = [
    ...inputs.flatMap((input) => input.warnings ?? []),
    ...stackWarnings(task, inputs),
  ];
  const attempt = firstToPass(task, candidates, recorder, warnings);

  const { method, problem, reason } = attempt;
  const trace = recorder.trace();
  const answer = { ...attempt.answer, witnesses: undefined };
  const presented: Answer = scoped(() => task.present?.(problem, answer)) ?? answer;
  const verify = trace.stages.find((stage) => stage.id === "verification")?.seconds ?? 0;
  return {
    format: 1,
    task: task.id,
    method: method.id,
    reason,
    options: problem.options,
    matrix: summarize(problem.a),
    secondMatrix: problem.b && summarize(problem.b),
    ...presented,
    factors: problem.vectors ? presented.factors : undefined,
    converged: presented.converged ?? true,
    checks: judge(task, { ...attempt, answer: presented }),
    trace,
    seconds: { read: 0, solve: (performance.now() - start) / 1000 - verify, verify },
    threads,
    warnings: [...warnings, ...(presented.warnings ?? [])],
  };
}

function threadCount({ threads }: Request): number {
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1)) {
    throw new Refusal(
      `The number of threads must be a whole number of at least 1, not ${threads}.`,
    );
  }
  return Math.min(threads ?? Infinity, availableParallelism());
}

/** Tries each candidate until one passes its checks, and says in `warnings` what fell through. */
function firstToPass(
  task: Task,
  candidates: readonly Candidate[],
  recorder: Recorder,
  warnings: string[],
): Attempt {
  const [candidate, ...rest] = candidates;
  let cause: string;
  try {
    const attempt = runAndCheck(task, candidate, recorder);
    if (attempt.passed || rest.length === 0 || recorder.stopRequested()) return attempt;
    cause = `${faultOf(attempt)}.`;
  } catch (error) {
    const recoverable = [NotConverged, Unsuitable, Misfit].some((kind) => error instanceof kind);
    if (!recoverable) throw error;
    const failure = describeFailure(error);
    const { advice } = candidate.method;
    cause = error instanceof Misfit ? error.finding : failure.message;
    if (rest.length === 0) {
      // No result will carry the history, so the listener gets all of it.
      recorder.flush();
      throw advice && failure.kind === "failed" ? new SolverFailure(`${cause} ${advice}`) : error;
    }
  }
  warnings.push(`Fell back from ${candidate.method.id} to ${rest[0].method.id}. ${cause}`);
  recorder.event("fallback");
  return firstToPass(task, rest, recorder, warnings);
}

function runAndCheck(task: Task, candidate: Candidate, recorder: Recorder): Attempt {
  const { method, problem } = candidate;
  recorder.stoppable = method.stoppable ?? false;
  const answer = scoped(() => method.run(problem, recorder));
  recorder.stoppable = false;
  recorder.stage("verification");
  const checks = scoped(() => (method.verify ?? task.verify)(problem, answer));
  const passed = answer.converged !== false && checks.every((check) => check.passed);
  return { ...candidate, answer, checks, passed };
}

function judge(task: Task, attempt: Attempt): Checks {
  const { problem, answer, checks, passed } = attempt;
  if (passed) return { passed, summary: task.trust(problem, answer, checks), list: checks };
  const verdict = answer.converged === false ? "is incomplete" : "cannot be trusted";
  return { passed, summary: `${faultOf(attempt)}, so this answer ${verdict}.`, list: checks };
}

function faultOf({ answer, checks }: Attempt): string {
  const failed = checks.find((check) => !check.passed);
  if (!failed || answer.converged === false) return "The solver stopped before it converged";
  const [value, bound] = [failed.value, failed.bound].map((x) => x.toPrecision(3));
  return `The ${failed.name} check failed: ${value} exceeds the bound ${bound}`;
}
