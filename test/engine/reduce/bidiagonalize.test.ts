import { expect, test } from "vitest";
import { graded, randomFull } from "../../../src/engine/gallery/random";
import { scoped } from "../../../src/engine/kernels/heap";
import { Dense } from "../../../src/engine/matrix/dense";
import { toDense } from "../../../src/engine/matrix/transfer";
import { unobserved } from "../../../src/engine/observer";
import { Random } from "../../../src/engine/random";
import { bidiagonalize } from "../../../src/engine/reduce/bidiagonalize";
import { adjoint, orthogonalityRatio, product, residualRatio } from "../../support/reference";
import { fromRows } from "../../support/rows";
import { svd, upperBidiagonal } from "../../support/svd";
import { FIELDS, snapshot } from "../../support/views";

test("matches the worked 3 x 3 example", () => {
  const rows = [
    [1, 5, 3],
    [1, 0, -7],
    [3, 8, 9],
  ];
  const matrix = fromRows(rows);
  const { diagonal, offDiagonal } = scoped(() => bidiagonalize(toDense(matrix)));
  const expected = [3.31662479, 8.27496123, 2.55056109, 11.15999348, 5.3361222];
  [...diagonal, ...offDiagonal].forEach((x, i) => expect(Math.abs(x)).toBeCloseTo(expected[i], 7));
});

for (const field of FIELDS) {
  for (const decades of [0, 300]) {
    test.each([1, 3, 16])(`${field}, graded over ${decades} decades, in panels of %i`, (width) => {
      scoped(() => {
        const [rows, cols] = [53, 38];
        const a = graded(randomFull({ rows, cols }, field, new Random(8)), 0, decades);
        const reduction = bidiagonalize(toDense(a), unobserved, width);
        const [q, p] = [Dense.identity(rows, cols, field), Dense.identity(cols, cols, field)];
        reduction.applyLeft(q);
        reduction.applyRight(p);
        const b = upperBidiagonal([...reduction.diagonal], [...reduction.offDiagonal]);
        expect(orthogonalityRatio(snapshot(q))).toBeLessThan(3);
        expect(orthogonalityRatio(snapshot(p))).toBeLessThan(3);
        expect(residualRatio(a, product(snapshot(q), b, adjoint(snapshot(p))))).toBeLessThan(3);
      });
    });
  }
}

test("takes one step per column and forms no wider band; a tall matrix is factored first", () => {
  const forms = (rows: number, cols: number) => {
    const { trace } = svd(randomFull({ rows, cols }, "real", new Random(9)));
    expect(trace.counts["bidiagonal-entries"]).toBe(Math.min(rows, cols));
    return trace.forms.map((form) => form.id);
  };
  expect(forms(40, 30)).toEqual(["bidiagonal"]);
  expect(forms(50, 30)).toEqual(["triangular", "bidiagonal"]);
  expect(forms(30, 50)).toEqual(["triangular", "bidiagonal"]);
});
