/** Inputs that hold several matrices, and the tasks that take them all. */
import { findTask, methodsOf, tasks } from "./catalogue";
import type { Task } from "./catalogue/types";
import type { Input } from "./problem";
import type { Request } from "./request";

function batchFormOf(task: Task): Task | undefined {
  return tasks.find(({ batchOf }) => batchOf === task.id);
}

/** The request's task; but a stack with a method of the task's batch form goes to that form. */
export function taskFor(request: Request, inputs: readonly Input[]): Task {
  const task = findTask(request.task);
  const batch = inputs[0]?.stack && batchFormOf(task);
  return batch && methodsOf(batch.id).some(({ id }) => id === request.method) ? batch : task;
}

/** A sentence for each stack of which the task takes only the first matrix. */
export function stackWarnings(task: Task, inputs: readonly Input[]): string[] {
  if (task.batchOf) return [];
  const batch = batchFormOf(task);
  const advice = batch ? ` ${batch.title} (${batch.id}) takes them all.` : "";
  return inputs.flatMap(({ name, stack = [] }) =>
    stack.length > 1
      ? [`Only the first of the ${stack.length} matrices in ${name} was used.${advice}`]
      : [],
  );
}
