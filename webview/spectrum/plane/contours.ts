/** From a grid of log₁₀ σ_min to labelled contours. */
import { contours, quantile, range, ticks } from "d3";
import type { Sampling } from "../../../src/engine/spectrum/portrait";
import { formatNumber, powerOfTen } from "../../chart/format";

export type Field = NonNullable<Sampling["field"]>;

export interface Contour {
  /** log₁₀ ε */
  readonly level: number;
  readonly text: string;
  /** Closed curves around σ_min ≤ ε, as [re, im] points. */
  readonly rings: readonly (readonly number[])[][];
}

const LEVELS = 8;
const MANY_DECADES = 3.5;
/** Levels below what this share of the grid reaches would only be specks around the values. */
const SPECK_SHARE = 0.015;

/** Round values of ε, from the largest down. None lies below the level of rounding errors. */
export function chooseLevels(
  levels: Float64Array,
  roundingLevel: number,
): Omit<Contour, "rings">[] {
  const high = quantile(levels, 0.98) ?? 0;
  const low = Math.max(roundingLevel, quantile(levels, SPECK_SHARE) ?? 0);
  if (high - low >= MANY_DECADES) {
    const stride = Math.ceil((high - low) / (1.25 * LEVELS));
    const powers = range(stride * Math.floor(high / stride), low, -stride);
    return powers.map((level) => ({ level, text: powerOfTen(level) }));
  }
  const digits = high - low >= 2.5 ? [3, 1] : [5, 2, 1];
  const sizes =
    high - low >= 1
      ? range(Math.floor(high), low - 1, -1).flatMap((power) =>
          digits.map((digit) => Number(`${digit}e${power}`)),
        )
      : ticks(10 ** low, 10 ** high, LEVELS - 2).reverse();
  return sizes
    .map((size) => ({ level: Math.log10(size), text: formatNumber(size, 14) }))
    .filter(({ level }) => level >= low && level <= high);
}

export function traceContours(field: Field, roundingLevel: number): Contour[] {
  const { levels, cols, rows, firstCol, firstRow, spacing } = field;
  const tracer = contours().size([cols, rows]);
  // The tracer puts each sample at the middle of a unit square.
  const place = ([x, y]: number[]): number[] => [
    (firstCol + x - 0.5) * spacing,
    (firstRow + y - 0.5) * spacing,
  ];
  const chosen = chooseLevels(levels, roundingLevel);
  // Beside simple eigenvalues σ is nearly linear in z. Where it spans many decades, its logarithm is.
  const [outer, inner] = [chosen.at(0)?.level ?? 0, chosen.at(-1)?.level ?? 0];
  const depthOf = (level: number): number =>
    outer - inner < MANY_DECADES ? -(10 ** (level - outer)) : -level;
  const depths = Array.from(levels, depthOf);
  return chosen.map(({ level, text }) => {
    const { coordinates } = tracer.contour(depths, depthOf(level));
    return { level, text, rings: coordinates.flat().map((ring) => ring.map(place)) };
  });
}

/** By bilinear interpolation; NaN outside the grid. */
export function levelAt(field: Field, re: number, im: number): number {
  const { levels, cols, rows, firstCol, firstRow, spacing } = field;
  const [x, y] = [re / spacing - firstCol, im / spacing - firstRow];
  const [col, row] = [Math.floor(x), Math.floor(y)];
  if (!(col >= 0 && col < cols - 1 && row >= 0 && row < rows - 1)) return NaN;
  const along = (at: number): number => levels[at] + (x - col) * (levels[at + 1] - levels[at]);
  const [below, above] = [along(row * cols + col), along((row + 1) * cols + col)];
  return below + (y - row) * (above - below);
}
