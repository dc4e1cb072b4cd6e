import { Dense } from "../../src/engine/matrix/dense";
import type { Field } from "../../src/engine/matrix/matrix";
import { randomize } from "../../src/engine/matrix/transfer";
import type { Random } from "../../src/engine/random";
import { tabulate } from "./reference";

export const FIELDS = ["real", "complex"] as const;

/** Reads a view entry by entry, without any kernel. */
export const snapshot = (view: Dense) => tabulate(view.rows, view.cols, (i, j) => view.get(i, j));

/**
 * A random matrix as a block of a larger one that is full of NaN, and perhaps transposed or
 * conjugated. `intact` says whether the border is still all NaN.
 */
export function awkwardView(rows: number, cols: number, field: Field, random: Random) {
  const [height, width] = [rows + 2 + random.integer(3), cols + 2 + random.integer(3)];
  const transposed = random.integer(2) === 1;
  const stored = transposed
    ? Dense.allocate(width, height, field).transpose()
    : Dense.allocate(height, width, field);
  const whole = random.integer(2) === 1 ? stored.conjugate() : stored;
  for (let j = 0; j < width; j++) {
    for (let i = 0; i < height; i++) whole.set(i, j, { re: NaN, im: NaN });
  }
  const view = randomize(whole.block(1, 1, rows, cols), random);
  const border = (height * width - rows * cols) * whole.planes().length;
  const intact = () => {
    const { re, im } = snapshot(whole);
    return re.filter(Number.isNaN).length + im!.filter(Number.isNaN).length === border;
  };
  return { view, intact };
}
