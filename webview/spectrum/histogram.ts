import { type AxisSpec, isPlottable, makeScale } from "../chart/scale";

const MOST_BINS = 120;

/** Counts in bins of equal width along the axis. Their number grows as the root of the count in view. */
export function histogram(values: Float64Array, axis: AxisSpec): Int32Array {
  const { at } = makeScale(axis, [0, 1]);
  const shares = values
    .map((value) => (isPlottable(value, axis.kind) ? at(value) : NaN))
    .filter((share) => share >= 0 && share <= 1);
  // An odd number keeps a lone value in the middle of its bin.
  const bins = Math.min(MOST_BINS, Math.max(10, Math.round(2 * Math.sqrt(shares.length)))) | 1;
  const counts = new Int32Array(bins);
  for (const share of shares) counts[Math.min(bins - 1, Math.floor(share * bins))]++;
  return counts;
}
