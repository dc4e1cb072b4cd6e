import { expect } from "vitest";
import { randomFull } from "../../src/engine/gallery/random";
import type { Field, Matrix } from "../../src/engine/matrix/matrix";
import { Random } from "../../src/engine/random";
import { solve } from "../../src/jobs/solve";
import { fromRows } from "./rows";

/** Runs "task" or "task/method" with its factors, whether or not it passes its checks. */
export function attempt(name: string, matrices: Matrix[], options = {}) {
  const [task, method] = name.split("/");
  const inputs = matrices.map((matrix) => ({ name: "test", matrix }));
  const result = solve({ task, method, options, vectors: true }, inputs);
  const facts = Object.fromEntries((result.facts ?? []).map(({ name, value }) => [name, value]));
  return { ...result, factors: result.factors!, facts, x: [...result.values.re] };
}

/** The same, for a run that must pass. */
export function verified(name: string, matrices: Matrix[], options = {}) {
  const result = attempt(name, matrices, options);
  expect(result.checks.summary).toMatch(/^Verified/);
  return result;
}

export const gaussian = (rows: number, cols: number, field: Field = "real", seed = 1) =>
  randomFull({ rows, cols }, field, new Random(seed + rows + 7 * cols));

export const column = (...entries: number[]) => fromRows(entries.map((entry) => [entry]));

/** Rows separated by semicolons, such as "1 2; 3 4". */
export const parse = (text: string) =>
  fromRows(text.split(";").map((row) => row.trim().split(/\s+/).map(Number)));

export const scaledBy = <M extends Matrix>(matrix: M, factor: number): M => ({
  ...matrix,
  re: matrix.re.map((x) => x * factor),
  im: matrix.im?.map((x) => x * factor),
});

export const curveOf = (result, id: string, curve = 0) =>
  result.trace.series.find((series) => series.id === id).curves[curve];
