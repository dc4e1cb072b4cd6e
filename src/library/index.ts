/** The library entry. It is the npm package's export, and what the extension's activation returns. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { CatalogueDescription } from "../jobs/catalogue/types";
import { RefusalError } from "./errors";
import { enqueue } from "./queue";
import type {
  Input,
  LoadedMatrix,
  Matrix,
  Method,
  ReadOptions,
  Result,
  TaskOptions,
} from "./types";

export { RefusalError, SolverError } from "./errors";
export type * from "./types";

/** Reads a matrix on a worker thread. Rejects with a `RefusalError` if it cannot be read. */
export async function readMatrix(input: Input, options: ReadOptions = {}): Promise<LoadedMatrix> {
  const { signal, ...settings } = options;
  return enqueue("read", { input, settings }, signal);
}

/**
 * Solves and verifies on a worker thread. An answer that fails its checks is still returned, so
 * look at `checks.passed`. Without an answer, it rejects with a `RefusalError` or a `SolverError`.
 */
export async function runTask(
  task: string,
  input: Input,
  options: TaskOptions = {},
): Promise<Result> {
  const { signal, ...settings } = options;
  return enqueue("run", { task, input, settings }, signal);
}

/** The methods of one task, or of all. */
export function listMethods(task?: string): Method[] {
  // The build writes this file, so that listing the methods loads none of them.
  const text = readFileSync(join(__dirname, "catalogue.json"), "utf8");
  const { tasks, methods } = JSON.parse(text) as CatalogueDescription;
  const wanted = tasks.filter(({ id }) => task === undefined || id === task);
  if (wanted.length === 0) {
    const ids = tasks.map(({ id }) => id).join(", ");
    throw new RefusalError(`There is no task "${task}". The tasks are ${ids}.`);
  }
  return wanted.flatMap(({ id, options: shared = [] }) =>
    methods
      .filter((method) => method.task === id)
      .map((method) => ({ ...method, options: [...shared, ...(method.options ?? [])] })),
  );
}

/** The real or the imaginary parts of a matrix, as a list of rows. */
export function toRows(matrix: Matrix, part: "re" | "im" = "re"): number[][] {
  const rows = Array.from({ length: matrix.rows }, () => new Array<number>(matrix.cols).fill(0));
  const entries = matrix[part];
  const sparse = matrix.storage === "sparse" ? matrix : undefined;
  for (let col = 0, at = 0; entries && col < matrix.cols; col++) {
    for (const end = sparse ? sparse.colStart[col + 1] : at + matrix.rows; at < end; at++) {
      rows[sparse ? sparse.rowIndex[at] : at % matrix.rows][col] = entries[at];
    }
  }
  return rows;
}
