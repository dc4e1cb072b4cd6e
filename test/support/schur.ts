import { expect } from "vitest";
import type { Matrix } from "../../src/engine/matrix/matrix";
import type { Request } from "../../src/jobs/request";
import { solve } from "../../src/jobs/solve";
import { adjoint, orthogonalityRatio, product, residualRatio } from "./reference";

/** Computes a Schur form, and measures it apart from the product's own checks. */
export function expectGoodSchur(matrix: Matrix, options: Request["options"] = {}) {
  const result = solve({ task: "schur", vectors: true, options }, [{ name: "A", matrix }]);
  const { Q, T } = result.factors!;
  const label = `order ${matrix.rows}`;
  expect(result.checks.passed, `${result.checks.summary} ${label}`).toBe(true);
  expect(residualRatio(matrix, product(Q, T, adjoint(Q))), `residual, ${label}`).toBeLessThan(35);
  expect(orthogonalityRatio(Q), `Q, ${label}`).toBeLessThan(35);
  return result;
}
