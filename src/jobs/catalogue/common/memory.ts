/** Estimates of working memory, in bytes. */

import { entryBytes } from "../../../engine/matrix/matrix";
import type { Operand, Problem } from "../types";
import { commonField } from "./operands";

/** Bytes for so many dense copies of the matrix, and for panels along its sides. */
export function denseMemory({ structure: { rows, cols, field } }: Operand, copies: number): number {
  const panels = Math.min(200, 4 * Math.min(rows, cols)) * (rows + cols);
  return entryBytes(field) * (copies * rows * cols + panels);
}

/** The memory of so many entries, with room for panels and single columns. */
export function entriesMemory(problem: Problem, entries: number): number {
  const { rows, cols } = problem.a.matrix;
  return entryBytes(commonField(problem)) * (entries + 200 * (rows + cols));
}
