/** What the entries of the Jacobi methods have in common. */
import { defaultWidth } from "../../../../engine/jacobi/block-pairs";
import { entryBytes } from "../../../../engine/matrix/matrix";
import type { Option, Problem } from "../../types";

export const SWEEPS: Option = {
  name: "sweeps",
  type: "integer",
  minimum: 1,
  description: "Give up after this many sweeps.",
};

export function mostSweepsOf({ options }: Problem): number | undefined {
  return options.sweeps as number | undefined;
}

export function blockOption(widest: number): Option {
  const description = `The width of a block: by default an eighth of the order, and at most ${widest}.`;
  return { name: "block", type: "integer", minimum: 1, description };
}

/** No wider than half the matrix, which makes it a single pair. */
export function blockWidthOf({ a: { matrix }, options }: Problem, widest: number): number {
  const order = Math.min(matrix.rows, matrix.cols);
  const width = (options.block as number | undefined) ?? defaultWidth(order, widest);
  return Math.max(1, Math.min(width, Math.ceil(order / 2)));
}

/** Bytes for so many copies of the matrix and of a square on its shorter side, and for a schedule. */
export function jacobiMemory(
  { a: { structure } }: Problem,
  copies: number,
  squares: number,
): number {
  const { rows, cols, field } = structure;
  const short = Math.min(rows, cols);
  const entries = copies * rows * cols + squares * short ** 2 + 300 * (rows + cols);
  return entryBytes(field) * entries + 12 * short ** 2;
}
