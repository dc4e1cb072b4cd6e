import { expect, test } from "vitest";
import { householderQr, upperTriangle } from "../../../src/engine/factor/qr";
import { scoped } from "../../../src/engine/kernels/heap";
import { formReflectors } from "../../../src/engine/kernels/reflectors";
import { Random } from "../../../src/engine/random";
import { orthogonalityRatio, product, residualRatio } from "../../support/reference";
import { awkwardView, FIELDS, snapshot } from "../../support/views";

for (const field of FIELDS) {
  test.each([
    [0, 0],
    [1, 5],
    [5, 1],
    [17, 17],
    [150, 71],
    [69, 131],
  ])(`${field} QR of %i x %i`, (rows, cols) => {
    scoped(() => {
      const { view, intact } = awkwardView(rows, cols, field, new Random(rows));
      const a = snapshot(view);
      const q = snapshot(formReflectors(householderQr(view)));
      expect(orthogonalityRatio(q)).toBeLessThan(5);
      expect(residualRatio(a, product(q, snapshot(upperTriangle(view))))).toBeLessThan(5);
      expect(intact()).toBe(true);
    });
  });
}
