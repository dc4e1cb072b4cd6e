import { fullFrom, square } from "../../src/engine/gallery/assemble";
import { randomFull } from "../../src/engine/gallery/random";
import { Random } from "../../src/engine/random";
import type { Result } from "../../src/jobs/result";

/** Papadimitriou's test matrix: i + j off the diagonal and i² + n on it, counting from 1. */
export function indexSum(order: number) {
  return fullFrom(square(order), (i, j) => (i === j ? (i + 1) ** 2 + order : i + j + 2));
}

/** (G + Gᵀ)/2 */
export function symmetrizedGaussian(order: number) {
  const { re } = randomFull(square(order), "real", new Random(order));
  return fullFrom(square(order), (i, j) => (re[i + j * order] + re[j + i * order]) / 2);
}

export function uniform(rows: number, cols: number) {
  const random = new Random(rows + cols);
  return fullFrom({ rows, cols }, () => random.uniform());
}

/** The first curve of a series. */
export function curveOf({ trace }: Result, id: string) {
  return trace.series.find((series) => series.id === id)!.curves[0] as number[];
}
