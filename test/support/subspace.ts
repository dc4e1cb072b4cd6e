/** Matrices and measures for the subspace methods' tests and published rows. */
import { withEigenvalues } from "../../src/engine/gallery/spectrum";
import { Random } from "../../src/engine/random";
import type { Result } from "../../src/jobs/result";

export const counting = (first: number, count: number) =>
  Array.from({ length: count }, (_, i) => first + i);

/** Bosner's Example 5.3.3: a double value, and then a gap of 5%. */
export const SMALL_GAP = [1, 2, 3, 4, 4]
  .map((j) => Math.sin((j * Math.PI) / 10))
  .concat(counting(1, 495));

export const smallGapMatrix = () => withEigenvalues(SMALL_GAP, "real", new Random(1));

/** Ascending eigenvalues of the 5-point Laplacian on a square grid. */
export function gridValues(side: number) {
  const line = counting(1, side).map((j) => 4 * Math.sin((j * Math.PI) / (2 * side + 2)) ** 2);
  return line.flatMap((x) => line.map((y) => x + y)).sort((a, b) => a - b);
}

export function curvesOf({ trace }: Result, id: string) {
  return trace.series.find((series) => series.id === id)!.curves as number[][];
}

/** The sum of the Ritz values at each step. */
export function traces(result: Result, id: string) {
  const curves = curvesOf(result, id);
  return curves[0].map((_, step) => curves.reduce((sum, curve) => sum + curve[step], 0));
}

/** The position of a series' last step. */
export function lastStep({ trace }: Result, id: string) {
  return trace.series.find((series) => series.id === id)!.steps.at(-1)!;
}
