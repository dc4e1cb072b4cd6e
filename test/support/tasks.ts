import { expect } from "vitest";
import { findTask } from "../../src/jobs/catalogue";
import { scoped } from "../../src/engine/kernels/heap";
import type { Matrix } from "../../src/engine/matrix/matrix";
import { toOperand } from "../../src/jobs/problem";
import type { Request } from "../../src/jobs/request";
import type { Findings, Result } from "../../src/jobs/result";
import { solve } from "../../src/jobs/solve";
import { svdFamilies } from "./families";
import { FIELDS } from "./views";

const named = (matrix: Matrix) => ({ name: "A", matrix });

/** A job with its factors, whether or not it passes its checks. */
export function attempt(request: Request, ...matrices: Matrix[]) {
  return solve({ vectors: true, ...request }, matrices.map(named));
}

/** A job with its factors, which must pass its checks. */
export function passing(request: Request, ...matrices: Matrix[]) {
  const result = attempt(request, ...matrices);
  const { rows, cols, field } = result.matrix;
  expect(result.checks.passed, `${result.checks.summary} ${field} ${rows} x ${cols}`).toBe(true);
  return result;
}

export function fact(result: Result, name: string) {
  return result.facts!.find((entry) => entry.name === name)!.value as number;
}

/** The names of the checks that fail once a part of a good result is replaced. */
export function failuresAfter(result: Result, change: Partial<Findings>, ...matrices: Matrix[]) {
  const [a, b] = matrices.map((matrix) => toOperand(named(matrix)));
  const answer = { ...result, ...change, factors: { ...result.factors, ...change.factors } };
  const problem = { a, b, vectors: true, options: result.options };
  const checks = scoped(() => findTask(result.task).verify(problem, answer));
  return checks.filter((check) => !check.passed).map((check) => check.name);
}

const SHAPES = "0x0 0x3 1x1 1x7 7x1 2x2 3x2 5x5 16x17 24x13"
  .split(" ")
  .map((shape) => shape.split("x").map(Number));

/** Every SVD family in every field and in shapes from empty to wide. */
export function* svdSamples() {
  for (const family of svdFamilies) {
    for (const field of FIELDS) {
      for (const [rows, cols] of SHAPES) yield family.make(rows, cols, field);
    }
  }
}

export function times<M extends Matrix>(matrix: M, factor: number): M {
  const scale = (part: Float64Array) => part.map((x) => x * factor);
  return { ...matrix, re: scale(matrix.re), im: matrix.im && scale(matrix.im) };
}
