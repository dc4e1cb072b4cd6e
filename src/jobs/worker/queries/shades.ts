/** Where a cell lies on each colour scale. The colours themselves are the webview's. */
import type { Matrix, Numbers } from "../../../engine/matrix/matrix";
import type { Colouring, Extremes } from "./picture-types";
import { sizeAt } from "./window";

const TOP = 254;
const NONFINITE = 255;
/** Entries this far below the largest are rounding beside it, and share one colour. */
const LEAST_RATIO = 1e-16;
/** No scale is cut shorter than this. */
const SHORTEST_RATIO = 1e-4;
/** A few entries that are tiny by chance would otherwise take up most of the scale. */
const OUTLYING_SHARE = 0.02;
const SAMPLES = 20_000;
const GOLDEN_SECTION = (Math.sqrt(5) - 1) / 2;

export function extremesOf({ re, im }: Matrix): Extremes | undefined {
  let least = Infinity;
  let high = 0;
  for (let at = 0; at < re.length; at++) {
    const size = sizeAt(re, im, at);
    if (size > 0 && size < least) least = size;
    if (size > high && size < Infinity) high = size;
  }
  if (high === 0) return undefined;
  const sample = sampleSizes({ re, im });
  const usual = sample[Math.floor(OUTLYING_SHARE * sample.length)];
  // The median entry is kept from the top of the scale, where a long tail would crowd it.
  const median = sample[sample.length >> 1] ?? high;
  const reach = Math.min((median / high) ** 2, SHORTEST_RATIO);
  const low = Math.max(usual < high / 10 ? usual : least, Math.max(reach, LEAST_RATIO) * high);
  return { low, high, least };
}

/** Ascending. Irrational steps cannot fall in with a period of the matrix. */
function sampleSizes({ re, im }: Numbers): Float64Array {
  const place = (i: number): number =>
    re.length <= SAMPLES ? i : Math.floor(((i * GOLDEN_SECTION) % 1) * re.length);
  return new Float64Array(Math.min(re.length, SAMPLES))
    .map((_, i) => sizeAt(re, im, place(i)))
    .filter((size) => size > 0 && size < Infinity)
    .sort();
}

/** A cell's shade, from the position and modulus of its largest entry and its share of positives. */
export type Shader = (at: number, size: number, positiveShare: number) => number;

export function shaderFor({ re, im }: Matrix, colouring: Colouring, extremes?: Extremes): Shader {
  const { low = 1, high = 1 } = extremes ?? {};
  const floor = Math.log(low);
  const length = Math.log(high) - floor;
  const shares: Record<Colouring, Shader> = {
    magnitude: (_, size) => (length > 0 ? (Math.log(size) - floor) / length : 1),
    sign: im
      ? (at) => 0.5 + Math.atan2(im[at], re[at]) / (2 * Math.PI)
      : (_at, _size, positiveShare) => positiveShare,
    value: (at) => 0.5 + re[at] / high / 2,
    density: () => 0,
  };
  const share = shares[colouring];
  return (at, size, positiveShare) =>
    size < Infinity
      ? Math.round(TOP * Math.min(1, Math.max(0, share(at, size, positiveShare))))
      : NONFINITE;
}
