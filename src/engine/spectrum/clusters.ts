import type { Numbers } from "../matrix/matrix";
import { hypot } from "../scalar";

/** Sweeping at an angle keeps spectra that lie along either axis from piling up. */
const SWEEP = { re: 0.8, im: 0.6 };

/**
 * Single-linkage clusters: two values are linked if they differ by at most `share` (below ½) of the
 * larger modulus, or by at most `rounding`. Gives each value the least index in its cluster.
 */
export function findClusters({ re, im }: Numbers, share: number, rounding: number): Int32Array {
  const roots = Int32Array.from(re.keys());
  const rootOf = (at: number): number => {
    while (roots[at] !== at) at = roots[at] = roots[roots[at]];
    return at;
  };
  const sizes = re.map((part, at) => hypot(part, im?.[at] ?? 0));
  const places = im ? re.map((part, at) => SWEEP.re * part + SWEEP.im * im[at]) : re;
  const order = roots.filter((at) => sizes[at] < Infinity).sort((i, j) => places[i] - places[j]);
  order.forEach((i, rank) => {
    // On a line, a value that is linked to any later one is linked to the next.
    const end = im ? order.length : Math.min(order.length, rank + 2);
    const horizon = places[i] + Math.max(rounding, 2 * share * sizes[i]);
    for (let later = rank + 1; later < end && places[order[later]] <= horizon; later++) {
      const j = order[later];
      const gap = hypot(re[i] - re[j], im ? im[i] - im[j] : 0);
      if (gap > Math.max(rounding, share * Math.max(sizes[i], sizes[j]))) continue;
      const [first, second] = [rootOf(i), rootOf(j)];
      roots[Math.max(first, second)] = Math.min(first, second);
      // An equal value makes all the further links itself.
      if (gap === 0) break;
    }
  });
  return roots.map((_, at) => rootOf(at));
}
