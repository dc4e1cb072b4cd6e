import { extent } from "d3";
import {
  type AxisSpec,
  fitDomain,
  type Interval,
  isFlat,
  isPlottable,
  makeScale,
} from "../chart/scale";

const MOST_BINS = 120;

/** From the least value to the greatest, since any room beyond would make the end bins look thin. */
export function tightDomain(values: Float64Array, kind: AxisSpec["kind"]): Interval {
  const [low = 0, high = 0] = extent(values.filter((value) => isPlottable(value, kind)));
  return isFlat(low, high) ? fitDomain(values, kind) : [low, high];
}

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
