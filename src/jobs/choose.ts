import { totalmem } from "node:os";
import { methodsOf } from "./catalogue";
import { MERITS, type Method, type Problem, type Task } from "./catalogue/types";
import { Refusal } from "./failure";
import { refuseUnknownOptions, resolveOptions } from "./options";
import type { Request } from "./request";
import { formatBytes, listIds } from "./wording";

/** WebAssembly addresses 4 GiB, a little of which is reserved. */
const ENGINE_MEMORY_LIMIT = 4.2e9;

/** A method, with the problem as it will see it. */
export interface Candidate {
  readonly method: Method;
  readonly problem: Problem;
  readonly reason?: string;
}

export interface Fit extends Candidate {
  /** Why the method cannot take the problem, as a clause. */
  readonly obstacle?: string;
}

/** How each of the task's methods, or each of those given, fits the problem. */
export function survey(
  task: Task,
  base: Problem,
  request: Request,
  methods = methodsOf(task.id),
): Fit[] {
  return methods.map((method) => withinMemory(consider(method, base, request), request));
}

/** How a method fits, apart from its memory, which can take an ordering to predict. */
function consider(method: Method, base: Problem, request: Request): Fit {
  let options = base.options;
  try {
    options = { ...options, ...resolveOptions(method.options ?? [], request.options ?? {}) };
  } catch (error) {
    // Methods may share an option's name and differ on its values.
    if (!(error instanceof Refusal) || method.id === request.method) throw error;
    return { method, problem: base, obstacle: error.message.replace(/^The(.*)\.$/s, "the$1") };
  }
  const problem = { ...base, options };
  return { method, problem, obstacle: method.refuses?.(problem) };
}

function withinMemory(fit: Fit, { memoryLimit = 0.8 * totalmem() }: Request): Fit {
  if (fit.obstacle !== undefined) return fit;
  const limit = Math.min(memoryLimit, ENGINE_MEMORY_LIMIT);
  return { ...fit, obstacle: shortage(fit.method.memory(fit.problem), limit) };
}

/** The methods to try, in order: the one that was named, or those that bid for `auto`. */
export function chooseMethods(task: Task, base: Problem, request: Request): Candidate[] {
  const given = request.options ?? {};
  const taskOptions = task.options ?? [];

  if (request.method !== undefined && request.method !== "auto") {
    // Predicting a sparse factor's memory takes time, so the others are surveyed only if need be.
    const wanted = methodsOf(task.id).filter((method) => method.id === request.method);
    const [named] = survey(task, base, request, wanted);
    if (!named) {
      const ids = listIds(methodsOf(task.id));
      throw new Refusal(`${task.id} has no method "${request.method}". It has auto, ${ids}.`);
    }
    refuseUnknownOptions([...taskOptions, ...(named.method.options ?? [])], given, named.method.id);
    if (named.obstacle === undefined) return [named];
    const others = fittingIds(survey(task, base, request));
    const advice = others ? ` These methods fit it: ${others}.` : "";
    throw new Refusal(`${named.method.id} cannot take this problem: ${named.obstacle}.${advice}`);
  }

  const considered = methodsOf(task.id).map((method) => consider(method, base, request));
  const allOptions = [...taskOptions, ...considered.flatMap((fit) => fit.method.options ?? [])];
  refuseUnknownOptions(allOptions, given, task.id);
  const bidders = rankBids(honouringOptions(considered), request);
  if (bidders.length > 0) return bidders;

  const fits = considered.map((fit) => withinMemory(fit, request));
  const eligible = honouringOptions(fits);
  const blocked =
    eligible.find((fit) => fit.obstacle && fit.method.suits?.(fit.problem)) ?? eligible[0];
  const others = fittingIds(fits);
  const advice = others ? ` Name one of these methods to try it: ${others}.` : "";
  const cause = blocked.obstacle ?? "no method is safe to choose unasked";
  throw new Refusal(`This problem cannot be solved as it stands: ${cause}.${advice}`);
}

function fittingIds(fits: readonly Fit[]): string {
  return listIds(fits.filter((fit) => fit.obstacle === undefined).map((fit) => fit.method));
}

/** The methods that have every decisive option that was set. */
function honouringOptions(fits: readonly Fit[]): Fit[] {
  const set = fits.flatMap(({ method, problem }) =>
    (method.options ?? []).filter(
      (option) =>
        option.decisive && (problem.options[option.name] ?? option.default) !== option.default,
    ),
  );
  const eligible = fits.filter(({ method }) =>
    set.every(({ name }) => method.options?.some((option) => option.name === name)),
  );
  if (eligible.length > 0) return eligible;
  const names = [...new Set(set.map((option) => option.name))].join(", ");
  throw new Refusal(`No method takes these options together: ${names}.`);
}

function rankBids(fits: readonly Fit[], request: Request): Candidate[] {
  const bids = fits
    .flatMap((fit) => {
      const bid = fit.obstacle === undefined ? fit.method.suits?.(fit.problem) : undefined;
      if (!bid || withinMemory(fit, request).obstacle !== undefined) return [];
      const problem = { ...fit.problem, options: { ...bid.options, ...fit.problem.options } };
      return [{ ...fit, problem, reason: bid.reason, rank: MERITS.indexOf(bid.merit) }];
    })
    .sort((a, b) => b.rank - a.rank);
  const necessary = MERITS.indexOf("necessary");
  const best = bids[0]?.rank ?? 0;
  const weakest = bids.some(({ rank }) => rank === necessary) ? necessary : Math.min(best, 1);
  return bids.filter(({ rank }) => rank >= weakest);
}

function shortage(bytes: number, limit: number): string | undefined {
  if (bytes <= limit) return undefined;
  return `it needs about ${formatBytes(bytes)} of memory, and the limit is ${formatBytes(limit)}`;
}
