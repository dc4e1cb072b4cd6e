import type { Task } from "../catalogue/types";
import { chooseMethods } from "../choose";
import { Refusal } from "../failure";
import { type Input, poseProblem } from "../problem";
import type { Request } from "../request";

/** m·n·min(m, n) of the largest full decomposition whose vectors add only seconds. */
const AFFORDABLE_WORK = 2500 ** 3;

/** Vectors allow the stronger checks, so they are wanted wherever they cost little and fit. */
export function vectorsAreAffordable(task: Task, request: Request, inputs: Input[]): boolean {
  const { rows, cols } = inputs[0].matrix;
  const count = Math.min(rows, cols, request.k ?? Infinity);
  if (rows * cols * count > AFFORDABLE_WORK) return false;
  const withVectors = { ...request, vectors: true };
  try {
    chooseMethods(task, poseProblem(task, withVectors, inputs), withVectors);
    return true;
  } catch (error) {
    if (error instanceof Refusal) return false;
    throw error;
  }
}
