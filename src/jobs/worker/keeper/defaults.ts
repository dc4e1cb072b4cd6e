import { methodsOf } from "../../catalogue";
import type { Task } from "../../catalogue/types";
import { chooseMethods } from "../../choose";
import { Refusal } from "../../failure";
import { type Input, poseProblem } from "../../problem";
import type { Request } from "../../request";
import type { Order } from "../protocol";

/** m·n·min(m, n) of the largest full decomposition whose vectors add only seconds. */
const AFFORDABLE_WORK = 2500 ** 3;

/** Settles what a request leaves open: the method, and whether to compute vectors. */
export function withDefaults(task: Task, { request, preferred }: Order, inputs: Input[]): Request {
  const favoured = { ...request, method: request.method ?? preferred };
  const chosen =
    favoured.method !== request.method && fits(task, favoured, inputs) ? favoured : request;
  return { ...chosen, vectors: request.vectors ?? vectorsAreAffordable(task, chosen, inputs) };
}

/** Drops the options that were meant for another method than the one named. */
export function withKnownOptions(task: Task, request: Request): Request {
  const method = methodsOf(task.id).find(({ id }) => id === request.method);
  if (!method) return request;
  const known = [...(task.options ?? []), ...(method.options ?? [])].map(({ name }) => name);
  const kept = Object.entries(request.options ?? {}).filter(([name]) => known.includes(name));
  return { ...request, options: Object.fromEntries(kept) };
}

/**
 * Vectors allow the stronger checks, so they are wanted wherever they cost little and fit.
 * A task without a spectrum computes its factors anyway, since they are its answer.
 */
function vectorsAreAffordable(task: Task, request: Request, inputs: Input[]): boolean {
  const { rows, cols } = inputs[0].matrix;
  const count = Math.min(rows, cols, request.k ?? Infinity);
  const cheap = !(task.subsets || task.batchOf) || rows * cols * count <= AFFORDABLE_WORK;
  return cheap && fits(task, { ...request, vectors: true }, inputs);
}

function fits(task: Task, request: Request, inputs: Input[]): boolean {
  try {
    chooseMethods(task, poseProblem(task, request, inputs), request);
    return true;
  } catch (error) {
    if (error instanceof Refusal) return false;
    throw error;
  }
}
