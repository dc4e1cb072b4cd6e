import { expect } from "vitest";
import { hermitianFromLower, randomFull } from "../../src/engine/gallery/random";
import type { Field, Matrix } from "../../src/engine/matrix/matrix";
import { Triplets } from "../../src/engine/matrix/sparse";
import { Random } from "../../src/engine/random";
import type { Request } from "../../src/jobs/request";
import type { Result } from "../../src/jobs/result";
import { solve } from "../../src/jobs/solve";
import { diagonalMatrix, distance, frobenius, orthogonalityRatio, product } from "./reference";

export function eig(matrix: Matrix, request: Partial<Request> = {}) {
  return solve({ task: "eig", ...request }, [{ name: "A", matrix }]);
}

/** ‖AV − VΛ‖ / (‖A‖·n·ε), measured apart from the product's checks. */
export function eigenResidualRatio(matrix: Matrix, { values, factors }: Result) {
  const { V } = factors!;
  const error = distance(product(matrix, V), product(V, diagonalMatrix(values.re, values.im)));
  return error === 0 ? 0 : error / frobenius(matrix) / (matrix.rows * Number.EPSILON);
}

/** Solves any square matrix with and without vectors, and returns both results. */
export function expectGoodEig(matrix: Matrix, request: Partial<Request>) {
  const label = `order ${matrix.rows}`;
  const [full, alone] = [true, false].map((vectors) => eig(matrix, { ...request, vectors }));
  expect(eigenResidualRatio(matrix, full), `residual, ${label}`).toBeLessThan(35);
  for (const result of [full, alone]) {
    expect(result.checks.passed, `${result.checks.summary} ${label}`).toBe(true);
    expect(result.warnings.join()).not.toContain("Fell back");
    expect(result.values.re).toHaveLength(Math.min(matrix.rows, request.k ?? Infinity));
  }
  return { full, alone };
}

/** The same for a Hermitian matrix, with orthogonality, and against known ascending values. */
export function expectGoodHermitianEig(
  matrix: Matrix,
  request: Partial<Request>,
  known?: Float64Array,
) {
  const label = `order ${matrix.rows}`;
  const { full, alone } = expectGoodEig(matrix, request);
  expect(orthogonalityRatio(full.factors!.V), `V, ${label}`).toBeLessThan(35);
  const expected = known ?? full.values.re;
  const size = request.k ? frobenius(matrix) : Math.max(...expected.map(Math.abs));
  const tolerance = 35 * matrix.rows * Number.EPSILON * size;
  for (const { values } of [full, alone]) {
    const wrong = values.re.filter((x, i) => !(Math.abs(x - expected[i]) <= tolerance));
    expect(wrong, `values, ${label}`).toHaveLength(0);
  }
  return full;
}

export function randomHermitian(order: number, field: Field = "real") {
  return hermitianFromLower(randomFull({ rows: order, cols: order }, field, new Random(order)));
}

export function symmetricTridiagonal(diagonal: readonly number[], beside: readonly number[]) {
  const entries = new Triplets(diagonal.length, diagonal.length, "real");
  diagonal.forEach((value, i) => entries.add(i, i, value, 0));
  beside.forEach((value, i) => {
    entries.add(i, i + 1, value, 0);
    entries.add(i + 1, i, value, 0);
  });
  return entries.toSparse();
}
