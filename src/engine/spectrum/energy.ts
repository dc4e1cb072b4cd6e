import type { Numbers } from "../matrix/matrix";
import { hypot } from "../scalar";

/** Entry k − 1 of each belongs to the k values of largest modulus. */
export interface Energy {
  /** Their share of the sum of all squared moduli. */
  readonly captured: Float64Array;
  /** The rest. It is summed from the small end, so it keeps its digits far below ε. */
  readonly remaining: Float64Array;
}

/** If these are only some of the values, `totalNorm` is the 2-norm of them all. Infinite values add nothing. */
export function cumulativeEnergy({ re, im }: Numbers, totalNorm?: number): Energy {
  const sizes = re.map((part, at) => hypot(part, im?.[at] ?? 0));
  const ascending = sizes.map((size) => (size < Infinity ? size : 0)).sort();
  const unit = totalNorm || ascending.at(-1) || 1;
  const squares = ascending.map((size) => (size / unit) ** 2);
  const given = squares.reduce((sum, square) => sum + square, 0);
  const total = Math.max(given, 1);
  const [captured, remaining] = [0, 1].map(() => new Float64Array(re.length));
  let [head, tail] = [0, given && total - given];
  for (let k = 0, back = re.length - 1; back >= 0; k++, back--) {
    remaining[back] = tail / total;
    tail += squares[k];
    head += squares[back];
    captured[k] = Math.min(1, head / total);
  }
  return { captured, remaining };
}
