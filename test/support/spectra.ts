import { fullFrom, square } from "../../src/engine/gallery/assemble";
import { largestModulus, type Numbers } from "../../src/engine/matrix/matrix";

/** Each value's distance from the nearest of the others. */
export function distancesTo(values: Numbers, others: Numbers) {
  return values.re.map((re, i) =>
    others.re.reduce(
      (least, part, j) =>
        Math.min(least, Math.hypot(re - part, (values.im?.[i] ?? 0) - (others.im?.[j] ?? 0))),
      Infinity,
    ),
  );
}

/** The farthest that a value of either list is from the other list, over the largest value. */
export function normwiseError(values: Numbers, exact: Numbers) {
  return (
    Math.max(...distancesTo(values, exact), ...distancesTo(exact, values)) / largestModulus(exact)
  );
}

/** A sine on the diagonal, with 1 above it and −1 below it, cyclically. */
export function twisted(order: number) {
  return fullFrom(square(order), (row, col) => {
    if (row === col) return 2 * Math.sin((2 * Math.PI * row) / order);
    return Number((row + 1) % order === col) - Number((col + 1) % order === row);
  });
}
