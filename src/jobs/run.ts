import { readDocument, readMatrix } from "../formats/read";
import { FormatError, type Source } from "../formats/source";
import { findTask } from "./catalogue";
import type { Task } from "./catalogue/types";
import { Refusal } from "./failure";
import type { Input } from "./problem";
import type { Listener } from "./recorder";
import type { Job } from "./request";
import type { Result } from "./result";
import { solve } from "./solve";

export interface FinishedJob {
  readonly result: Result;
  readonly inputs: readonly Input[];
}

/** A whole job: read, analyse, choose, solve, verify. */
export async function runJob(job: Job, listener?: Listener): Promise<FinishedJob> {
  const start = performance.now();
  const task = findTask(job.task);
  const inputs: Input[] = [];
  for (const source of job.sources) inputs.push(await readInput(source, inputs.length, task));
  const read = (performance.now() - start) / 1000;
  const result = solve(job, inputs, listener);
  return { result: { ...result, seconds: { ...result.seconds, read } }, inputs };
}

/** Reads a job's `input`-th source. A task may have its own kind of JSON input. */
export async function readInput(source: Source, input = 0, task?: Task): Promise<Input> {
  const { name } = source;
  try {
    const document = task?.interpret && (await readDocument(source));
    const matrix = document === undefined ? undefined : task?.interpret?.(document);
    if (matrix) return { name, matrix, document };
    // The eigenvalues of a bidiagonal matrix are its diagonal, so that is not what is meant.
    const diagonals = task?.id.endsWith("eig") ? "tridiagonal" : "bidiagonal";
    return { name, ...(await readMatrix(source, { diagonals })) };
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    throw new Refusal(error.message, { ...error.place, source: name, input });
  }
}
