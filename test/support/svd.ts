import { expect } from "vitest";
import type { Matrix } from "../../src/engine/matrix/matrix";
import { Triplets } from "../../src/engine/matrix/sparse";
import type { Request } from "../../src/jobs/request";
import { solve } from "../../src/jobs/solve";
import { adjoint, diagonalMatrix, orthogonalityRatio, product, residualRatio } from "./reference";

export function svd(matrix: Matrix, request: Partial<Request> = {}) {
  return solve({ task: "svd", ...request }, [{ name: "A", matrix }]);
}

/** Solves with and without vectors, and measures LAPACK's ratios apart from the product's checks. */
export function expectGoodSvd(matrix: Matrix, request: Partial<Request>, known?: Float64Array) {
  const label = `${matrix.rows} x ${matrix.cols}`;
  const full = svd(matrix, { ...request, vectors: true });
  const { U, V } = full.factors!;
  const rebuilt = product(U, diagonalMatrix(full.values.re), adjoint(V));
  expect(residualRatio(matrix, rebuilt), `residual, ${label}`).toBeLessThan(35);
  expect(orthogonalityRatio(U), `U, ${label}`).toBeLessThan(35);
  expect(orthogonalityRatio(V), `V, ${label}`).toBeLessThan(35);

  const alone = svd(matrix, request);
  const expected = known ?? full.values.re;
  const tolerance = 35 * Math.max(matrix.rows, matrix.cols) * Number.EPSILON * expected[0];
  for (const result of [full, alone]) {
    expect(result.checks.passed, `${result.checks.summary} ${label}`).toBe(true);
    expect(result.warnings.join()).not.toContain("Fell back");
    expect(result.values.re).toHaveLength(Math.min(matrix.rows, matrix.cols));
    const wrong = result.values.re.filter((x, i) => !(Math.abs(x - expected[i]) <= tolerance));
    expect(wrong, `values, ${label}`).toHaveLength(0);
  }
  return full;
}

export function upperBidiagonal(diagonal: readonly number[], above: readonly number[]) {
  const entries = new Triplets(diagonal.length, diagonal.length, "real");
  diagonal.forEach((value, i) => entries.add(i, i, value, 0));
  above.forEach((value, i) => entries.add(i, i + 1, value, 0));
  return entries.toSparse();
}
