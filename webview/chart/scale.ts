import { scaleLinear, ticks } from "d3";
import { formatCount, formatNumber, powerOfTen } from "./format";

export type Interval = readonly [number, number];

/** What an axis measures. An index axis is linear, with ticks at whole numbers from 1. */
export interface AxisSpec {
  readonly kind: "linear" | "log" | "index";
  readonly domain: Interval;
  readonly label: string;
  /** Where an index axis counts from, if not from 1. */
  readonly firstIndex?: number;
  /** An upright log axis has no place for zero, so gives it a row of its own, beneath a break. */
  readonly zeroRow?: boolean;
}

export interface Tick {
  readonly value: number;
  readonly label: string;
}

export interface Scale {
  /** The pixel of a value. */
  at(value: number): number;
  valueAt(pixel: number): number;
}

export function makeScale({ kind, domain }: AxisSpec, range: Interval): Scale {
  // Halving keeps the width of a domain such as ±10³⁰⁸ finite.
  const forward = kind === "log" ? Math.log10 : (value: number) => value / 2;
  const backward = kind === "log" ? (power: number) => 10 ** power : (half: number) => half * 2;
  const linear = scaleLinear(domain.map(forward), range);
  return {
    at: (value) => linear(forward(value)),
    valueAt: (pixel) => backward(linear.invert(pixel)),
  };
}

/** About `count` round values within the domain. */
export function makeTicks({ kind, domain, firstIndex = 1 }: AxisSpec, count: number): Tick[] {
  const [low, high] = [Math.min(...domain), Math.max(...domain)];
  const [first, last] = [Math.ceil(Math.log10(low)), Math.floor(Math.log10(high))];
  // Under two decades, the powers of ten alone would leave most of the axis bare.
  const brief = high < 100 * low && count >= 4;
  if (kind === "log" && last > first && !brief) {
    return ticks(first, last, Math.min(count, last - first)).map((power) => ({
      value: Number(`1e${power}`),
      label: powerOfTen(power),
    }));
  }
  if (kind === "log" && high > 5 * low) {
    return [first - 1, first, first + 1]
      .flatMap((power) => [1, 2, 5].map((digit) => Number(`${digit}e${power}`)))
      .filter((value) => value >= low && value <= high)
      .map((value) => ({ value, label: formatNumber(value) }));
  }
  const values = ticks(low, high, count);
  return kind === "index"
    ? values
        .filter((value) => Number.isInteger(value) && value >= firstIndex)
        .map((value) => ({ value, label: formatCount(value) }))
    : values.map((value) => ({ value, label: formatNumber(value, 15) }));
}

/** Whether an axis of this kind has a place for the value. */
export function isPlottable(value: number | null, kind: AxisSpec["kind"]): value is number {
  return value !== null && Number.isFinite(value) && (kind !== "log" || value > 0);
}

/** Values that agree to nine digits are drawn as equal, or rounding would fill the plot. */
export function isFlat(low: number, high: number): boolean {
  return high - low <= 1e-9 * Math.max(Math.abs(low), Math.abs(high));
}

/** A domain that holds all the plottable values, with a little room at each end. */
export function fitDomain(values: Iterable<number | null>, kind: AxisSpec["kind"]): Interval {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (isPlottable(value, kind)) [low, high] = [Math.min(low, value), Math.max(high, value)];
  }
  if (low > high) return kind === "log" ? [0.1, 10] : [-1, 1];
  const size = Math.max(Math.abs(low), Math.abs(high));
  const flat = isFlat(low, high);
  if (kind === "log") {
    const factor = flat ? 3 : 10 ** (0.05 * (Math.log10(high) - Math.log10(low)));
    return [Math.max(low / factor, Number.MIN_VALUE), Math.min(high * factor, Number.MAX_VALUE)];
  }
  const room = flat ? size / 2 || 1 : 0.05 * high - 0.05 * low;
  return [Math.max(low - room, -Number.MAX_VALUE), Math.min(high + room, Number.MAX_VALUE)];
}

/** An upright axis for these values. */
export function fitAxis(
  values: Float64Array | readonly (number | null)[],
  kind: "linear" | "log",
  label: string,
): AxisSpec {
  const zeroRow = kind === "log" && values.includes(0);
  return { kind, domain: fitDomain(values, kind), label, zeroRow };
}

/** The domain of indices 1 to `count`. */
export function indexDomain(count: number): Interval {
  const room = Math.max(0.5, 0.015 * count);
  return [1 - room, Math.max(1, count) + room];
}
